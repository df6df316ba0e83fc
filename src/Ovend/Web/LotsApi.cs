using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Ovend.Configuration;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Mqtt.Messages;

namespace Ovend.Web;

/// <summary>The route that takes a file of lots: first to show what it would change, and then, confirmed, to change it.</summary>
internal sealed class LotsApi(
    Settings settings, Topics topics, MessageReader reader, EventLoop eventLoop, AuditReader audit, Authorization authorization)
    : IDisposable
{
    /// <summary>One file at a time bounds the memory, and makes a retry wait for its first try.</summary>
    private readonly SemaphoreSlim turn = new(1);

    public void Map(RouteGroupBuilder api) => api.MapPost("lots", Take)
        .WithSummary("Shows what the job list in the body would change. With 'confirm' it changes that, or gives status 409.")
        .WithDescription("The query takes the options of 'ovend submit' that say how to read a file, like column=id=Order or sheet=May.");

    public void Dispose() => turn.Dispose();

    private static async Task<ArraySegment<byte>> ReadBodyAsync(HttpRequest request, string name, CancellationToken stop)
    {
        if (request.ContentLength > Limits.FileBytes)
        {
            throw Limits.TooLargeFile().At(name);
        }

        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Limits.FileBytes;
        using var body = new MemoryStream((int)(request.ContentLength ?? 0));
        await request.Body.CopyToAsync(body, stop);
        return new(body.GetBuffer(), 0, (int)body.Length);
    }

    private static void RequireSame(LotsPreview preview, string confirm)
    {
        if (preview.Error is { } error)
        {
            throw new InputException(error);
        }

        if (!preview.Matches(confirm))
        {
            throw new BadHttpRequestException(
                "The lots have changed since the preview, so nothing was sent. Look at it again.", StatusCodes.Status409Conflict);
        }
    }

    private async Task<LotsView> Take(
        HttpRequest request,
        [Description("The file's name.")] string name = "the file",
        [Description("The 'confirm' of its preview.")] string? confirm = null,
        CancellationToken stop = default)
    {
        await turn.WaitAsync(stop);
        try
        {
            var content = await ReadBodyAsync(request, name, stop);
            var choices = new InputChoices(option => [.. request.Query[option.TrimStart('-')].OfType<string>()], settings);
            var preview = await audit.SlowAsync(
                database => new LotsPreview(settings, topics, reader).Read(name, content, choices, new(database, reader.Plant())), stop);
            var caller = authorization.Operator(request);
            if (confirm is not null)
            {
                RequireSame(preview, confirm);

                // Once begun, it is finished even if the caller goes away.
                await preview.SendAsync(part => eventLoop.CommitAsync(part with { SignedInAs = caller.Name }, CancellationToken.None));
            }

            return preview.View();
        }
        finally
        {
            turn.Release();
        }
    }
}

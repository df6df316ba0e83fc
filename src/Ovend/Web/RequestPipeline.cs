using Microsoft.AspNetCore.Http;
using Ovend.Audit.Certificates;
using Ovend.Audit.Queries;
using Ovend.Formats.Errors;

namespace Ovend.Web;

/// <summary>What every call passes first. It answers all but the API itself, and explains faults.</summary>
internal sealed class RequestPipeline(Authorization authorization, DaemonHealth health, DaemonMetrics metrics)
{
    /// <summary>A certificate has its styles inside it, and is under the page's policy when the page opens it.</summary>
    private static readonly string OnlyOwnContent =
        $"default-src 'self'; style-src 'self' {CertificateHtml.StyleSource}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public async Task HandleAsync(HttpContext context, RequestDelegate api)
    {
        var (path, headers) = (context.Request.Path, context.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (OnlyOwnContent, "nosniff", "no-store");
        var file = PageFiles.Find(path);
        try
        {
            await (authorization.Check(context.Request, hasData: file is null && path != "/healthz") is { } refusal
                ? RefuseAsync(context, refusal)
                : file is not null ? PageFiles.SendAsync(context, file)
                : path == "/healthz" ? HealthAsync(context)
                : path == "/metrics" ? MetricsAsync(context)
                : api(context));
            if (!context.Response.HasStarted
                && context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed)
            {
                await RefuseAsync(context, new(context.Response.StatusCode, "There is no such route. /api/openapi.json lists them."));
            }
        }
        catch (Exception fault) when (!context.Response.HasStarted && RefusalFor(fault) is { } refusal)
        {
            await RefuseAsync(context, refusal);
        }
    }

    private static Refusal? RefusalFor(Exception fault) => fault switch
    {
        InputException => new(StatusCodes.Status400BadRequest, fault.Message),
        BadHttpRequestException bad => new(bad.StatusCode, fault.Message),
        NotFoundException => new(StatusCodes.Status404NotFound, fault.Message),
        FailureException => new(StatusCodes.Status503ServiceUnavailable, fault.Message),
        OperationCanceledException => new(StatusCodes.Status503ServiceUnavailable, "The daemon is stopping. Try again when it is back."),
        _ => null,
    };

    private static Task RefuseAsync(HttpContext context, Refusal refusal)
    {
        context.Response.StatusCode = refusal.Status;
        if (refusal.Status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        return context.Response.WriteAsJsonAsync(new(refusal.Reason), WebJson.Default.ErrorView);
    }

    private Task HealthAsync(HttpContext context)
    {
        var trouble = health.DatabaseTrouble() ?? health.Trouble();
        context.Response.StatusCode = trouble is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync($"{trouble ?? "ok"}\n");
    }

    private Task MetricsAsync(HttpContext context)
    {
        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return metrics.WriteAsync(context.Response.Body, context.RequestAborted);
    }
}

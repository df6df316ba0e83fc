using System.Buffers;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Mqtt.Messages;

namespace Ovend.Web;

/// <summary>The routes that talk to the running daemon, not to its database.</summary>
internal sealed class LiveApi(
    Settings settings, Topics topics, MessageReader reader, EventLoop eventLoop, DaemonHealth health, AuditReader audit,
    Authorization authorization)
{
    /// <summary>In real time, whatever the daemon's clock does. The page takes three missed ones for a lost daemon.</summary>
    private static readonly TimeSpan HeartbeatEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ShortestGap = TimeSpan.FromMilliseconds(250);

    public void Map(RouteGroupBuilder api, CancellationToken stopping)
    {
        api.MapGet("info", (HttpRequest request, CancellationToken stop) => Info(authorization.Identify(request), stop))
            .WithSummary("The daemon's time zone, the start of its history, and what the caller may do.");
        api.MapGet("events", (HttpRequest call, CancellationToken stop) => TypedResults.ServerSentEvents(Heartbeats(call, stopping, stop)))
            .WithSummary("Server-sent events: one after each change, and one every 3 s without.");
        api.MapPost("requests/{action}", Request)
            .Accepts<RequestBody>("application/json")
            .WithSummary("A request, as on the MQTT topic request/{action}. The answer is its receipt, sent after the commit.");
    }

    private Task<DaemonInfo> Info(Caller? caller, CancellationToken stop) => audit.QuickAsync(
        database => new DaemonInfo(
            settings.Mqtt.TopicPrefix,
            PageFiles.Build,
            audit.Zone.Id,
            (int)audit.Zone.GetUtcOffset(audit.Clock.GetUtcNow()).TotalMinutes,
            (database.HistoryStart ?? database.Now).ToInstant(),
            authorization.TakesRequests,
            caller?.Level >= AccessLevel.Operate,
            caller?.Level >= AccessLevel.Overrule,
            caller?.Name),
        stop);

    /// <summary>It ends when a reload revokes or changes the caller's token.</summary>
    private async IAsyncEnumerable<SseItem<Heartbeat>> Heartbeats(
        HttpRequest request, CancellationToken stopping, [EnumeratorCancellation] CancellationToken gone)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, gone);
        var caller = authorization.Identify(request);
        while (!either.IsCancellationRequested && authorization.Identify(request) == caller)
        {
            var (version, changed) = health.Watch();
            yield return new(new(version, audit.Clock.GetUtcNow().UtcDateTime, health.Trouble()));
            await changed.WaitAsync(HeartbeatEvery, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(changed.IsCompleted ? ShortestGap : TimeSpan.Zero, either.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Results<Ok<ReceiptView>, UnprocessableEntity<ReceiptView>>> Request(
        string action, HttpRequest request, CancellationToken stop)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, stop);
        var caller = authorization.Operator(request);
        var inbound = reader.Read(topics.Request(action), new ReadOnlySequence<byte>(body.ToArray()), Delivery.Live)
            ?? throw new InputException("The body is empty. Send JSON like {\"id\": \"4711\", \"by\": \"kim\"}.");

        // No broker repeats a call, so the same words are a new request.
        var asked = inbound.Events[0] is RequestMade call
            ? call with { Digest = null, MayOverrule = caller.Level >= AccessLevel.Overrule }
            : inbound.Events[0];

        // The audit shows by the topic which way a request came.
        var signed = inbound with { Events = [asked], Topic = $"web:request/{action}", SignedInAs = caller.Name };
        var verdict = (await eventLoop.CommitAsync(signed, stop))[0];
        var (id, requestId) = asked switch
        {
            RequestMade made => (made.Id, made.RequestId),
            Unreadable unread => (unread.Id, unread.RequestId),
            _ => (null, null),
        };
        return ReceiptView.Answer(id, verdict, requestId);
    }
}

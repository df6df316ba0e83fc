using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Logging;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>Keeps a connection to an outside broker, and opens a new one whenever it is lost.</summary>
internal sealed class BrokerLink(
    Settings settings, Topics topics, MessageReader reader, EventLoop eventLoop, Outbox outbox, Publisher publisher,
    ILogger<BrokerLink> log)
    : BackgroundService
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var pause = FirstPause;
        string? reported = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            var started = TimeProvider.System.GetTimestamp();

            // A new client each time: an acknowledgement left over from an old connection would be sent on the new one.
            using var connection = new BrokerConnection(settings.Mqtt, topics, reader, eventLoop, outbox, publisher, log);
            var reason = await connection.RunAsync(stoppingToken);
            reason = reason == BrokerClient.ClosedUnanswered ? await FindLackAsync(stoppingToken) : reason;
            if (stoppingToken.IsCancellationRequested)
            {
                return;
            }

            if (connection.WasOnline)
            {
                await eventLoop.CommitAsync(Inbound.Of(new WentOffline()), stoppingToken);
            }

            if (connection.WasOnline || reason != reported)
            {
                log.LinkDown(settings.Mqtt.Address, reported = reason);
            }

            // Only a link that lasted, or a cause that was found, resets the pause. Two daemons under one client id would otherwise
            // evict each other in a spin.
            pause = publisher.Disconnected() || TimeProvider.System.GetElapsedTime(started) > LongestPause ? FirstPause : pause;
            await Task.Delay(pause, stoppingToken);
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
        }
    }

    /// <summary>Under the daemon's own id and lasting session: some brokers give every id of a login the same session.</summary>
    private async Task<string> FindLackAsync(CancellationToken stop)
    {
        var older = settings.Mqtt with { IsVersion5 = false };
        foreach (var fallback in ConnectFallback.For(settings.Mqtt.IsVersion5))
        {
            using var connection =
                new BrokerConnection(older, topics, reader, eventLoop, outbox, publisher, log) { Fallback = fallback };
            if (await connection.RunAsync(stop) is var reason and not BrokerClient.ClosedUnanswered)
            {
                return reason;
            }
        }

        return BrokerClient.ClosedUnanswered;
    }
}

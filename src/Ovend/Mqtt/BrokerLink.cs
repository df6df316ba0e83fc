using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Ovend.Configuration;
using Ovend.Daemon;
using Ovend.Plant;

namespace Ovend.Mqtt;

/// <summary>Keeps a connection to an outside broker, and opens a new one whenever it is lost.</summary>
internal sealed class BrokerLink(
    Settings settings, Topics topics, MessageReader reader, Writer writer, Outbox outbox, ILogger<BrokerLink> log)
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
            using var connection = new BrokerConnection(settings.Mqtt, topics, reader, writer, outbox, log);
            var reason = await connection.RunAsync(stoppingToken);
            if (stoppingToken.IsCancellationRequested)
            {
                return;
            }

            if (connection.WasOnline)
            {
                await writer.CommitAsync(Inbound.Of(new WentOffline()), stoppingToken);
            }

            if (connection.WasOnline || reason != reported)
            {
                log.LinkDown(settings.Mqtt.Address, reported = reason);
            }

            // Only a link that lasted resets the pause. Two daemons under one client id would otherwise evict each other in a spin.
            pause = TimeProvider.System.GetElapsedTime(started) > LongestPause ? FirstPause : pause;
            await Task.Delay(pause, stoppingToken);
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
        }
    }
}

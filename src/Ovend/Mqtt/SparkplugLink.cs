using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using Ovend.Configuration;
using Ovend.Logging;

namespace Ovend.Mqtt;

/// <summary>
/// Keeps a second connection to an outside broker. Sparkplug demands a clean session and a will of its own, and the daemon's first
/// connection needs a lasting session and has its will already.
/// </summary>
internal sealed class SparkplugLink(Settings settings, SparkplugService sparkplug, ILogger<SparkplugLink> log) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private string? reported;

    private string Name => $"{settings.Mqtt.Address} (Sparkplug)";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (sparkplug.IsUsed)
        {
            var reason = await RunAsync(stoppingToken);
            stoppingToken.ThrowIfCancellationRequested();
            sparkplug.Disconnected();
            if (reason != reported)
            {
                log.LinkDown(Name, reported = reason);
            }

            await Task.Delay(Pause, stoppingToken);
        }
    }

    /// <summary>Runs one connection, and says why it ended.</summary>
    private async Task<string> RunAsync(CancellationToken stop)
    {
        var since = DateTimeOffset.UtcNow;
        var death = sparkplug.State(isOnline: false, since);
        var lost = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var client = BrokerClient.Create(settings.Mqtt);
        client.DisconnectedAsync += ended =>
            Task.FromResult(ended.ClientWasConnected && lost.TrySetResult(BrokerClient.ExplainDisconnect((int)ended.Reason)));

        // A birth that was left retained is of some earlier time.
        client.ApplicationMessageReceivedAsync += received => received.ApplicationMessage is { Retain: false } message
            && !lost.Task.IsCompleted ? sparkplug.ReceiveAsync(message.Topic, message.Payload) : Task.CompletedTask;
        var serving = ServeAsync(client, death, since, closed.Token);
        await Task.WhenAny(serving, lost.Task);
        await closed.CancelAsync();
        lost.TrySetResult(await serving);
        if (stop.IsCancellationRequested && client.IsConnected)
        {
            await DisconnectAsync(client, death).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await lost.Task;
    }

    private async Task<string> ServeAsync(IMqttClient client, MqttApplicationMessage? death, DateTimeOffset since, CancellationToken stop)
    {
        var options = BrokerClient.Options(settings.Mqtt, $"{settings.Mqtt.ClientId}-sparkplug").WithCleanSession();
        if (death is not null)
        {
            options.WithWillTopic(death.Topic).WithWillPayload(death.ConvertPayloadToString())
                .WithWillQualityOfServiceLevel(death.QualityOfServiceLevel).WithWillRetain();
        }

        try
        {
            await client.OpenAsync(options.Build(), stop);
            await client.ListenAsync(sparkplug.Filters, optional: [], stop);
            reported = null;
            log.Online(Name);
            await sparkplug.RunAsync(message => client.SendAsync(message, stop), since, stop);
            return "";
        }
        catch (Exception fault)
        {
            return BrokerClient.Explain(fault);
        }
    }

    /// <summary>A broker sends no will after a proper end.</summary>
    private static async Task DisconnectAsync(IMqttClient client, MqttApplicationMessage? death)
    {
        using var deadline = new CancellationTokenSource(Pause);
        await (death is null ? Task.CompletedTask : client.SendAsync(death, deadline.Token));
        await client.DisconnectAsync(new(), deadline.Token);
    }
}

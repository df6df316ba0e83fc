using System.Security.Cryptography;
using System.Text.Json;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using Ovend.Configuration;

namespace Ovend.Mqtt;

/// <summary>A receipt as its sender reads it.</summary>
internal sealed record HeardReceipt(string? Id, string? Result, string? Reason = null, string? RequestId = null, string[]? Ignored = null)
{
    public HeardWindow[]? Dropped { get; init; }
}

internal sealed record HeardWindow(string? From, string? To);

/// <summary>A command's connection to a running daemon: it sends a message, and collects the receipts for it.</summary>
/// <param name="patience">How long the daemon may be silent.</param>
internal sealed class DaemonClient(MqttSettings settings, TimeSpan patience) : IAsyncDisposable
{
    private readonly IMqttClient client = BrokerClient.Create(settings);
    private readonly Channel<HeardReceipt> receipts = Channel.CreateUnbounded<HeardReceipt>();
    private readonly TaskCompletionSource online = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool saidOffline;

    public Topics Topics { get; } = new(settings.TopicPrefix);

    /// <summary>The largest packet that the broker takes, as far as it says.</summary>
    public long LargestPacket { get; private set; }

    /// <summary>Waits until the daemon is online. A message sent before that might act days later, when nobody expects it.</summary>
    /// <exception cref="FailureException">There is no daemon to talk to.</exception>
    public async Task ConnectAsync(CancellationToken stop)
    {
        settings.CheckSecrets();
        client.ApplicationMessageReceivedAsync += HearAsync;
        client.DisconnectedAsync += _ => Task.FromResult(receipts.Writer.TryComplete(new FailureException("The broker closed the link.")));
        try
        {
            // Never the daemon's own id, which would throw it off the broker and wipe its session.
            var options = BrokerClient.Options(settings, $"ovendcli{RandomNumberGenerator.GetHexString(12, lowercase: true)}");
            var session = await client.OpenAsync(options.WithCleanSession().Build(), stop);
            LargestPacket = session.MaximumPacketSize is > 0 and { } size ? size : uint.MaxValue;
            if (await client.TrySubscribeAsync([Topics.Receipts, Topics.Availability], stop) is [var refused, ..])
            {
                throw new FailureException($"It refused {refused} at QoS 1. Let this login read that topic.");
            }

            await online.Task.WaitAsync(patience, stop);
        }
        catch (Exception fault) when (fault is FailureException or MqttCommunicationException)
        {
            var what = settings.Host is null ? "No daemon answers" : "No link to the broker";
            throw new FailureException($"{what} at {settings.Address}: {BrokerClient.Explain(fault)} Nothing was sent.", fault);
        }
        catch (TimeoutException)
        {
            throw new FailureException(
                saidOffline
                    ? $"The daemon is offline, says {Topics.Availability} at {settings.Address}. Start it. Nothing was sent."
                    : $"No daemon answers: nothing came on {Topics.Availability} at {settings.Address}. Check that it runs, "
                        + "that Mqtt:TopicPrefix is its own, and that this login may read that topic. Nothing was sent.");
        }
    }

    /// <summary>Sends a message, and returns once <paramref name="take"/> has said yes to that many receipts.</summary>
    /// <param name="take">Sees every receipt, those for other senders too.</param>
    /// <exception cref="FailureException">Some did not come.</exception>
    public async Task AskAsync(string topic, string payload, int count, Func<HeardReceipt, bool> take, CancellationToken stop)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            if (await client.SendAsync(BrokerClient.Message(topic, payload), stop) is { IsSuccess: false } result)
            {
                throw new FailureException($"The broker refused {topic} ({result.ReasonCode}). Let this login write that topic.");
            }

            for (; count > 0; count--)
            {
                silence.CancelAfter(patience);
                while (!take(await receipts.Reader.ReadAsync(silence.Token)))
                {
                }
            }
        }
        catch (OperationCanceledException) when (silence.IsCancellationRequested)
        {
            throw new FailureException(stop.IsCancellationRequested
                ? "Interrupted."
                : $"No receipt came in {patience.TotalSeconds} s. Check the daemon's log, and that this login may write {topic}.");
        }
        catch (Exception fault) when (fault is ChannelClosedException or MqttCommunicationException or OperationCanceledException)
        {
            throw new FailureException(BrokerClient.Explain(fault), fault);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await client.DisconnectAsync(new(), deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        client.Dispose();
    }

    private Task HearAsync(MqttApplicationMessageReceivedEventArgs heard)
    {
        var (topic, text) = (heard.ApplicationMessage.Topic, heard.ApplicationMessage.ConvertPayloadToString() ?? "");
        if (topic == Topics.Availability)
        {
            saidOffline = text == Publication.Offline;
            _ = text == Publication.Online && online.TrySetResult();
            _ = saidOffline && online.Task.IsCompleted && receipts.Writer.TryComplete(new FailureException("The daemon went offline."));
        }
        else if (!heard.ApplicationMessage.Retain && Parse(text) is { Result: not null } receipt)
        {
            receipts.Writer.TryWrite(receipt);
        }

        return Task.CompletedTask;
    }

    private static HeardReceipt? Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<HeardReceipt>(text, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            // On a broker without access rules anyone can write there.
            return null;
        }
    }
}

using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>A receipt as its sender reads it.</summary>
internal sealed record ReceiptPayload(string? Id, string? Result, string? Reason = null, string? RequestId = null, string[]? Ignored = null)
{
    public string[]? Changed { get; init; }

    public string[]? Parts { get; init; }

    public WindowPayload[]? Dropped { get; init; }
}

internal sealed record WindowPayload(string? From, string? To);

/// <summary>A command's connection to a running daemon: it sends a message, and collects the receipts for it.</summary>
/// <param name="timeout">How long the daemon may be silent.</param>
internal sealed class DaemonClient(MqttSettings settings, TimeSpan timeout) : IAsyncDisposable
{
    private Connection connection = new(settings);

    public Topics Topics { get; } = new(settings.TopicPrefix);

    /// <summary>The largest packet that the broker takes, as far as is known.</summary>
    public long LargestPacket { get; private set; } = long.MaxValue;

    /// <summary>What a payload should keep to if it can be split: half of the last that the broker did not take.</summary>
    public long AdvisedBytes { get; private set; } = long.MaxValue;

    /// <summary>Waits until the daemon is online. A message sent before that might act days later, when nobody expects it.</summary>
    /// <exception cref="FailureException">There is no daemon to talk to.</exception>
    public async Task ConnectAsync(CancellationToken stop)
    {
        settings.CheckSecrets();
        var (link, client) = (connection, connection.Client);
        client.ApplicationMessageReceivedAsync += received => ReceiveAsync(link, received.ApplicationMessage);
        client.DisconnectedAsync += _ => Task.FromResult(link.End("The broker closed the link."));
        try
        {
            // Never the daemon's own id, which would throw it off the broker and wipe its session.
            var options = BrokerClient.Options(settings, $"ovendcli{RandomNumberGenerator.GetHexString(12, lowercase: true)}");
            var session = await client.OpenAsync(options.WithCleanSession().Build(), stop);
            LargestPacket = Math.Min(LargestPacket, settings.LargestPacket(session.MaximumPacketSize));
            await client.ListenAsync([Topics.Receipts, Topics.Availability], optional: [], stop);
            await link.Online.Task.WaitAsync(timeout, stop);
        }
        catch (Exception fault) when (fault is FailureException or MqttCommunicationException)
        {
            var what = settings.Host is null ? "No daemon answers" : "No link to the broker";
            throw new FailureException($"{what} at {settings.Address}: {BrokerClient.Explain(fault)} Nothing was sent.", fault);
        }
        catch (TimeoutException)
        {
            throw new FailureException(
                link.SaidOffline
                    ? $"The daemon is offline, says {Topics.Availability} at {settings.Address}. Start it. Nothing was sent."
                    : $"No daemon answers: nothing came on {Topics.Availability} at {settings.Address}. Check that it runs, "
                        + "that Mqtt:TopicPrefix is its own, and that this login may read that topic. Nothing was sent.");
        }
    }

    /// <summary>Sends a message, and returns once <paramref name="take"/> has said yes to that many receipts.</summary>
    /// <param name="take">Sees every receipt, those for other senders too.</param>
    /// <exception cref="FailureException">Some did not come.</exception>
    public async Task AskAsync(string topic, string payload, int count, Func<ReceiptPayload, bool> take, CancellationToken stop)
    {
        // Twice, as one closed link may be chance.
        if (!await TryAskAsync(topic, payload, count, take, stop) && !await TryAskAsync(topic, payload, count, take, stop))
        {
            throw new FailureException(
                $"The broker does not take a packet of {PacketBytes(topic, payload)} bytes. Shorten it, or raise the broker's size limit.");
        }
    }

    /// <summary>
    /// As <see cref="AskAsync"/>, but false if the message may be too large for the broker. It is then connected again, with
    /// <see cref="AdvisedBytes"/> lowered; or <see cref="LargestPacket"/>, if a single item was above that advice already.
    /// </summary>
    public async Task<bool> TryAskAsync(string topic, string payload, int count, Func<ReceiptPayload, bool> take, CancellationToken stop)
    {
        var bytes = PacketBytes(topic, payload);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            await connection.Online.Task.WaitAsync(stop);
            if (bytes > LargestPacket || !await TrySendAsync(topic, payload, count, stop))
            {
                return false;
            }

            for (; count > 0; count--)
            {
                silence.CancelAfter(timeout);
                while (!take(await connection.Receipts.Reader.ReadAsync(silence.Token)))
                {
                }
            }

            return true;
        }
        catch (OperationCanceledException) when (silence.IsCancellationRequested)
        {
            throw new FailureException(stop.IsCancellationRequested
                ? "Interrupted."
                : $"No receipt came in {timeout.TotalSeconds} s. Check the daemon's log, and that this login may write {topic}."
                    + (settings is { IsVersion5: false, Host: not null } && bytes > MqttSettings.SmallestPacketLimit
                        ? $" If the broker's size limit is below {bytes} bytes, give it as Mqtt:MaxPacketSize."
                        : ""));
        }
        catch (Exception fault) when (fault is ChannelClosedException or MqttCommunicationException or OperationCanceledException)
        {
            throw new FailureException(BrokerClient.Explain(fault), fault);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await connection.Client.DisconnectAsync(new(), deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection.Client.Dispose();
    }

    private static long PacketBytes(string topic, string payload) => Encoding.UTF8.GetByteCount(payload) + BrokerClient.Overhead(topic);

    private async Task<bool> TrySendAsync(string topic, string payload, int count, CancellationToken stop)
    {
        var bytes = PacketBytes(topic, payload);
        try
        {
            var code = await connection.Client.SendAsync(Publication.Message(topic, payload), stop);
            if (!ReasonCodes.MeansTooLarge(code) || bytes <= MqttSettings.SmallestPacketLimit)
            {
                return code == ReasonCodes.Success
                    ? true
                    : throw new FailureException($"The broker refused {topic}. {ReasonCodes.Explain(code)}");
            }
        }
        catch (Exception fault) when (fault is MqttCommunicationException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            if (bytes <= MqttSettings.SmallestPacketLimit)
            {
                throw new FailureException($"The broker closed the link. Check that this login may write {topic}.", fault);
            }

            await ReconnectAsync(stop);
        }

        (LargestPacket, AdvisedBytes) = count == 1 && bytes > AdvisedBytes ? (bytes - 1, AdvisedBytes) : (LargestPacket, bytes / 2);
        return false;
    }

    private async Task ReconnectAsync(CancellationToken stop)
    {
        connection.Client.Dispose();
        connection = new(settings);
        try
        {
            await ConnectAsync(stop);
        }
        catch (FailureException fault)
        {
            // Its own words would say that nothing was sent.
            throw new FailureException("The broker closed the link, and the daemon cannot be reached again.", fault);
        }
    }

    private Task ReceiveAsync(Connection link, MqttApplicationMessage message)
    {
        var text = message.ConvertPayloadToString() ?? "";
        if (message.Topic == Topics.Availability)
        {
            link.OnAvailability(text);
        }
        else if (!message.Retain && Parse(text) is { Result: not null } receipt)
        {
            link.Receipts.Writer.TryWrite(receipt);
        }

        return Task.CompletedTask;
    }

    private static ReceiptPayload? Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<ReceiptPayload>(text, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            // On a broker without access rules anyone can write there.
            return null;
        }
    }

    private sealed class Connection(MqttSettings settings)
    {
        /// <summary>The daemon is away for a moment when it finds a broker's size limit, which a long list can make it do.</summary>
        private static readonly TimeSpan Absence = TimeSpan.FromSeconds(4);

        public IMqttClient Client { get; } = BrokerClient.Create(settings);

        public Channel<ReceiptPayload> Receipts { get; } = Channel.CreateUnbounded<ReceiptPayload>();

        /// <summary>Replaced when the daemon goes offline.</summary>
        public TaskCompletionSource Online { get; private set; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool SaidOffline { get; private set; }

        public bool End(string why) => Receipts.Writer.TryComplete(new FailureException(why));

        public void OnAvailability(string word)
        {
            SaidOffline = word == Publication.Offline;
            if (word == Publication.Online)
            {
                Online.TrySetResult();
            }

            if (SaidOffline && Online.Task.IsCompletedSuccessfully)
            {
                _ = EndUnlessBackAsync(Online = new(TaskCreationOptions.RunContinuationsAsynchronously));
            }
        }

        private async Task EndUnlessBackAsync(TaskCompletionSource back)
        {
            const string Why = "The daemon went offline.";
            await Task.Delay(Absence);
            if (back.TrySetException(new FailureException(Why)))
            {
                End(Why);
            }
        }
    }
}

using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Logging;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>One connection to an outside broker: its backlog, then <c>online</c>, then traffic both ways until it breaks.</summary>
internal sealed class BrokerConnection(
    MqttSettings settings, Topics topics, MessageReader reader, EventLoop eventLoop, Outbox outbox, Publisher publisher, ILogger log)
    : IDisposable
{
    /// <summary>The messages that may be unacknowledged at once, and so the most that one commit can take.</summary>
    private const ushort ReceiveWindow = 200;

    /// <summary>What Mosquitto allows by default, for MQTT 3.1.1 where a broker cannot say.</summary>
    private const int SendWindow = 20;

    /// <summary>A session should outlast a weekend.</summary>
    private const uint LongEnoughSeconds = 3 * 24 * 3600;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    private readonly IMqttClient client = BrokerClient.Create(settings);
    private readonly CancellationTokenSource closed = new();
    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource echoed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string token = Guid.NewGuid().ToString("N");
    private readonly Channel<(MqttApplicationMessageReceivedEventArgs Message, Task Commit)> unacknowledged =
        Channel.CreateBounded<(MqttApplicationMessageReceivedEventArgs, Task)>(4 * ReceiveWindow);

    private long lastReceived = Stopwatch.GetTimestamp();
    private SizeCheck? sizes;
    private bool awaitsFirstAnswer;

    /// <summary>Makes this a connection that only finds out what the broker lacks.</summary>
    public ConnectFallback? Fallback { get; init; }

    public bool WasOnline { get; private set; }

    /// <summary>Runs until the connection breaks or <paramref name="stop"/> is cancelled, and says why it ended.</summary>
    public async Task<string> RunAsync(CancellationToken stop)
    {
        // Before connecting, or the backlog would be acknowledged unread.
        client.ApplicationMessageReceivedAsync += message => WatchAsync(ReceiveAsync(message));
        client.DisconnectedAsync += ended =>
            Task.FromResult(ended.ClientWasConnected && lost.TrySetResult(BrokerClient.ExplainDisconnect((int)ended.Reason)));
        outbox.Rewind();
        Task[] parts = [WatchAsync(AcknowledgeAsync()), WatchAsync(ServeAsync())];
        await ((Task)lost.Task.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!lost.Task.IsCompleted && client.IsConnected)
        {
            await WatchAsync(DisconnectAsync());
        }

        lost.TrySetResult("The daemon is stopping.");
        await closed.CancelAsync();
        await Task.WhenAll(parts);
        return await lost.Task
            + (awaitsFirstAnswer ? $" That was at the first message: check that this login may write {topics.Sync}." : "");
    }

    public void Dispose() => client.Dispose();

    /// <summary>A fault in any part ends the connection. The broker then sends again whatever was not acknowledged.</summary>
    private async Task WatchAsync(Task part)
    {
        try
        {
            await part;
        }
        catch (Exception fault)
        {
            lost.TrySetResult(BrokerClient.Explain(fault));
        }
    }

    private async Task ServeAsync()
    {
        reader.Tags.ForgetStates();
        var session = await client.OpenAsync(Options(), closed.Token);
        var opened = new SessionOpened($"{settings.Address} {settings.ClientId}", session.IsSessionPresent);
        await eventLoop.CommitAsync(Inbound.Of(opened), closed.Token);
        if ((Fallback?.Lack ?? Lack(session)) is { } lack)
        {
            throw new FailureException(lack);
        }

        if (session.SessionExpiryInterval is > 0 and < LongEnoughSeconds and { } seconds)
        {
            log.ShortSession(DurationFormatter.FromMs(seconds * 1000L));
        }

        // Access rules may be older than readings. Where those are needed, their lack raises an alarm.
        await client.ListenAsync(
            [.. topics.Inbound.Union(reader.Tags.Filters), topics.Sync], optional: [topics.Sync, topics.Reading("+")], closed.Token);

        // Before all else, so that a broker which closes the connection on it is not thought to refuse another topic.
        awaitsFirstAnswer = true;
        await SendToSelfAsync(token);
        awaitsFirstAnswer = false;

        publisher.Connected(session.MaximumPacketSize);
        sizes = settings is { IsVersion5: false, MaxPacketSize: null } ? new(SendToSelfAsync, SendShorter) : null;
        var window = Math.Min(session.ReceiveMaximum is > 0 and { } most ? most : SendWindow, 64);
        var sending = outbox.SendAsync(
            () => publisher.SendsSingly ? 1 : window, publication => publisher.PublishAsync(publication, SendAsync), closed.Token);
        await Task.WhenAll(WatchAsync(sending), WatchAsync(GoOnlineAsync()), WatchAsync(CheckSizesAsync()));
    }

    /// <summary>What the broker says that it cannot do. Only MQTT 5 has words for that.</summary>
    private string? Lack(MqttClientConnectResult session) =>
        !settings.IsVersion5 ? null
        : !session.RetainAvailable ? ReasonCodes.Explain(ReasonCodes.NoRetain)
        : session.MaximumQoS == MqttQualityOfServiceLevel.AtMostOnce ? ReasonCodes.Explain(ReasonCodes.NoQos1)
        : !session.WildcardSubscriptionAvailable ? ReasonCodes.Explain(ReasonCodes.NoWildcards)
        : null;

    private MqttClientOptions Options()
    {
        var options = BrokerClient.Options(settings, settings.ClientId)
            .WithCleanSession(false)
            .WithWillTopic(topics.Availability)
            .WithWillPayload(Publication.Offline)
            .WithWillQualityOfServiceLevel(Fallback?.WillQuality ?? MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain(Fallback?.IsWillRetained ?? true);
        return (settings.IsVersion5 ? options.WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(ReceiveWindow) : options).Build();
    }

    private async Task GoOnlineAsync()
    {
        // A broker with a full queue drops the token, so it is sent again for as long as messages keep coming.
        while (await Task.WhenAny(echoed.Task, Task.Delay(Quiet, closed.Token)) != echoed.Task
            && (Stopwatch.GetElapsedTime(Volatile.Read(ref lastReceived)) < Quiet || unacknowledged.Reader.Count > 0))
        {
            await SendToSelfAsync(token);
        }

        closed.Token.ThrowIfCancellationRequested();
        if (!echoed.Task.IsCompleted)
        {
            log.NoEcho(topics.Sync);
        }

        await eventLoop.CommitAsync(new([]), closed.Token);
        await outbox.DrainAsync(Quiet, closed.Token);
        WasOnline = true;
        await eventLoop.CommitAsync(Inbound.Of(new WentOnline()), closed.Token);
        log.Online(settings.Address);
    }

    private async Task ReceiveAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        var message = received.ApplicationMessage;

        // After one failure nothing more is taken in, so that the broker's repeats keep their order.
        if (lost.Task.IsCompleted)
        {
            return;
        }

        Volatile.Write(ref lastReceived, Stopwatch.GetTimestamp());
        if (message.Topic == topics.Sync && message.ConvertPayloadToString() is { } text)
        {
            if (text == token)
            {
                echoed.TrySetResult();
            }

            sizes?.Received(text);
        }

        var commit = Task.CompletedTask;
        var delivery = message.Retain ? Delivery.Retained : message.Dup ? Delivery.Repeated : Delivery.Live;
        if (reader.Read(message.Topic, message.Payload, delivery) is { } inbound)
        {
            await outbox.HasRoomAsync(inbound, closed.Token);
            commit = await eventLoop.EnqueueAsync(inbound, closed.Token);
        }

        await unacknowledged.Writer.WriteAsync((received, commit), closed.Token);
    }

    /// <summary>In order, and each only after its commit.</summary>
    private async Task AcknowledgeAsync()
    {
        await foreach (var (message, commit) in unacknowledged.Reader.ReadAllAsync(closed.Token))
        {
            await commit.WaitAsync(closed.Token);
            await message.AcknowledgeAsync(closed.Token);
        }
    }

    private async Task<int> SendAsync(MqttApplicationMessage message)
    {
        var code = await client.SendAsync(message, closed.Token);
        sizes?.Sent(message);
        return code;
    }

    private Task<int> SendToSelfAsync(string text) => client.SendAsync(Publication.Message(topics.Sync, text), closed.Token);

    private async Task CheckSizesAsync()
    {
        await echoed.Task.WaitAsync(closed.Token);
        await (sizes?.RunAsync(closed.Token) ?? Task.CompletedTask);
    }

    private void SendShorter(string topic, long droppedBytes)
    {
        if (publisher.DroppedSilently(topic, droppedBytes))
        {
            outbox.RepeatLatest();
        }
    }

    private async Task DisconnectAsync()
    {
        using var deadline = new CancellationTokenSource(2 * Quiet);
        await outbox.DrainAsync(Quiet, deadline.Token);
        await client.SendAsync(Publication.Availability(topics, Publication.Offline).ToMessage(), deadline.Token);

        // Zero, which is the default, would end the session.
        await client.DisconnectAsync(new() { SessionExpiryInterval = settings.IsVersion5 ? uint.MaxValue : 0 }, deadline.Token);
    }
}

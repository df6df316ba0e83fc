using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;
using Ovend.Configuration;
using Ovend.Daemon;
using Ovend.Plant;

namespace Ovend.Mqtt;

/// <summary>One connection to an outside broker: its backlog, then <c>online</c>, then traffic both ways until it breaks.</summary>
internal sealed class BrokerConnection(
    MqttSettings settings, Topics topics, MessageReader reader, Writer writer, Outbox outbox, ILogger log)
    : IDisposable
{
    /// <summary>The messages that may be unacknowledged at once, and so the most that one commit can take.</summary>
    private const ushort ReceiveWindow = 200;

    /// <summary>What Mosquitto allows by default, for MQTT 3.1.1 where a broker cannot say.</summary>
    private const int SendWindow = 20;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    private readonly IMqttClient client = BrokerClient.Create(settings);
    private readonly CancellationTokenSource closed = new();
    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource echoed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string token = Guid.NewGuid().ToString("N");
    private readonly HashSet<string> refusedTopics = [];
    private readonly Channel<(MqttApplicationMessageReceivedEventArgs Message, Task Commit)> unacknowledged =
        Channel.CreateBounded<(MqttApplicationMessageReceivedEventArgs, Task)>(4 * ReceiveWindow);

    private long lastHeard = Stopwatch.GetTimestamp();
    private uint largestPacket = uint.MaxValue;

    public bool WasOnline { get; private set; }

    /// <summary>Runs until the connection breaks or <paramref name="stop"/> is cancelled, and says why it ended.</summary>
    public async Task<string> RunAsync(CancellationToken stop)
    {
        // Before connecting, or the backlog would be acknowledged unread.
        client.ApplicationMessageReceivedAsync += message => WatchAsync(HearAsync(message));
        client.DisconnectedAsync += ended => Task.FromResult(ended.ClientWasConnected && lost.TrySetResult(Explain(ended)));
        outbox.Rewind();
        Task[] parts = [WatchAsync(AcknowledgeAsync()), WatchAsync(ServeAsync())];
        await ((Task)lost.Task.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!lost.Task.IsCompleted && client.IsConnected)
        {
            await WatchAsync(SayGoodbyeAsync());
        }

        lost.TrySetResult("The daemon is stopping.");
        await closed.CancelAsync();
        await Task.WhenAll(parts);
        return await lost.Task;
    }

    public void Dispose() => client.Dispose();

    private static string Explain(MqttClientDisconnectedEventArgs ended) => ended.Reason == MqttClientDisconnectReason.SessionTakenOver
        ? "Another client took over its session. Give each daemon its own Mqtt:ClientId."
        : "The connection was closed.";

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
        var session = await client.OpenAsync(Options(), closed.Token);
        largestPacket = session.MaximumPacketSize is > 0 and { } size ? size : uint.MaxValue;
        var opened = new SessionOpened($"{settings.Address} {settings.ClientId}", session.IsSessionPresent);
        await writer.CommitAsync(Inbound.Of(opened), closed.Token);
        var refusals = await client.TrySubscribeAsync([.. topics.Inbound, topics.Sync], closed.Token);
        if (refusals.Find(filter => filter != topics.Sync) is { } refused)
        {
            throw new FailureException($"It refused {refused} at QoS 1. Let this client read that topic.");
        }

        var window = Math.Min(session.ReceiveMaximum is > 0 and { } most ? most : SendWindow, 64);
        await Task.WhenAll(WatchAsync(outbox.SendAsync(window, PublishAsync, closed.Token)), WatchAsync(GoOnlineAsync()));
    }

    private MqttClientOptions Options()
    {
        var options = BrokerClient.Options(settings, settings.ClientId)
            .WithCleanSession(false)
            .WithWillTopic(topics.Availability)
            .WithWillPayload(Publication.Offline)
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain();
        return (settings.IsVersion5 ? options.WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(ReceiveWindow) : options).Build();
    }

    private async Task GoOnlineAsync()
    {
        // A broker with a full queue drops the token, so it is sent again for as long as messages keep coming.
        do
        {
            await client.SendAsync(BrokerClient.Message(topics.Sync, token), closed.Token);
            await Task.WhenAny(echoed.Task, Task.Delay(Quiet, closed.Token));
        }
        while (!echoed.Task.IsCompleted
            && (Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard)) < Quiet || unacknowledged.Reader.Count > 0));

        if (!echoed.Task.IsCompleted)
        {
            log.NoEcho(topics.Sync);
        }

        await writer.CommitAsync(new([]), closed.Token);
        await outbox.DrainAsync(Quiet, closed.Token);
        WasOnline = true;
        await writer.CommitAsync(Inbound.Of(new WentOnline()), closed.Token);
        log.Online(settings.Address);
    }

    private async Task HearAsync(MqttApplicationMessageReceivedEventArgs heard)
    {
        heard.AutoAcknowledge = false;
        var message = heard.ApplicationMessage;

        // After one failure nothing more is taken in, so that the broker's repeats keep their order.
        if (lost.Task.IsCompleted)
        {
            return;
        }

        Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());
        _ = message.Topic == topics.Sync && message.ConvertPayloadToString() == token && echoed.TrySetResult();
        var commit = Task.CompletedTask;
        var delivery = message.Retain ? Delivery.Retained : message.Dup ? Delivery.Repeated : Delivery.Live;
        if (reader.Read(message.Topic, message.Payload, delivery) is { } inbound)
        {
            await outbox.HasRoomAsync(closed.Token);
            commit = await writer.EnqueueAsync(inbound, closed.Token);
        }

        await unacknowledged.Writer.WriteAsync((heard, commit), closed.Token);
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

    private async Task<bool> PublishAsync(Publication publication)
    {
        var message = publication.ToMessage(withExpiry: settings.IsVersion5);

        // A broker answers an oversized packet by closing the connection, and would again after each reconnection.
        var refusal = message.Payload.Length + (4 * message.Topic.Length) + 32 > largestPacket ? "it is too large"
            : await client.SendAsync(message, closed.Token) is { IsSuccess: false } result ? result.ReasonCode.ToString()
            : null;
        lock (refusedTopics)
        {
            if (refusal is not null && refusedTopics.Add(message.Topic))
            {
                log.PublishRefused(message.Topic, refusal);
            }
        }

        return refusal is null;
    }

    private async Task SayGoodbyeAsync()
    {
        using var deadline = new CancellationTokenSource(2 * Quiet);
        await outbox.DrainAsync(Quiet, deadline.Token);
        await client.SendAsync(Publication.Availability(topics, Publication.Offline).ToMessage(), deadline.Token);

        // Zero, which is the default, would end the session.
        await client.DisconnectAsync(new() { SessionExpiryInterval = settings.IsVersion5 ? uint.MaxValue : 0 }, deadline.Token);
    }
}

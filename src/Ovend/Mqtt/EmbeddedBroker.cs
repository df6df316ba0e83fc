using System.Collections;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Server;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Logging;
using Ovend.Mqtt.Messages;
using Ovend.Mqtt.Transport;

namespace Ovend.Mqtt;

/// <summary>
/// The broker inside the daemon. It acknowledges a message only after the commit, so here a PUBACK is as good as a receipt.
/// </summary>
internal sealed class EmbeddedBroker(
    Settings settings, Topics topics, MessageReader reader, EventLoop eventLoop, Outbox outbox, Publisher publisher,
    SparkplugService sparkplug, ILogger<EmbeddedBroker> log)
    : BackgroundService
{
    /// <summary>Room for the receipts and events of the largest array. The default of 1,000 would drop most of them.</summary>
    private const int QueuedForAClient = 200_000;
    private const int Window = 64;

    /// <summary>Sessions end with the process, so what the last run left unsent waits this long for its readers to come back.</summary>
    private static readonly TimeSpan ReconnectGrace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(1);

    /// <summary>Marks the daemon's own messages. A client can take any id, but cannot have this.</summary>
    private readonly Hashtable own = [];
    private readonly ConcurrentDictionary<string, int> connections = [];
    private readonly TaskCompletionSource offlineDelivered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource stopping = new();
    private readonly BrokerGuard guard = new(settings.Mqtt, settings.Credentials, new(settings, topics), topics, log);
    private MissedRetained? missed;
    private volatile bool isOnline;

    private string Address => new IPEndPoint(settings.Mqtt.Listen, settings.Mqtt.Port).ToString();

    private MqttServer Server => field ??= new MqttServerFactory().CreateMqttServer(
        new MqttServerOptionsBuilder()
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(QueuedForAClient)
            .WithDefaultCommunicationTimeout(MqttSettings.AnswerTimeout)
            .Build(),
        [new Listener(settings.Mqtt, guard.TurnedAway, guard.FitForClient)]);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        missed = new(Server, PublishRetainedAgain);
        Server.ValidatingConnectionAsync += guard.AdmitAsync;
        Server.InterceptingSubscriptionAsync += guard.ScreenAsync;
        Server.InterceptingPublishAsync += ReceiveAsync;
        Server.InterceptingClientEnqueueAsync += DropTransientWhileOffline;
        Server.ClientConnectedAsync += client => Count(client.ClientId, 1);
        Server.ClientDisconnectedAsync += client => Count(client.ClientId, -1);
        try
        {
            await Server.StartAsync();
        }
        catch (SocketException fault)
        {
            var cure = fault.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied
                ? "If a broker runs there, set Mqtt:Host to use it; else choose another Mqtt:Port."
                : "Set Mqtt:Listen to an address of this machine.";
            throw new FailureException($"The embedded broker cannot listen on {Address} ({fault.Message}). {cure}", fault);
        }

        settings.Credentials.LoginRevoked += oven => _ = DisconnectAsync(oven);
        var protection = (settings.Mqtt.Username is null ? "" : ", with a login") + (settings.Mqtt.Tls is null ? "" : ", over TLS");
        log.Listening(Address, protection);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await outbox.DrainAsync(ExecuteTask is null ? TimeSpan.Zero : DrainTimeout, cancellationToken);
        await base.StopAsync(cancellationToken);
        if (Server.IsStarted)
        {
            // The server drops what it has queued when it stops, and gives no word of when that is empty.
            Server.ClientAcknowledgedPublishPacketAsync += packet =>
                Task.FromResult(packet.PublishPacket.Topic == topics.Availability && offlineDelivered.TrySetResult());
            await PublishAsync(Publication.Availability(topics, Publication.Offline));
            var timeout = connections.IsEmpty ? TimeSpan.Zero : DrainTimeout / 4;
            await Task.WhenAny(offlineDelivered.Task, Task.Delay(timeout, cancellationToken));
            await stopping.CancelAsync();
            await Server.StopAsync();
        }
    }

    public override void Dispose()
    {
        Server.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A fault in either must stop the daemon at once.
        Task[] parts = sparkplug.IsUsed ? [HostSparkplugAsync(stoppingToken), SendAsync(stoppingToken)] : [SendAsync(stoppingToken)];
        var first = await Task.WhenAny(parts);
        await (first.IsFaulted ? first : Task.WhenAll(parts));
    }

    /// <summary>It needs no will, as this broker ends with the daemon.</summary>
    private async Task HostSparkplugAsync(CancellationToken stop)
    {
        var since = DateTimeOffset.UtcNow;
        try
        {
            await sparkplug.RunAsync(InjectAsync, since, stop);
        }
        finally
        {
            await (sparkplug.State(isOnline: false, since) is { } death ? InjectAsync(death) : Task.CompletedTask);
        }
    }

    private async Task SendAsync(CancellationToken stoppingToken)
    {
        if (outbox.Count > 0)
        {
            await Task.Delay(ReconnectGrace, stoppingToken);
        }

        var sending = outbox.SendAsync(() => Window, PublishAsync, stoppingToken);
        await outbox.DrainAsync(DrainTimeout, stoppingToken);
        await eventLoop.CommitAsync(Inbound.Of(new WentOnline()), stoppingToken);
        await sending;
    }

    private Task<bool> PublishAsync(Publication publication) => publisher.PublishAsync(publication, InjectAsync);

    private async Task<int> InjectAsync(MqttApplicationMessage message)
    {
        var injected = new InjectedMqttApplicationMessage(message) { SenderClientId = settings.Mqtt.ClientId, CustomSessionItems = own };
        Task Inject() => Server.InjectApplicationMessage(injected);
        isOnline = message.Topic == topics.Availability ? message.ConvertPayloadToString() == Publication.Online : isOnline;
        await (message.Retain ? missed!.PublishAsync(Inject) : Inject());
        return ReasonCodes.Success;
    }

    /// <summary>A client whose password still holds connects again.</summary>
    private async Task DisconnectAsync(string oven)
    {
        var clients = (await Server.GetClientsAsync()).Where(client => BrokerRights.OvenOf(client.Id) == oven);
        await Task.WhenAll(clients.Select(client => client.DisconnectAsync()));
    }

    private void PublishRetainedAgain()
    {
        outbox.RepeatLatest();
        sparkplug.RepeatState();
        outbox.Add(isOnline ? [Publication.Availability(topics, Publication.Online)] : []);
    }

    private async Task ReceiveAsync(InterceptingPublishEventArgs received)
    {
        var message = received.ApplicationMessage;
        if (ReferenceEquals(received.SessionItems, own) || !guard.Screen(received))
        {
            return;
        }

        try
        {
            await sparkplug.ReceiveAsync(message.Topic, message.Payload).WaitAsync(stopping.Token);

            // Nothing retained outlives this process, so whatever its flag the message is being said now.
            if (reader.Read(message.Topic, message.Payload, message.Dup ? Delivery.Repeated : Delivery.Live) is { } inbound)
            {
                await outbox.HasRoomAsync(inbound, stopping.Token);
                await eventLoop.CommitAsync(inbound, stopping.Token);
            }
        }
        catch (Exception fault)
        {
            // A refusal reaches an MQTT 3.1.1 sender as success. Only a closed connection makes it send again.
            (received.ProcessPublish, received.CloseConnection) = (false, true);
            if (fault is not OperationCanceledException)
            {
                log.NotTakenIn(Display.Printable(message.Topic), fault);
            }
        }
    }

    /// <summary>A client that is away must not come back to a heap of old plans, nor to a command that has long been withdrawn.</summary>
    private Task DropTransientWhileOffline(InterceptingClientApplicationMessageEnqueueEventArgs queued)
    {
        var topic = queued.ApplicationMessage.Topic;
        var isTransient = queued.ApplicationMessage is { MessageExpiryInterval: > 0 } or { Retain: true }
            && (topics.IsOutbound(topic) || settings.Writes.Any(write => write.Topic == topic));
        isTransient |= sparkplug.IsUsed && Sparkplug.Address.Parse(topic) is (_, Sparkplug.Address.Command);
        queued.AcceptEnqueue = !isTransient || connections.ContainsKey(queued.ReceiverClientId);
        return Task.CompletedTask;
    }

    // Counted, as a client that takes over its own session is connected before its old self is disconnected.
    private Task Count(string client, int change)
    {
        lock (connections)
        {
            var count = connections.GetValueOrDefault(client) + change;
            if (count > 0)
            {
                connections[client] = count;
            }
            else
            {
                connections.TryRemove(client, out _);
            }
        }

        return Task.CompletedTask;
    }
}

using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using MQTTnet;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Mqtt.Messages;
using Ovend.Mqtt.Transport;
using Ovend.Sparkplug;

namespace Ovend.Mqtt;

/// <summary>Runs the <see cref="HostApplication"/> between the event loop and either kind of broker.</summary>
internal sealed class SparkplugService : IHostOutput
{
    private static readonly TimeSpan ReviewEvery = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly Channel<MqttApplicationMessage> unsent = Channel.CreateUnbounded<MqttApplicationMessage>();
    private readonly Dictionary<string, Action<Publication>> forwards = [];
    private readonly IReadOnlyList<OvenDevice> devices;
    private readonly string? stateTopic;
    private readonly EventLoop eventLoop;
    private readonly HostApplication host;
    private Task lastReport = Task.CompletedTask;
    private MqttApplicationMessage? ownBirth;

    public SparkplugService(Settings settings, Topics topics, MessageReader reader, EventLoop eventLoop)
    {
        (devices, this.eventLoop) = (settings.Devices, eventLoop);
        stateTopic = settings.Mqtt.SparkplugHostId is { } id ? Address.StateTopic(id) : null;
        long? ReadingGapMs(string oven) => reader.Plant().Ovens.FirstOrDefault(known => known.Spec.Id == oven)?.ReadingGapMs;
        host = new(devices, settings.Times, ReadingGapMs, this, TimeProvider.System);
        foreach (var oven in devices.Select(device => device.Oven))
        {
            forwards[topics.Command(oven)] = command => host.Command(oven, command.Payload());
            forwards[topics.Poll(oven)] = _ => host.Poll(oven);
        }

        eventLoop.HasCommitted += IsUsed ? Forward : null;
    }

    public bool IsUsed => devices.Count > 0 || stateTopic is not null;

    public IEnumerable<string> Filters => devices.Select(device => device.Address.Filter).Append(stateTopic).OfType<string>().Distinct();

    /// <summary>The host's own birth or death. Null if it has no id.</summary>
    /// <param name="since">The same in both, so that an edge node can tell the will of an earlier connection.</param>
    public MqttApplicationMessage? State(bool isOnline, DateTimeOffset since) => stateTopic is null ? null : Publication.Message(
        stateTopic, new JsonObject { ["online"] = isOnline, ["timestamp"] = since.ToUnixTimeMilliseconds() }.ToJsonString(), retain: true);

    /// <summary>Serves one connection, which has its subscriptions, until it is cancelled or <paramref name="send"/> throws.</summary>
    public async Task RunAsync(Publisher.Send send, DateTimeOffset since, CancellationToken stop)
    {
        Locked(() => ownBirth = State(isOnline: true, since));
        RepeatState();
        await using var reviews = TimeProvider.System.CreateTimer(_ => Locked(host.Review), null, TimeSpan.Zero, ReviewEvery);
        await foreach (var message in unsent.Reader.ReadAllAsync(stop))
        {
            await send(message);
        }
    }

    /// <summary>What was meant for that connection is dropped with it.</summary>
    public void Disconnected() => Locked(() =>
    {
        host.Disconnected();
        ownBirth = null;
        while (unsent.Reader.TryRead(out _))
        {
        }
    });

    public void RepeatState() => Locked(() => _ = ownBirth is not null && unsent.Writer.TryWrite(ownBirth));

    /// <summary>Ends once the event loop has had room for what it meant.</summary>
    public Task ReceiveAsync(string topic, ReadOnlySequence<byte> payload)
    {
        if (!topic.StartsWith(Address.Namespace, StringComparison.Ordinal))
        {
            return Task.CompletedTask;
        }

        lock (gate)
        {
            if (topic == stateTopic && SaysOffline(payload))
            {
                RepeatState();
            }

            host.Receive(topic, payload, Oversized.Of(payload)?.Reason);
            return lastReport;
        }
    }

    void IHostOutput.Report(IReadOnlyList<PlantEvent> events, string topic, string text) =>
        lastReport = eventLoop.EnqueueAsync(new(events, topic, text), CancellationToken.None);

    // At QoS 0 and not retained, as the specification demands.
    void IHostOutput.Publish(string topic, Payload payload) => unsent.Writer.TryWrite(new()
    {
        Topic = topic,
        PayloadSegment = (payload with { Timestamp = (ulong)DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() }).Encode(),
    });

    private static bool SaysOffline(ReadOnlySequence<byte> payload)
    {
        using var state = InputException.OrDefault(Encoding.UTF8.GetString(payload), text => JsonInput.Parse(text));
        return state?.RootElement is { ValueKind: JsonValueKind.Object } root
            && root.TryGetProperty("online", out var online) && online.ValueKind == JsonValueKind.False;
    }

    private void Forward(Committed committed) =>
        Locked(() => committed.Publications.ForEach(publication => forwards.GetValueOrDefault(publication.Topic)?.Invoke(publication)));

    private void Locked(Action act)
    {
        lock (gate)
        {
            act();
        }
    }
}

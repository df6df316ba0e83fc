using System.Collections.Concurrent;
using System.Threading.Channels;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace Ovend.Mqtt.Transport;

/// <summary>Gives a message's payload in at most so many bytes, or null if it cannot be cut to that.</summary>
internal delegate byte[]? FitForClient(string clientId, MqttPublishPacket message, long mostBytes);

/// <summary>Keeps to the Maximum Packet Size and the Receive Maximum of one MQTT 5 client. MQTTnet's server ignores both.</summary>
internal sealed class ClientLimits : IDisposable
{
    /// <summary>They wait here so that the server can go on answering pings. Past this many, they wait in the server's queue.</summary>
    private const int MostWaiting = 10_000;

    private readonly MqttConnectPacket client;
    private readonly Func<MqttPacket, CancellationToken, Task> send;
    private readonly FitForClient fit;
    private readonly MqttPacketFormatterAdapter measure = new(MqttProtocolVersion.V500, new(256, ushort.MaxValue));
    private readonly Channel<MqttPublishPacket> waiting = Channel.CreateBounded<MqttPublishPacket>(MostWaiting);
    private readonly ConcurrentDictionary<ushort, bool> unacknowledged = [];
    private readonly ConcurrentQueue<ushort> discarded = [];
    private readonly Channel<bool> slots;
    private readonly CancellationTokenSource closed = new();

    public ClientLimits(MqttConnectPacket client, Func<MqttPacket, CancellationToken, Task> send, FitForClient fit)
    {
        (this.client, this.send, this.fit) = (client, send, fit);
        slots = Channel.CreateBounded<bool>(client.ReceiveMaximum > 0 ? client.ReceiveMaximum : ushort.MaxValue);
        _ = SendWaitingAsync(closed.Token);
    }

    public static bool AreStatedIn(MqttConnectPacket client) => client.MaximumPacketSize > 0 || client.ReceiveMaximum > 0;

    public async Task SendAsync(MqttPublishPacket message, CancellationToken stop)
    {
        var needsAnswer = message.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce;
        if (Fitted(message) is { } fitted)
        {
            await (needsAnswer ? waiting.Writer.WriteAsync(fitted, stop).AsTask() : send(fitted, stop));
        }
        else if (needsAnswer)
        {
            discarded.Enqueue(message.PacketIdentifier);
        }
    }

    /// <summary>MQTT counts a message that was too large as delivered. Without this answer the session would keep it for ever.</summary>
    public MqttPubAckPacket? AnswerForDiscarded() => discarded.TryDequeue(out var id) ? new() { PacketIdentifier = id } : null;

    public void Received(MqttPacket packet)
    {
        var endsDelivery = packet is MqttPubAckPacket or MqttPubCompPacket
            or MqttPubRecPacket { ReasonCode: >= MqttPubRecReasonCode.UnspecifiedError };
        if (endsDelivery && unacknowledged.TryRemove(((MqttPacketWithIdentifier)packet).PacketIdentifier, out _))
        {
            slots.Reader.TryRead(out _);
        }
    }

    public void Dispose() => closed.Cancel();

    private MqttPublishPacket? Fitted(MqttPublishPacket message)
    {
        var excess = client.MaximumPacketSize > 0 ? measure.Encode(message).Length - client.MaximumPacketSize : 0;

        // A copy, as the session keeps the whole one for a next connection with other limits.
        return excess <= 0 ? message : fit(client.ClientId, message, message.Payload.Length - excess) is not { } payload ? null : new()
        {
            Topic = message.Topic,
            PayloadSegment = payload,
            PacketIdentifier = message.PacketIdentifier,
            QualityOfServiceLevel = message.QualityOfServiceLevel,
            Retain = message.Retain,
            Dup = message.Dup,
            SubscriptionIdentifiers = message.SubscriptionIdentifiers,
        };
    }

    /// <summary>Ends with the connection. What it has not sent stays in the session.</summary>
    private async Task SendWaitingAsync(CancellationToken stop)
    {
        await foreach (var message in waiting.Reader.ReadAllAsync(stop))
        {
            await slots.Writer.WriteAsync(true, stop);
            unacknowledged[message.PacketIdentifier] = true;
            await send(message, stop);
        }
    }
}

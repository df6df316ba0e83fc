using MQTTnet;
using MQTTnet.Protocol;

namespace Ovend.Mqtt.Messages;

/// <summary>The order in which waiting messages go out.</summary>
internal enum Priority
{
    /// <summary>An oven is waiting for it.</summary>
    Urgent,

    /// <summary>Retained. Only the latest of each topic matters, and it is sent again on every connection.</summary>
    Latest,

    /// <summary>Receipts and events, which can come by the thousand.</summary>
    Bulk,
}

/// <summary>A message on its way to the broker.</summary>
/// <param name="Payload">Asked for on the sender's thread, so a large one that is replaced before its turn is never made.</param>
internal sealed record Publication(string Topic, Func<string> Payload, Priority Priority)
{
    public const string Online = "online";
    public const string Offline = "offline";

    public bool IsRetained { get; init; } = Priority == Priority.Latest;

    /// <summary>
    /// Its row in the outbox table. One without is dropped with its connection, as the state machine repeats it while it holds.
    /// </summary>
    public long? StoredId { get; init; }

    /// <summary>How long it is worth delivering; 0 for ever. An MQTT 5 broker drops it after that.</summary>
    public uint LifeSeconds { get; init; }

    /// <summary>It would do harm if it came late, so it is not tried again after a refusal.</summary>
    public bool IsPerishable { get; init; }

    public static Publication Availability(Topics topics, string word) =>
        new(topics.Availability, () => word, Priority.Urgent) { IsRetained = true };

    public MqttApplicationMessage ToMessage(bool withExpiry = true)
    {
        var message = Message(Topic, Payload(), IsRetained);
        message.MessageExpiryInterval = withExpiry ? LifeSeconds : 0;
        return message;
    }

    public static MqttApplicationMessage Message(string topic, string payload, bool retain = false) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithRetainFlag(retain)
        .Build();
}

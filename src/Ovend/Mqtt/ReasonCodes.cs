namespace Ovend.Mqtt;

/// <summary>MQTT 5 numbers its reasons alike in every kind of packet. This says what the broker lacks, and the cure.</summary>
internal static class ReasonCodes
{
    public const int Success = 0;
    public const int Unspecified = 0x80;
    public const int ImplementationSpecific = 0x83;
    public const int UnsupportedProtocol = 0x84;
    public const int NotAuthorized = 0x87;
    public const int PacketTooLarge = 0x95;
    public const int QuotaExceeded = 0x97;
    public const int NoRetain = 0x9A;
    public const int NoQos1 = 0x9B;
    public const int NoWildcards = 0xA2;

    /// <summary>Mosquitto 1 answers a message above its <c>message_size_limit</c> with the vaguer of the two.</summary>
    public static bool MeansTooLarge(int code) => code is PacketTooLarge or ImplementationSpecific;

    /// <summary>Sentences about "it", the broker.</summary>
    public static string Explain(int code) => code switch
    {
        UnsupportedProtocol => "It does not speak this version of MQTT. Set Mqtt:Protocol to the other one, 3.1.1 or 5.",
        0x85 => "It does not take this client id. Choose another Mqtt:ClientId; every broker takes up to 23 letters and digits.",
        NotAuthorized => "Its access rules (ACL) forbid it. Let this login write that topic.",
        0x88 or 0x89 or 0x8B => "It is busy, starting or stopping. If that lasts, see its log.",
        0x8A => "It has banned this client. Have the ban lifted.",
        0x8C => "It wants a way of logging in that ovend does not have. Let it take a password or a client certificate.",
        0x8E => "Another client took over its session. Give each daemon its own Mqtt:ClientId.",
        0x8F or 0x90 => "It does not take topics of this form. Choose another Mqtt:TopicPrefix.",
        PacketTooLarge => "The packet is above its size limit. Raise that limit, or give it as Mqtt:MaxPacketSize.",
        0x96 or QuotaExceeded or 0x9F => "This client is over a quota or a rate limit. Raise that in the broker's settings.",
        NoRetain => "It has no retained messages, which ovend needs. Turn them on (in Mosquitto, retain_available true).",
        NoQos1 => "It has no QoS 1, which ovend needs. Allow it (in Mosquitto, max_qos 1 or 2).",
        0x9C or 0x9D => "It sends its clients to another server. Name that one in Mqtt:Host.",
        NoWildcards => "It has no wildcard subscriptions, which ovend needs. Turn them on.",
        _ => $"It gave the reason code 0x{code:X2}. See its log.",
    };
}

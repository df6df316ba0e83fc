using System.Buffers;
using Ovend.Formats.Errors;
using ProtoBuf;

namespace Ovend.Sparkplug;

/// <summary>Those of the specification's data types that a field can have.</summary>
internal enum DataType
{
    Unknown = 0,
    Int8 = 1,
    Int16 = 2,
    Int32 = 3,
    Int64 = 4,
    UInt8 = 5,
    UInt16 = 6,
    UInt32 = 7,
    UInt64 = 8,
    Float = 9,
    Double = 10,
    Boolean = 11,
    String = 12,
    DateTime = 13,
    Text = 14,
    Uuid = 15,
    StringArray = 33,
}

/// <summary>As much of Sparkplug B's schema as the daemon uses. All else is skipped in reading.</summary>
[ProtoContract]
internal sealed record Payload
{
    /// <summary>Eclipse Tahu's own addition to the specification.</summary>
    private const string Compressed = "SPBV1.0_COMPRESSED";

    /// <summary>When it was sent, in epoch milliseconds.</summary>
    [ProtoMember(1)]
    public ulong? Timestamp { get; init; }

    [ProtoMember(2)]
    public List<Metric> Metrics { get; init; } = [];

    [ProtoMember(3)]
    public ulong? Seq { get; init; }

    [ProtoMember(4)]
    public string? Uuid { get; init; }

    /// <summary>Pairs a node's death with its birth.</summary>
    public ulong? BdSeq => Metrics.Find(metric => metric.Name == "bdSeq")?.Integer;

    /// <exception cref="InputException">It is no payload that can be read.</exception>
    public static Payload Decode(ReadOnlySequence<byte> bytes)
    {
        try
        {
            var payload = Serializer.Deserialize<Payload>(bytes);
            return payload.Uuid == Compressed
                ? throw new InputException("a message is compressed; turn that off in the edge node")
                : payload;
        }
        catch (Exception fault) when (fault is ProtoException or IOException or OverflowException or InvalidOperationException)
        {
            throw new InputException("a message is no Sparkplug B payload; check what publishes on the node's topics");
        }
    }

    public byte[] Encode()
    {
        using var bytes = new MemoryStream();
        Serializer.Serialize(bytes, this);
        return bytes.ToArray();
    }
}

[ProtoContract]
internal sealed record Metric
{
    private const ulong GoodQuality = 192;

    [ProtoMember(1)]
    public string? Name { get; init; }

    [ProtoMember(2)]
    public ulong? Alias { get; init; }

    [ProtoMember(3)]
    public ulong? Timestamp { get; init; }

    /// <summary>Only a birth need give it.</summary>
    [ProtoMember(4)]
    public DataType Type { get; init; }

    [ProtoMember(5)]
    public bool IsHistorical { get; init; }

    [ProtoMember(7)]
    public bool IsNull { get; init; }

    [ProtoMember(9)]
    public PropertySet? Properties { get; init; }

    /// <summary>The schema has 32 bits here, but a sender may extend a sign to 64.</summary>
    [ProtoMember(10)]
    public ulong? IntValue { get; init; }

    [ProtoMember(11)]
    public ulong? LongValue { get; init; }

    [ProtoMember(12)]
    public float? FloatValue { get; init; }

    [ProtoMember(13)]
    public double? DoubleValue { get; init; }

    [ProtoMember(14)]
    public bool? BooleanValue { get; init; }

    [ProtoMember(15)]
    public string? StringValue { get; init; }

    [ProtoMember(16)]
    public byte[]? BytesValue { get; init; }

    /// <summary>Senders differ on which of the two holds a UInt32.</summary>
    public ulong? Integer => IntValue ?? LongValue;

    public bool IsStale => IsNull || Properties?.Keys.Zip(Properties.Values)
        .Any(property => property.First == "Quality" && (property.Second.IntValue ?? property.Second.LongValue) != GoodQuality) == true;
}

[ProtoContract]
internal sealed record PropertySet
{
    [ProtoMember(1)]
    public List<string> Keys { get; init; } = [];

    [ProtoMember(2)]
    public List<PropertyValue> Values { get; init; } = [];
}

[ProtoContract]
internal sealed record PropertyValue
{
    [ProtoMember(3)]
    public ulong? IntValue { get; init; }

    [ProtoMember(4)]
    public ulong? LongValue { get; init; }
}

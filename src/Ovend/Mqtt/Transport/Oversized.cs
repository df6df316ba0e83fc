using System.Buffers;
using System.Security.Cryptography;
using Ovend.Formats.Values;

namespace Ovend.Mqtt.Transport;

/// <summary>What is known of a payload past the size limit.</summary>
/// <param name="Beginning">Its first bytes, for the audit.</param>
internal sealed record Oversized(long Length, byte[] Beginning)
{
    public const int KeptBytes = 1024;

    /// <summary>Starts every stand-in. It never leaves the process, so no sender can pass a message off as one.</summary>
    private static readonly byte[] Mark = RandomNumberGenerator.GetBytes(16);

    public string Reason => $"The message has {Length} bytes, and the limit is {Limits.MessageBytes >> 20} MiB. Send it in smaller parts.";

    /// <summary>Takes the place of a payload that was not read.</summary>
    public static byte[] StandIn(int length, ReadOnlySpan<byte> beginning) =>
        [.. Mark, .. BitConverter.GetBytes(length), .. beginning[..Math.Min(beginning.Length, KeptBytes)]];

    /// <summary>Null if the payload is within the limit, and no stand-in.</summary>
    public static Oversized? Of(ReadOnlySequence<byte> payload)
    {
        if (!new SequenceReader<byte>(payload).IsNext(Mark))
        {
            return payload.Length > Limits.MessageBytes ? new(payload.Length, payload.Slice(0, KeptBytes).ToArray()) : null;
        }

        var rest = payload.Slice(Mark.Length).ToArray();
        return new(BitConverter.ToInt32(rest), rest[sizeof(int)..]);
    }
}

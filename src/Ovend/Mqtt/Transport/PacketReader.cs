using System.Buffers.Binary;
using System.Net;
using Ovend.Formats.Values;

namespace Ovend.Mqtt.Transport;

/// <summary>
/// Passes on the bytes of a connection, but no packet past the size limit, as MQTTnet allocates whatever length a packet declares.
/// A message that is too large is replaced by a small one that says so, which is acknowledged and answered like any other: closing
/// the connection would only make its sender send it again.
/// </summary>
/// <param name="isVersion5">Null until the protocol is known, which on a broker is once the client has introduced itself.</param>
internal sealed class PacketReader(Stream stream, Func<bool?> isVersion5)
{
    /// <summary>The most for a packet without a message. A CONNECT has five fields of up to 64 KiB, and never fills them all.</summary>
    private const int OtherPacketBytes = 256 << 10;
    private const int PropertyBytes = 64 << 10;

    /// <summary>Room for what comes before a payload: the longest topic, the packet's id and its properties.</summary>
    private const int HeadBytes = ushort.MaxValue + PropertyBytes + 8;
    private const int Publish = 3;

    private readonly byte[] buffer = new byte[16 << 10];
    private int start;
    private int end;
    private int toPass;
    private int toSkip;
    private ReadOnlyMemory<byte> replacement;

    /// <returns>Zero at the end of the stream.</returns>
    /// <exception cref="ProtocolViolationException">The connection cannot go on.</exception>
    public async ValueTask<int> ReadAsync(Memory<byte> into, CancellationToken stop)
    {
        if (toPass == 0 && replacement.IsEmpty && !await NextPacketAsync(stop))
        {
            return 0;
        }

        if (!replacement.IsEmpty)
        {
            var part = replacement[..Math.Min(into.Length, replacement.Length)];
            part.CopyTo(into);
            replacement = replacement[part.Length..];
            return part.Length;
        }

        var count = await FillAsync(1, stop) ? Math.Min(into.Length, Math.Min(toPass, end - start)) : 0;
        buffer.AsMemory(start, count).CopyTo(into);
        (start, toPass) = (start + count, toPass - count);
        return count;
    }

    /// <summary>MQTT's variable-length integer and the bytes that it takes; null if it goes on past these.</summary>
    private static (int Value, int Size)? ReadLength(ReadOnlySpan<byte> bytes)
    {
        for (int size = 0, value = 0; size < bytes.Length; size++)
        {
            value |= (bytes[size] & 0x7F) << (7 * size);
            if (bytes[size] < 0x80)
            {
                return (value, size + 1);
            }

            if (size == 3)
            {
                throw new ProtocolViolationException("It does not speak MQTT.");
            }
        }

        return null;
    }

    private static byte[] WriteLength(int value) => value < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. WriteLength(value >> 7)];

    private async ValueTask<bool> NextPacketAsync(CancellationToken stop)
    {
        // Only now, so the refusal does not wait for the last byte, and a slow line that times out meanwhile does not bring it back.
        while (toSkip > 0 && await FillAsync(1, stop))
        {
            var count = Math.Min(toSkip, end - start);
            (start, toSkip) = (start + count, toSkip - count);
        }

        (int Value, int Size)? length = null;
        for (var needed = 2; length is null; needed++)
        {
            if (!await FillAsync(needed, stop))
            {
                return false;
            }

            length = ReadLength(buffer.AsSpan(start + 1, end - start - 1));
        }

        var (body, header) = (length.Value.Value, 1 + length.Value.Size);
        var isMessage = buffer[start] >> 4 == Publish && isVersion5() is not null;
        if (body <= (isMessage ? Limits.MessageBytes + HeadBytes : OtherPacketBytes))
        {
            toPass = header + body;
            return true;
        }

        var head = isMessage
            ? new byte[header + HeadBytes + Oversized.KeptBytes]
            : throw new ProtocolViolationException($"It announced a packet of {body} bytes, which is too large or not MQTT.");
        buffer.AsSpan(start..end).CopyTo(head);
        await stream.ReadExactlyAsync(head.AsMemory(end - start), stop);
        (start, toSkip) = (end, header + body - head.Length);
        replacement = Shorten(head[0], head.AsSpan(header), body);
        return true;
    }

    /// <summary>The same packet around a stand-in for its payload.</summary>
    private byte[] Shorten(byte flags, ReadOnlySpan<byte> head, int bodyLength)
    {
        var hasPacketId = (flags & 0b110) != 0;
        var topicAndId = head[..(2 + BinaryPrimitives.ReadUInt16BigEndian(head) + (hasPacketId ? 2 : 0))];
        var (properties, size) = isVersion5() == true ? ReadLength(head[topicAndId.Length..])!.Value : (0, 0);

        // Properties are kept where they fit, since one of them may be the alias that stands for the topic.
        var before = topicAndId.Length + size + properties;
        byte[] body = properties <= PropertyBytes
            ? [.. head[..before], .. Oversized.StandIn(bodyLength - before, head[before..])]
            : [.. topicAndId, 0, .. Oversized.StandIn(bodyLength, [])];
        return [flags, .. WriteLength(body.Length), .. body];
    }

    /// <summary>Has at least this many bytes in the buffer, unless the stream ends first.</summary>
    private async ValueTask<bool> FillAsync(int count, CancellationToken stop)
    {
        if (end - start < count)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            end += await stream.ReadAtLeastAsync(buffer.AsMemory(end), count - end, throwOnEndOfStream: false, stop);
        }

        return end - start >= count;
    }
}

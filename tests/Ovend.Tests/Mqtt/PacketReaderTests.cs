using System.Buffers;
using System.Net;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using Ovend.Formats.Values;
using Ovend.Mqtt.Transport;

namespace Ovend.Tests.Mqtt;

public sealed class PacketReaderTests
{
    private const int Large = Limits.MessageBytes + (1 << 20);

    [Theory]
    [InlineData(MqttProtocolVersion.V311, MqttQualityOfServiceLevel.AtMostOnce)]
    [InlineData(MqttProtocolVersion.V311, MqttQualityOfServiceLevel.AtLeastOnce)]
    [InlineData(MqttProtocolVersion.V500, MqttQualityOfServiceLevel.AtMostOnce)]
    [InlineData(MqttProtocolVersion.V500, MqttQualityOfServiceLevel.ExactlyOnce)]
    public async Task Only_messages_past_the_limit_are_replaced_however_the_bytes_trickle_in(
        MqttProtocolVersion version, MqttQualityOfServiceLevel quality)
    {
        int[] sizes = [0, 100, 120, Large, 16_384, Limits.MessageBytes, Limits.MessageBytes + 1, Large, Large, 1];
        var sent = sizes.Select((size, index) => Message(size, quality, $"ovend/{new string('t', index * 7000)}")).ToList();
        using var adapter = await Reading(version, [.. sent]);
        foreach (var expected in sent)
        {
            var heard = Assert.IsType<MqttPublishPacket>(await adapter.ReceivePacketAsync(default));
            Assert.Equal((expected.Topic, expected.PacketIdentifier), (heard.Topic, heard.PacketIdentifier));
            var large = Oversized.Of(heard.Payload);
            Assert.Equal(expected.Payload.Length > Limits.MessageBytes ? expected.Payload.Length : null, large?.Length);
            var kept = large is null ? expected.Payload : expected.Payload.Slice(0, Oversized.KeptBytes);
            Assert.True(kept.ToArray().AsSpan().SequenceEqual(large?.Beginning ?? heard.Payload.ToArray()));
            Assert.True(expected.Payload.Length < Large || heard.Payload.Length < 2 * Oversized.KeptBytes);
        }

        Assert.Null(await adapter.ReceivePacketAsync(default));
    }

    [Fact]
    public async Task A_topic_alias_is_kept_and_properties_cannot_carry_what_a_payload_may_not()
    {
        var (aliased, stuffed) = (Message(Large), Message(10));
        aliased.TopicAlias = 3;
        stuffed.UserProperties = [.. Enumerable.Repeat(new MqttUserProperty("note", new ReadOnlyMemory<byte>(new byte[60_000])), 90)];
        using var adapter = await Reading(MqttProtocolVersion.V500, aliased, stuffed, MqttPingReqPacket.Instance);

        Assert.Equal(3, Assert.IsType<MqttPublishPacket>(await adapter.ReceivePacketAsync(default)).TopicAlias);
        Assert.NotNull(Oversized.Of(Assert.IsType<MqttPublishPacket>(await adapter.ReceivePacketAsync(default)).Payload));
        Assert.IsType<MqttPingReqPacket>(await adapter.ReceivePacketAsync(default));
    }

    [Theory]
    [InlineData("10FFFFFF7F", null)]
    [InlineData("32FFFF7F", null)]
    [InlineData("82FFFFFF7F", true)]
    [InlineData("32FFFFFFFF01", true)]
    public async Task Any_other_large_packet_is_refused_on_its_header(string hex, bool? isVersion5)
    {
        var reader = new PacketReader(new MemoryStream(Convert.FromHexString(hex)), () => isVersion5);
        await Assert.ThrowsAsync<ProtocolViolationException>(async () => await reader.ReadAsync(new byte[2], default));
    }

    [Fact]
    public async Task Random_bytes_end_in_a_refusal_or_at_their_end()
    {
        var random = new Random(6);
        var (bytes, into) = (new byte[140_000], new byte[4096]);
        var refused = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            random.NextBytes(bytes);
            byte[] largeMessage = [(byte)(0x30 | random.Next(16)), 0xFF, 0xFF, 0xFF, (byte)random.Next(2, 128)];
            largeMessage.CopyTo(bytes, trial % 2 * 100);
            var reader = new PacketReader(new Trickle(bytes[..random.Next(130_000, bytes.Length)]), () => trial % 3 > 0);
            try
            {
                var total = 0;
                while (await reader.ReadAsync(into, default) is > 0 and var count)
                {
                    Assert.InRange(total += count, 0, bytes.Length + 32);
                }
            }
            catch (Exception fault) when (fault is ProtocolViolationException or EndOfStreamException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 299);
    }

    private static MqttPublishPacket Message(
        int size, MqttQualityOfServiceLevel quality = MqttQualityOfServiceLevel.AtLeastOnce, string topic = "ovend/jobs")
    {
        var payload = new byte[size];
        new Random(size).NextBytes(payload.AsSpan(0, Math.Min(size, 50_000)));
        var id = (ushort)(300 * (int)quality);
        return new() { Topic = topic, PayloadSegment = payload, QualityOfServiceLevel = quality, PacketIdentifier = id };
    }

    private static async Task<MqttChannelAdapter> Reading(MqttProtocolVersion version, params MqttPacket[] packets)
    {
        var formatter = new MqttPacketFormatterAdapter(version, new(4096, 65_535));
        using var bytes = new MemoryStream();
        Array.ForEach(packets, packet => bytes.Write(formatter.Encode(packet).Join()));
        var adapter = BoundedChannel.Adapter(version, null, _ => Task.FromResult<Stream>(new Trickle(bytes.ToArray())));
        await adapter.ConnectAsync(default);
        return adapter;
    }

    /// <summary>Gives its bytes in pieces of any size, as a network does.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        private readonly Random random = new(bytes.Length);

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..Math.Min(buffer.Length, 1 << random.Next(16))], cancellationToken);
    }
}

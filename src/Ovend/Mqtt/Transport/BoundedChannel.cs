using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;

namespace Ovend.Mqtt.Transport;

/// <summary>Puts a <see cref="PacketReader"/> between a connection and MQTTnet, on the client's side or the broker's.</summary>
internal sealed class BoundedChannel(Func<CancellationToken, Task<Stream>> open, MqttPacketFormatterAdapter formatter) : IMqttChannel
{
    private Stream stream = Stream.Null;
    private PacketReader? packets;

    public X509Certificate2? ClientCertificate => null;

    public EndPoint? RemoteEndPoint { get; init; }

    public EndPoint? LocalEndPoint => null;

    public bool IsSecureConnection => stream is System.Net.Security.SslStream;

    /// <param name="version">Unknown on the broker's side, where the first packet tells.</param>
    /// <param name="open">Called when the adapter is told to connect.</param>
    public static MqttChannelAdapter Adapter(MqttProtocolVersion version, EndPoint? peer, Func<CancellationToken, Task<Stream>> open)
    {
        var writer = new MqttBufferWriter(4096, ushort.MaxValue);
        MqttPacketFormatterAdapter formatter = version == MqttProtocolVersion.Unknown ? new(writer) : new(version, writer);
        return new(new BoundedChannel(open, formatter) { RemoteEndPoint = peer }, formatter, MqttNetNullLogger.Instance);
    }

    public async Task ConnectAsync(CancellationToken cancellationToken)
    {
        stream = await open(cancellationToken);
        packets = new(stream, () => formatter.ProtocolVersion is not MqttProtocolVersion.Unknown and var known
            ? known == MqttProtocolVersion.V500
            : null);
    }

    public Task DisconnectAsync(CancellationToken cancellationToken) => stream.DisposeAsync().AsTask();

    public Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        packets?.ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask() ?? Task.FromResult(0);

    // In one piece: a header on its own would cost a segment, and under TLS a record.
    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        await stream.WriteAsync(buffer.IsSingleSegment ? buffer.First : buffer.ToArray(), cancellationToken);

    public void Dispose() => stream.Dispose();
}

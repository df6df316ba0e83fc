using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace Ovend.Mqtt.Transport;

/// <summary>
/// A client's connection to the embedded broker, with what MQTTnet's server leaves undone. It keeps to the client's limits, and gives
/// an id to an MQTT 3.1.1 client that comes without one, as mosquitto_pub does.
/// </summary>
internal sealed class ClientAdapter(IMqttChannelAdapter inner, FitForClient fit) : IMqttChannelAdapter
{
    private ClientLimits? limits;
    private MqttConnectPacket? connect;

    public long BytesReceived => inner.BytesReceived;

    public long BytesSent => inner.BytesSent;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => inner.PacketFormatterAdapter;

    public static string NewId() => $"auto-{Guid.NewGuid():N}";

    /// <summary>While the connection is being validated, gives it the id that the server will know it by.</summary>
    public void Rename(string clientId) => connect!.ClientId = clientId;

    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        if (limits?.AnswerForDiscarded() is { } answer)
        {
            return answer;
        }

        var packet = await inner.ReceivePacketAsync(cancellationToken);
        connect ??= packet as MqttConnectPacket;
        if (packet is MqttConnectPacket { ClientId: null or "", CleanSession: true } nameless
            && PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.V311)
        {
            nameless.ClientId = NewId();
        }

        if (packet is MqttConnectPacket client && ClientLimits.AreStatedIn(client))
        {
            limits ??= new(client, inner.SendPacketAsync, fit);
        }

        limits?.Received(packet);
        return packet;
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken) =>
        packet is MqttPublishPacket message && limits is not null
            ? limits.SendAsync(message, cancellationToken)
            : inner.SendPacketAsync(packet, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => inner.ResetStatistics();

    public void Dispose()
    {
        limits?.Dispose();
        inner.Dispose();
    }
}

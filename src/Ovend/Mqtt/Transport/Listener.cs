using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Server;
using Ovend.Configuration;
using Ovend.Formats.Errors;

namespace Ovend.Mqtt.Transport;

/// <summary>Accepts the embedded broker's connections, on the one address of the settings.</summary>
/// <param name="turnedAway">Told of a peer that did not get as far as MQTT, and why.</param>
internal sealed class Listener(MqttSettings settings, Action<EndPoint?, string> turnedAway, FitForClient fit) : IMqttServerAdapter
{
    /// <summary>Each costs memory and a file handle, and the database must never run out of either.</summary>
    private const int MostConnections = 500;

    private readonly CancellationTokenSource stopped = new();
    private TcpListener? socket;
    private int connections;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        socket = new(settings.Listen, settings.Port);
        if (settings.Listen.Equals(IPAddress.IPv6Any))
        {
            socket.Server.DualMode = true;
        }

        socket.Start();
        _ = AcceptAsync(socket);
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        stopped.Cancel();
        socket?.Dispose();
    }

    private async Task AcceptAsync(TcpListener listening)
    {
        while (!stopped.IsCancellationRequested)
        {
            try
            {
                var client = await listening.AcceptSocketAsync(stopped.Token);
                _ = Task.Run(() => ServeAsync(client));
            }
            catch (Exception fault) when (fault is SocketException or OperationCanceledException or InvalidOperationException)
            {
                // The machine may be out of handles for a while, and that must be neither the end nor a spin.
                await Task.Delay(100, stopped.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ServeAsync(Socket client)
    {
        EndPoint? peer = null;
        try
        {
            var count = Interlocked.Increment(ref connections);
            (peer, client.NoDelay) = (client.RemoteEndPoint, true);
            if (count > MostConnections)
            {
                turnedAway(peer, $"{MostConnections} connections are open, which is the limit");
                return;
            }

            using var adapter =
                new ClientAdapter(BoundedChannel.Adapter(MqttProtocolVersion.Unknown, peer, stop => OpenAsync(client, stop)), fit);
            using (var deadline = new CancellationTokenSource(MqttSettings.AnswerTimeout))
            {
                await adapter.ConnectAsync(deadline.Token);
            }

            await ClientHandler!(adapter);
        }
        catch (Exception fault) when (fault.InnerException is AuthenticationException or InputException)
        {
            turnedAway(peer, $"TLS failed ({fault.GetBaseException().Message.TrimEnd('.')})");
        }
        catch (Exception)
        {
            // It went away, as port scanners and health checks do.
        }
        finally
        {
            client.Dispose();
            Interlocked.Decrement(ref connections);
        }
    }

    private async Task<Stream> OpenAsync(Socket client, CancellationToken stop)
    {
        var plain = new NetworkStream(client, ownsSocket: true);
        if (settings.Tls?.LoadIdentity() is not { } identity)
        {
            return plain;
        }

        var secure = new SslStream(plain);
        await secure.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificateContext = identity }, stop);
        return secure;
    }
}

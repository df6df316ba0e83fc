using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;

namespace Ovend.Mqtt.Transport;

/// <summary>Opens a client's connection to the broker of the settings, and says in words why one fails.</summary>
internal sealed class Dialer(MqttSettings settings) : IMqttClientAdapterFactory
{
    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger) =>
        BoundedChannel.Adapter(options.ProtocolVersion, null, OpenAsync);

    private static string? Distrust(X509Chain? chain, SslPolicyErrors errors, string name) => errors switch
    {
        SslPolicyErrors.None => null,
        SslPolicyErrors.RemoteCertificateNameMismatch =>
            $"Its certificate is not for {name}. Give the name that is on it as Mqtt:Host or Mqtt:Tls:ServerName.",
        _ when chain?.ChainStatus is [{ Status: X509ChainStatusFlags.NotTimeValid }] =>
            "Its certificate has expired, or is not valid yet. Renew it, or set this machine's clock.",
        _ => $"Its certificate is not trusted ({string.Join(", ", chain?.ChainStatus.Select(fault => fault.Status) ?? [])}). "
            + "Name the root authority that signed it in Mqtt:Tls:CaFile.",
    };

    private async Task<Stream> OpenAsync(CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(settings.Server, settings.Port, stop);
            var stream = new NetworkStream(socket, ownsSocket: true);
            return settings.Tls is { } tls ? await SecureAsync(stream, tls, stop) : stream;
        }
        catch (SocketException fault)
        {
            socket.Dispose();
            throw new FailureException($"{fault.Message.TrimEnd('.')}. Check that it runs, and Mqtt:Host and Mqtt:Port.", fault);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private async Task<Stream> SecureAsync(Stream plain, TlsSettings tls, CancellationToken stop)
    {
        // A plant's network often has no way out, so nothing is fetched: neither revocation lists nor missing links of the chain.
        var policy = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        if (tls.LoadAuthorities() is { } authorities)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(authorities);
        }

        // The embedded broker is known by its very certificate, whatever the names on it and whoever signed it.
        var pinned = settings.Host is null ? tls.LoadOwnCertificates() : null;
        var name = tls.ServerName ?? settings.Server;
        string? distrust = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = name,
            CertificateChainPolicy = policy,
            ClientCertificateContext = pinned is null ? tls.LoadIdentity() : null,
            RemoteCertificateValidationCallback = (_, certificate, chain, errors) => (distrust =
                pinned is null ? Distrust(chain, errors, name)
                : pinned.Any(own => own.RawData.SequenceEqual(certificate?.GetRawCertData())) ? null
                : "Its certificate is not that of Mqtt:Tls:CertificateFile. Check that these are the daemon's settings.") is null,
        };
        var secure = new SslStream(plain);
        try
        {
            await secure.AuthenticateAsClientAsync(options, stop);
            return secure;
        }
        catch (Exception fault) when (fault is AuthenticationException or IOException)
        {
            await secure.DisposeAsync();
            var cause = Display.Printable(fault.GetBaseException().Message.TrimEnd('.'));
            throw new FailureException(
                distrust ?? $"TLS failed ({cause}). Check that this port has TLS, and whether it wants a client certificate.", fault);
        }
    }
}

using System.Net;
using System.Net.Security;
using Microsoft.Extensions.Logging;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Logging;

namespace Ovend.Web;

/// <summary>The certificate for HTTPS. It is read for each connection, so a renewed one needs no restart.</summary>
/// <param name="identity">As it was at the start. The last one that could be read stays in use.</param>
internal sealed class ServerCertificate(WebSettings settings, SslStreamCertificateContext identity, ILogger log)
{
    private readonly Lock gate = new();
    private string? told;

    /// <summary>A fault is logged once. It does not stop the daemon, since the ovens must not wait for the page.</summary>
    public SslStreamCertificateContext Current()
    {
        lock (gate)
        {
            string? fault;
            try
            {
                identity = settings.Tls!.LoadIdentity()!;
                fault = WhyNotTrusted() is { } reason ? settings.Tls.Certificate!.Fault(reason).Message : null;
            }
            catch (InputException unreadable)
            {
                fault = $"{unreadable.Message}. Until then the earlier certificate is used";
            }

            if (fault is not null && fault != told)
            {
                log.CertificateFault(fault);
            }

            told = fault;
            return identity;
        }
    }

    private static string Utc(DateTime time) => Display.Utc(new DateTimeOffset(time).ToUnixTimeMilliseconds());

    // A browser goes by real time, whatever the daemon's clock does.
    private string? WhyNotTrusted()
    {
        var (own, now, host) = (identity.TargetCertificate, TimeProvider.System.GetUtcNow(), settings.Url!.IdnHost);
        var isAnyAddress = IPAddress.TryParse(host, out var address) && address.GetAddressBytes().All(part => part == 0);
        return now > own.NotAfter ? $"expired at {Utc(own.NotAfter)}, so browsers refuse it; put a new one in its place"
            : now < own.NotBefore ? $"is not valid before {Utc(own.NotBefore)}, so browsers refuse it; check the clock"
            : isAnyAddress || settings.Hosts != "" || own.MatchesHostname(host) ? null
            : $"is not for {host}, so browsers refuse it; give one that is, or put its name in Web:Hosts and use that";
    }
}

using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Ovend.Configuration;

/// <summary>The TLS of MQTT or of the page. Its files are read on each use, so a renewed certificate needs no restart.</summary>
/// <param name="Authorities">Those that may sign an outside broker's certificate; null for the machine's.</param>
/// <param name="Certificate">The daemon's own, as a client of an outside broker or as a server.</param>
/// <param name="Key">Null if it is in the certificate's file.</param>
/// <param name="ServerName">The name on an outside broker's certificate, if that is not its host.</param>
internal sealed record TlsSettings(NamedFile? Authorities, NamedFile? Certificate, NamedFile? Key, Secret? KeyPassword, string? ServerName)
{
    private const int MostBytes = 1 << 20;

    /// <summary>The daemon's certificate and key alone.</summary>
    public static TlsSettings ReadOwn(Section section, string home) => new(
        null,
        NamedFile.Read(section, "CertificateFile", home),
        NamedFile.Read(section, "KeyFile", home),
        Secret.Read(section, "KeyPassword", home),
        null);

    /// <summary>Null if TLS is off. Any other of its settings turns it on.</summary>
    public static TlsSettings? Read(Section section, string home, bool isEmbedded)
    {
        var tls = ReadOwn(section, home) with
        {
            Authorities = NamedFile.Read(section, "CaFile", home),
            ServerName = section.Value<string?>("ServerName", MqttSettings.ReadHost, null),
        };
        var hasKey = tls.Key is not null || tls.KeyPassword is not null;
        return !section.Value("Enabled", cell => cell.AsBoolean(), tls != new TlsSettings(null, null, null, null, null)) ? null : tls switch
        {
            { Certificate: null } when isEmbedded => throw section.Fault("CertificateFile", "is missing; the embedded broker needs one"),
            { Certificate: null } when hasKey => throw section.Fault("CertificateFile", "is missing; name the key's certificate"),
            { Authorities: not null } or { ServerName: not null } when isEmbedded => throw section.Fault(
                tls.Authorities is null ? "ServerName" : "CaFile",
                "is for an outside broker, and the embedded one checks no client certificates; remove it, or set Mqtt:Host"),
            _ => tls,
        };
    }

    public X509Certificate2Collection? LoadAuthorities() => Authorities is null ? null : LoadCertificates(Authorities);

    /// <summary>The daemon's certificate and those that came with it. A PEM key is not read.</summary>
    public X509Certificate2Collection LoadOwnCertificates() => LoadCertificates(Certificate!);

    /// <summary>The daemon's certificate with its key and chain, or null if it has none.</summary>
    public SslStreamCertificateContext? LoadIdentity()
    {
        if (Certificate is null)
        {
            return null;
        }

        var chain = LoadOwnCertificates();
        var own = chain.FirstOrDefault(certificate => certificate.HasPrivateKey) ?? WithKey(chain[0]);
        return SslStreamCertificateContext.Create(own, chain, offline: true);
    }

    /// <summary>The start of the names of the settings in the same section.</summary>
    private static string Beside(NamedFile file) => file.Setting[..(file.Setting.LastIndexOf(':') + 1)];

    private X509Certificate2Collection LoadCertificates(NamedFile file)
    {
        var bytes = file.ReadBytes(MostBytes);
        try
        {
            X509Certificate2Collection found = [];
            found.ImportFromPem(Encoding.UTF8.GetString(bytes));
            return found.Count > 0 ? found
                : bytes is [_, ..] && X509Certificate2.GetCertContentType(bytes) == X509ContentType.Pkcs12
                    ? X509CertificateLoader.LoadPkcs12Collection(bytes, KeyPassword?.Reveal())
                : [X509CertificateLoader.LoadCertificate(bytes)];
        }
        catch (CryptographicException)
        {
            throw file.Fault(
                $"holds no certificate that can be read; give one in PEM, DER, or PKCS #12 with its {Beside(file)}KeyPassword");
        }
    }

    private X509Certificate2 WithKey(X509Certificate2 certificate)
    {
        var file = Key ?? Certificate!;
        var (pem, key) = (certificate.ExportCertificatePem(), Encoding.UTF8.GetString(file.ReadBytes(MostBytes)));
        try
        {
            using var paired = KeyPassword is null
                ? X509Certificate2.CreateFromPem(pem, key)
                : X509Certificate2.CreateFromEncryptedPem(pem, key, KeyPassword.Reveal());

            // The TLS of Windows cannot use a key that was only ever in memory.
            return OperatingSystem.IsWindows()
                ? X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), null)
                : new(paired);
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw file.Fault(
                $"holds no key of that certificate; name its PEM key in {Beside(file)}KeyFile, with KeyPassword if it has one");
        }
    }
}

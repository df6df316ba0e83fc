using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary>A private certificate authority that writes NAME.pem, NAME.key and so on into a folder.</summary>
internal sealed class Authority
{
    public const string KeyPassword = "key-phrase-77";

    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly string folder;
    private readonly X509Certificate2 issuer;

    /// <summary>Only the root goes into its file, and an intermediate signs, so every peer must send its chain.</summary>
    public Authority(string folder, string name)
    {
        this.folder = folder;
        Root = Request(name, NewKey(), isAuthority: true).CreateSelfSigned(Now.AddDays(-9), Now.AddDays(9));
        var key = NewKey();
        issuer = Request($"{name} issuer", key, isAuthority: true)
            .Create(Root, Now.AddDays(-8), Now.AddDays(8), [1]).CopyWithPrivateKey(key);
        File.WriteAllText(Path.Combine(folder, $"{name}.pem"), Root.ExportCertificatePem());
    }

    public X509Certificate2 Root { get; }

    /// <param name="days">How long it is valid from now; negative for one that has expired.</param>
    public void Issue(string name, int days = 1, bool forLoopback = true)
    {
        var key = NewKey();
        var request = Request(name, key, isAuthority: false);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName($"{name}.test");
        if (forLoopback)
        {
            names.AddIpAddress(IPAddress.Loopback);
        }

        request.CertificateExtensions.Add(names.Build());
        var certificate = request.Create(issuer, Now.AddDays(-7), Now.AddDays(days), RandomNumberGenerator.GetBytes(8));
        var cipher = new PbeParameters(PbeEncryptionAlgorithm.Aes128Cbc, HashAlgorithmName.SHA256, 1000);
        var path = Path.Combine(folder, name);
        File.WriteAllLines($"{path}.pem", [certificate.ExportCertificatePem(), issuer.ExportCertificatePem()]);
        File.WriteAllText($"{path}.key", key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText($"{path}.locked.key", key.ExportEncryptedPkcs8PrivateKeyPem(KeyPassword, cipher));
        X509Certificate2Collection bundle = [certificate.CopyWithPrivateKey(key), X509CertificateLoader.LoadCertificate(issuer.RawData)];
        File.WriteAllBytes($"{path}.pfx", bundle.ExportPkcs12(cipher, KeyPassword));
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority) => new($"CN={name}", key, HashAlgorithmName.SHA256)
    {
        CertificateExtensions = { new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true) },
    };
}

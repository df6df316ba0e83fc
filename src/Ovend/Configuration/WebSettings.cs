using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Configuration;

/// <param name="Url">Null turns the page off.</param>
internal sealed record WebSettings(Uri? Url)
{
    /// <summary>Allows everything, and has no name.</summary>
    public Secret? Token { get; init; }

    /// <summary>Allows reading alone, as a wall screen needs.</summary>
    public Secret? ReadToken { get; init; }

    /// <summary>Further names that the page is reached by, in lower case and parted by spaces.</summary>
    public string Hosts { get; init; } = "";

    /// <summary>Even on loopback, as a proxy in front needs.</summary>
    public bool SignInToRead { get; init; }

    /// <summary>Null unless the page is served over HTTPS.</summary>
    public TlsSettings? Tls { get; init; }

    public bool NeedsTokenToRead => Url is { IsLoopback: false } || ReadToken is not null || SignInToRead;

    public static WebSettings Read(Section section, string home)
    {
        var url = section.Raw("Url") is null ? new("http://127.0.0.1:8080") : section.Value<Uri?>("Url", ReadUrl, null);
        var tls = section.Part("Tls", part => TlsSettings.ReadOwn(part, home));
        return new(url)
        {
            Token = Secret.Read(section, "Token", home),
            ReadToken = Secret.Read(section, "ReadToken", home),
            SignInToRead = section.Value("SignInToRead", cell => cell.AsBoolean(), false),
            Hosts = section.Value("Hosts", ReadHosts, ""),
            Tls = (url?.Scheme, tls.Certificate) switch
            {
                ("https", null) => throw section.Fault("Tls:CertificateFile", "is missing; an https address needs one"),
                ("http", not null) => throw section.Fault("Url", "is plain http, beside a certificate; use https, or remove Web:Tls"),
                ("https", _) => tls,
                _ => null,
            },
        };
    }

    private static Uri ReadUrl(Cell cell) =>
        Uri.TryCreate(cell.Text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Port: > 0 }
            ? url
            : throw new InputException(
                $"{InputException.Quote(cell.Text)} is not like http://127.0.0.1:8080; correct it, or leave it empty");

    private static string ReadHosts(Cell cell) => string.Join(' ', cell.Text
        .Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
        .Select(host => Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? host.ToLowerInvariant()
            : throw new InputException(
                $"{InputException.Quote(host)} is not a host; give names with no scheme or port, parted by commas")));
}

using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Ovend.Configuration;
using Ovend.Formats.Errors;

namespace Ovend.Web;

/// <summary>Why a call is not answered.</summary>
internal sealed record Refusal(int Status, string Reason);

/// <summary>
/// Decides who may read and who may make requests. A token travels in a header, so no other site can have a browser send it.
/// </summary>
internal sealed class Authorization
{
    private const int ShortestToken = 16;

    private readonly WebSettings settings;
    private readonly byte[]? token;
    private readonly byte[]? readToken;
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="InputException">
    /// A token is missing or too weak. Only the daemon needs them, so the settings do not check.
    /// </exception>
    public Authorization(WebSettings settings)
    {
        (this.settings, token, readToken) = (settings, Digest(settings.Token, "Token"), Digest(settings.ReadToken, "ReadToken"));
        if (settings.NeedsTokenToRead && (token ?? readToken) is null)
        {
            throw new InputException(
                $"Web:Url: {settings.Url} can be reached from other machines, so it needs Web:ReadToken or Web:Token; "
                + "set one, or use http://127.0.0.1");
        }

        if (token is not null && token.AsSpan().SequenceEqual(readToken))
        {
            throw new InputException("Web:ReadToken: is the same as Web:Token, and would allow requests; choose another");
        }

        names.UnionWith(settings.Hosts.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        names.UnionWith(settings.Url!.IsLoopback ? [] : [settings.Url.Host, Environment.MachineName]);
    }

    public bool TakesRequests => token is not null;

    public bool MayRequest(HttpRequest request) => Carries(request, token);

    /// <summary>Null if the call may go on.</summary>
    /// <param name="hasData">False for the page's own files and for the health line.</param>
    public Refusal? Check(HttpRequest request, bool hasData)
    {
        // A name that someone else points at this address would make their site the page's own origin.
        if (!IPAddress.TryParse(request.Host.Host, out _) && !names.Contains(request.Host.Host))
        {
            return new(
                StatusCodes.Status421MisdirectedRequest, "The daemon does not go by this name. Add it to Web:Hosts, or use its address.");
        }

        if (request.Headers.Origin is [_, ..] origin && !IsOwn(origin.ToString(), request.Host))
        {
            return new(StatusCodes.Status403Forbidden, "Calls from the pages of other sites are not answered.");
        }

        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
        {
            return !hasData || !settings.NeedsTokenToRead || MayRequest(request) || Carries(request, readToken)
                ? null
                : new(StatusCodes.Status401Unauthorized, "Reading needs a token. Send it as 'Authorization: Bearer TOKEN'.");
        }

        return !TakesRequests ? new(StatusCodes.Status403Forbidden, "The page is read-only. Set Web:Token to allow requests.")
            : MayRequest(request) ? null
            : new(StatusCodes.Status401Unauthorized, "A request needs Web:Token. Send it as 'Authorization: Bearer TOKEN'.");
    }

    private static byte[]? Digest(Secret? secret, string name) => secret?.Reveal() switch
    {
        null => null,
        { Length: >= ShortestToken } text when !text.AsSpan().ContainsAnyExceptInRange('!', '~') => Digest(text),
        _ => throw new InputException(
            $"Web:{name}: needs at least {ShortestToken} characters, of ASCII and without spaces; choose another"),
    };

    // Digests are of one length, so the comparison gives away nothing about the token.
    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool Carries(HttpRequest request, byte[]? digest) =>
        digest is not null
        && request.Headers.Authorization.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var scheme, var given]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Digest(given), digest);

    /// <summary>A proxy in front may pass on its own name as the origin and the daemon's address as the host.</summary>
    private bool IsOwn(string origin, HostString host) => Uri.TryCreate(origin, UriKind.Absolute, out var site)
        && (site.Authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase) || settings.Hosts.Split(' ').Contains(site.Host));
}

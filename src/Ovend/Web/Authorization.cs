using System.Net;
using Microsoft.AspNetCore.Http;
using Ovend.Configuration;
using Ovend.Formats.Errors;

namespace Ovend.Web;

/// <summary>Why a call is not answered.</summary>
internal sealed record Refusal(int Status, string Reason);

/// <param name="Name">Null for Web:Token and Web:ReadToken.</param>
internal sealed record Caller(string? Name, AccessLevel Level);

/// <summary>
/// Decides who may read and who may make requests. A token travels in a header, so no other site can have a browser send it.
/// </summary>
internal sealed class Authorization
{
    private const int ShortestToken = 16;
    private const string HowToSend = "Send it as 'Authorization: Bearer TOKEN'.";

    private readonly WebSettings settings;
    private readonly Credentials credentials;
    private readonly string? token;
    private readonly string? readToken;
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="InputException">
    /// A token is missing or too weak. Only the daemon needs them, so the settings do not check.
    /// </exception>
    public Authorization(WebSettings settings, Credentials credentials)
    {
        (this.settings, this.credentials) = (settings, credentials);
        (token, readToken) = (HashOf(settings.Token, "Token"), HashOf(settings.ReadToken, "ReadToken"));
        if (settings.NeedsTokenToRead && (token ?? readToken) is null && credentials.Tokens is [])
        {
            throw new InputException(settings.SignInToRead
                ? "Web:SignInToRead: there is no token to sign in with; add one from 'ovend token' to Web:Tokens"
                : $"Web:Url: {settings.Url} can be reached from other machines, so it needs Web:ReadToken or Web:Token, "
                    + "or an entry in Web:Tokens; set one, or use http://127.0.0.1");
        }

        if (token is not null && token == readToken)
        {
            throw new InputException("Web:ReadToken: is the same as Web:Token, and would allow requests; choose another");
        }

        names.UnionWith(settings.Hosts.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        names.UnionWith(settings.Url!.IsLoopback ? [] : [settings.Url.Host, Environment.MachineName]);
    }

    public bool TakesRequests => token is not null || credentials.Tokens.Any(named => named.Level >= AccessLevel.Operate);

    /// <summary>Null if the call has no token that holds at present.</summary>
    public Caller? Identify(HttpRequest request)
    {
        if (request.Headers.Authorization.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var scheme, var given]
            || !scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var hash = Credential.HashOf(given);
        return credentials.Tokens.FirstOrDefault(named => Credential.AreSame(hash, named.Hash)) is { } found ? new(found.Name, found.Level)
            : Credential.AreSame(hash, token) ? new(null, AccessLevel.Overrule)
            : Credential.AreSame(hash, readToken) ? new(null, AccessLevel.Read)
            : null;
    }

    /// <summary>Who makes a call that changes something. Ask once its body has come, as the token may have been revoked by then.</summary>
    public Caller Operator(HttpRequest request) => Identify(request) is { Level: >= AccessLevel.Operate } caller
        ? caller
        : throw new BadHttpRequestException("The token has just been revoked. Use another.", StatusCodes.Status401Unauthorized);

    /// <summary>Null if the call may go on. Any call but GET and HEAD needs the right to operate.</summary>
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

        var caller = Identify(request);
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
        {
            return !hasData || !settings.NeedsTokenToRead || caller is not null
                ? null
                : new(StatusCodes.Status401Unauthorized, $"Reading needs a token. {HowToSend}");
        }

        return caller switch
        {
            { Level: >= AccessLevel.Operate } => null,
            { Name: { } name } => new(StatusCodes.Status403Forbidden, $"The token of {name} only reads. Use one that may operate."),
            _ when TakesRequests => new(StatusCodes.Status401Unauthorized, $"A request needs a token that may operate. {HowToSend}"),
            _ => new(StatusCodes.Status403Forbidden, "The page is read-only. Set Web:Tokens or Web:Token to allow requests."),
        };
    }

    private static string? HashOf(Secret? secret, string name) => secret?.Reveal() switch
    {
        null => null,
        { Length: >= ShortestToken } text when !text.AsSpan().ContainsAnyExceptInRange('!', '~') => Credential.HashOf(text),
        _ => throw new InputException(
            $"Web:{name}: needs at least {ShortestToken} characters, of ASCII and without spaces; choose another"),
    };

    /// <summary>A proxy in front may pass on its own name as the origin and the daemon's address as the host.</summary>
    private bool IsOwn(string origin, HostString host) => Uri.TryCreate(origin, UriKind.Absolute, out var site)
        && (site.Authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase) || settings.Hosts.Split(' ').Contains(site.Host));
}

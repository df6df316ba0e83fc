using Microsoft.AspNetCore.Http;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Web;

namespace Ovend.Tests.Web;

/// <summary>No socket is opened here, so the settings may name any address.</summary>
public sealed class AuthorizationTests
{
    private const string Writes = "token-for-requests";
    private const string Reads = "token-for-the-wall";

    /// <summary>Of "abc", the first example of FIPS 180.</summary>
    private const string Hash = "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    private const string Kim = $$"""{"Name": "kim", "Level": "read", "Hash": "{{Hash}}"}""";
    private const string Local = """ "Url": "http://127.0.0.1:8080" """;
    private const string Shared =
        $$""" "Url": "http://0.0.0.0:8080", "Token": "{{Writes}}", "ReadToken": "{{Reads}}", "Hosts": "Ovens.test" """;

    [Theory]
    [InlineData(Local, "GET", null, null)]
    [InlineData(Local, "POST", null, 403)]
    [InlineData(Local, "POST", Writes, 403)]
    [InlineData($""" {Local}, "Token": "{Writes}" """, "GET", null, null)]
    [InlineData($""" {Local}, "Token": "{Writes}" """, "POST", null, 401)]
    [InlineData($""" {Local}, "ReadToken": "{Reads}" """, "GET", null, 401)]
    [InlineData(Shared, "GET", null, 401)]
    [InlineData(Shared, "GET", "token-for-nothing", 401)]
    [InlineData(Shared, "GET", Reads, null)]
    [InlineData(Shared, "GET", Writes, null)]
    [InlineData(Shared, "POST", Reads, 401)]
    [InlineData(Shared, "POST", Writes, null)]
    [InlineData($""" {Local}, "Tokens": [{Kim}] """, "GET", null, null)]
    [InlineData($""" {Local}, "Tokens": [{Kim}], "SignInToRead": true """, "GET", null, 401)]
    [InlineData($""" "Url": "http://0.0.0.0:8080", "Tokens": [{Kim}] """, "GET", null, 401)]
    [InlineData($""" "Url": "http://0.0.0.0:8080", "Tokens": [{Kim}] """, "GET", "abc", null)]
    [InlineData($""" {Shared}, "Tokens": [{Kim}] """, "GET", Hash, 401)]
    [InlineData($""" {Shared}, "Tokens": [{Kim}] """, "POST", "abc", 403)]
    [InlineData($""" {Shared}, "Tokens": [{Kim}] """, "POST", Writes, null)]
    public void A_token_allows_what_it_is_for(string web, string method, string? token, int? status) =>
        Assert.Equal(status, Of(web).Check(Call("localhost:8080", null, method, token), hasData: true)?.Status);

    [Theory]
    [InlineData(Local, "127.0.0.1:8080", "http://127.0.0.1:8080", null)]
    [InlineData(Local, "[::1]:8080", null, null)]
    [InlineData(Local, "other.test:8080", null, 421)]
    [InlineData(Local, "localhost:8080", "http://localhost:9090", 403)]
    [InlineData(Local, "localhost:8080", "null", 403)]
    [InlineData(Shared, "ovens.test:8080", "http://ovens.test:8080", null)]
    [InlineData(Shared, "127.0.0.1:8080", "https://ovens.test", null)]
    [InlineData(Shared, "ovens.test:8080", "http://other.test:8080", 403)]
    [InlineData(Shared, "other.test:8080", null, 421)]
    public void Host_and_origin_must_be_the_daemons_own(string web, string host, string? origin, int? status) =>
        Assert.Equal(status, Of(web).Check(Call(host, origin, "GET", null), hasData: false)?.Status);

    [Theory]
    [InlineData(""" "Url": "http://0.0.0.0:8080" """, "needs Web:ReadToken or Web:Token")]
    [InlineData(""" "Token": "secret" """, "Web:Token: needs at least 16 characters")]
    [InlineData($""" "Token": "{Writes}", "ReadToken": "{Writes}" """, "is the same as Web:Token")]
    [InlineData(""" "Hosts": "http://ovens.test" """, "Web:Hosts")]
    [InlineData(""" "SignInToRead": true """, "no token to sign in with")]
    [InlineData(""" "Tokens": [{"Name": "kim", "Level": "read", "Hash": "the-token-itself"}] """, "is not sha256: and 64 hex digits")]
    [InlineData($$""" "Tokens": [{"Name": "kim", "Hash": "{{Hash}}"}] """, "level is missing")]
    [InlineData($$""" "Tokens": [{"Name": "kim", "Level": "all", "Hash": "{{Hash}}"}] """, "use one of read, operate, overrule")]
    [InlineData($""" "Tokens": [{Kim}, {Kim}] """, "kim and kim have the same Hash")]
    [InlineData(""" "Url": "https://127.0.0.1" """, "Web:Tls:CertificateFile: is missing")]
    [InlineData(""" "Tls": {"CertificateFile": "page.pem"} """, "Web:Url: is plain http")]
    public void Unsafe_settings_stop_the_start(string web, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Of(web)).Message);

    private static Authorization Of(string web)
    {
        var settings = SettingsFile.Parse($$"""{"Web": { {{web}} } }""", "settings", Path.GetTempPath());
        return new(settings.Web, settings.Credentials);
    }

    private static HttpRequest Call(string host, string? origin, string method, string? token)
    {
        var request = new DefaultHttpContext().Request;
        (request.Host, request.Method) = (new(host), method);
        (request.Headers.Origin, request.Headers.Authorization) = (origin, token is null ? null : $"Bearer {token}");
        return request;
    }
}

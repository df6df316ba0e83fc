using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Ovend.Configuration;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.EndToEnd.Tests.Operation;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Web;

public sealed class AccessTests
{
    private readonly int port = Loopback.FreePort();

    internal static string Entry(string name, string level) =>
        $$"""{"Name": "{{name}}", "Level": "{{level}}", "Hash": "{{Credential.HashOf($"token-of-{name}")}}"}""";

    [Fact]
    public async Task A_named_token_does_what_its_level_allows_under_its_own_name_until_it_is_revoked()
    {
        await using var site = await Site.Open($$"""
            { "Dispatch": {"OnShortRun": "hold"}, "Web": {"Url": "http://127.0.0.1:{{port}}", "SignInToRead": true,
              "Tokens": [{{Entry("wall", "read")}}, {{Entry("tablet", "operate")}}]} }
            """);
        using HttpClient nobody = Client(null), wall = Client("token-of-wall"), tablet = Client("token-of-tablet");
        await site.Plant.Add(Job("A"));
        await site.Plant.RunBatch();
        await site.UntilState("A", "held");
        foreach (var path in (string[])["/api/status", "/api/events", "/metrics"])
        {
            Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.OK), (await Get(nobody, path), await Get(wall, path)));
        }

        Assert.Equal(HttpStatusCode.OK, await Get(nobody, "/healthz"));
        Assert.Contains("403 ", await Post(wall, "expedite", new { id = "A" }));
        Assert.Contains("200 ", await Post(tablet, "expedite", new { id = "A", by = "lee", signedInAs = "kim" }));
        Assert.Matches("422 .*may overrule", await Post(tablet, "complete", new { id = "A", by = "kim", mayOverrule = true }));
        await site.Plant.Ask("request/unexpedite", new { id = "A", by = "[signed in: kim]", signedInAs = "kim" });

        var printed = site.Own(new(Tools.Ovend, ["token", "kim", "--level", "overrule"], site.Folder));
        Assert.Equal(0, await printed.ExitStatus());
        var lines = printed.Output.Split('\n', StringSplitOptions.TrimEntries);
        using var kim = Client(lines[1]);
        using var events = new StreamReader(await wall.GetStreamAsync("/api/events"));
        site.Configure($$"""{"Web": {"Tokens": [{{lines[3]}}]} }""");
        Assert.Contains("\"reason\":null", await Post(tablet, "reload", new { id = "settings" }));
        await events.ReadToEndAsync().WaitAsync(Wait.Deadline);
        Assert.Equal(HttpStatusCode.Unauthorized, await Get(wall, "/api/status"));
        Assert.Contains("401 ", await Post(tablet, "expedite", new { id = "A" }));
        Assert.Contains("200 ", await Post(kim, "complete", new { id = "A", reason = "chart checked" }));

        string[] askers = ["tablet|lee", "|[signed in: kim]", "kim|kim"];
        var audited = site.Query("SELECT signed_in_as, asked_by FROM audit_history WHERE kind = 'job' AND asked_by NOT NULL ORDER BY id");
        Assert.Equal(askers, audited.Select(row => string.Join('|', row)));
        List<JsonNode> Asked() => site.Plant.Received("events").FindAll(change => change["by"] is not null);
        await site.Plant.Until(() => Asked().Exists(change => (string?)change["state"] == "completed"), "event");
        Assert.All(Asked(), change => Assert.Contains($"{change["signedInAs"]}|{change["by"]}", askers));
        var history = await site.Run("history", "--job", "A");
        Assert.Matches(@"\d\d +\[signed in: tablet\] job A expedited", history);
        Assert.Matches(@"\d\d +job A unexpedited", history);
        Assert.Equal(0, await site.Daemon!.Terminate());
        Assert.DoesNotContain(lines[1], site.Traces());
    }

    [Fact]
    public async Task The_page_is_served_over_HTTPS_and_a_bad_certificate_is_named_with_its_cure()
    {
        await using var site = new Site($$"""{"Web": {"Url": "https://127.0.0.1:{{port}}"} }""");
        var authority = new Authority(site.Folder, "ca");
        authority.Issue("other");
        site.Configure("""{"Web": {"Tls": {"CertificateFile": "other.pem", "KeyFile": "ca.pem"}}}""");
        Assert.Equal(2, await site.Launch().ExitStatus());
        Assert.Contains("holds no key of that certificate; name its PEM key in Web:Tls:KeyFile", site.Daemon!.Errors);

        authority.Issue("page", days: -1);
        site.Configure($$"""{"Web": {"Tls": {"CertificateFile": "page.pfx", "KeyPassword": "{{Authority.KeyPassword}}"} } }""");
        await site.Start();
        await site.Daemon.UntilLogged("page.pfx expired at");
        async Task<string> Health()
        {
            using var handler = new SocketsHttpHandler { UseProxy = false };
            handler.SslOptions.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { authority.Root },
                RevocationMode = X509RevocationMode.NoCheck,
            };
            using var http = new HttpClient(handler) { Timeout = Wait.Deadline };
            return await http.GetStringAsync($"https://127.0.0.1:{port}/healthz");
        }

        await Assert.ThrowsAsync<HttpRequestException>(Health);
        authority.Issue("page", forLoopback: false);
        await Assert.ThrowsAsync<HttpRequestException>(Health);
        await site.Daemon.UntilLogged("page.pfx is not for 127.0.0.1");
        authority.Issue("page");
        Assert.Equal("ok\n", await Health());
        File.Delete(Path.Combine(site.Folder, "page.pfx"));
        Assert.Equal("ok\n", await Health());
        await site.Daemon.UntilLogged("page.pfx does not exist");
    }

    private static async Task<HttpStatusCode> Get(HttpClient http, string path)
    {
        using var response = await http.GetAsync(path, HttpCompletionOption.ResponseHeadersRead);
        return response.StatusCode;
    }

    private static async Task<string> Post(HttpClient http, string action, object body)
    {
        using var response = await http.PostAsJsonAsync($"/api/requests/{action}", body);
        return $"{(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}";
    }

    private HttpClient Client(string? token) => new(new SocketsHttpHandler { UseProxy = false, ResponseDrainTimeout = TimeSpan.Zero })
    {
        BaseAddress = new($"http://127.0.0.1:{port}"),
        Timeout = Wait.Deadline,
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };
}

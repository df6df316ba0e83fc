using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Web;

public sealed class ApiTests : IDisposable
{
    private readonly int port = Loopback.FreePort();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Deadline };

    public ApiTests() => http.BaseAddress = new($"http://127.0.0.1:{port}");

    private string Settings => $$"""{"Web": {"Url": "{{http.BaseAddress}}"} }""";

    public void Dispose() => http.Dispose();

    [Fact]
    public async Task The_api_gives_the_commands_answers_in_pages_and_describes_itself()
    {
        await using var site = await Site.Open(Settings);
        await site.Plant.Add([.. Enumerable.Range(0, 7).Select(index => PlantClient.Job($"a/../{index}", 10, 30 + (20 * (index / 3))))]);
        var job = (await site.Plant.RunBatch()).Jobs()[0];
        await site.UntilState(job, "completed");
        await site.Plant.Until(() => site.Plant.Received("plan")[^1]["batches"]!.AsArray().Sum(batch => batch!.Jobs().Count) == 4, "plan");

        var history = JsonNode.Parse(await site.Run("history", "--job", job, "--format", "json"))!;
        var last = await Get($"/api/history?limit=4&job={Uri.EscapeDataString(job)}");
        var first = await Get($"/api/history?job={Uri.EscapeDataString(job)}&before={last["before"]}");
        Assert.Equal(Texts(history), Texts(first["items"]!).Concat(Texts(last["items"]!)));
        Assert.Null(first["before"]);
        var page = await Get("/api/jobs?offset=3&limit=2");
        Assert.Equal((4, 1), ((int)page["total"]!, page["items"]!.AsArray().Count));
        Assert.Single((await Get("/api/plan?limit=1"))["batches"]!.AsArray());
        Assert.Equal(3, (int)(await Get("/api/report"))["plant"]!["completedJobs"]!);
        Assert.Contains("limit", (string?)(await Get("/api/jobs?limit=5000", HttpStatusCode.BadRequest))["error"]);
        Assert.Contains("offset", (string?)(await Get("/api/jobs?offset=x", HttpStatusCode.BadRequest))["error"]);
        Assert.Contains("no job or batch", (string?)(await Get("/api/explanation?id=x", HttpStatusCode.NotFound))["error"]);
        var certificate = $"/api/certificate?id={Uri.EscapeDataString(job)}";
        Assert.Equal("completed", (string?)(await Get(certificate))["state"]);
        Assert.Contains("json nor html", (string?)(await Get($"{certificate}&format=csv", HttpStatusCode.BadRequest))["error"]);

        var paths = (await Get("/api/openapi.json"))["paths"]!.AsObject();
        var manual = await File.ReadAllTextAsync(Path.Combine(Tools.Repository, "docs", "web.md"));
        Assert.Equal(18, paths.Count);
        Assert.All(paths, path => Assert.Contains($"{path.Key}`", manual));

        var metrics = await http.GetStringAsync("/metrics");
        Assert.Contains("ovend_jobs{state=\"pending\"} 4\n", metrics);
        Assert.Contains("ovend_batches_ended_total{oven=\"oven-1\",state=\"completed\"} 1\n", metrics);
        Assert.All(metrics.Split('\n').Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal)), line =>
            Assert.Contains($"`{line.Split(' ')[2]}", manual));

        using var request = await http.PostAsJsonAsync("/api/requests/cancel", new { id = "a/../6" });
        Assert.Equal(HttpStatusCode.Forbidden, request.StatusCode);
        http.DefaultRequestHeaders.Host = "other.test";
        await Get("/api/status", HttpStatusCode.MisdirectedRequest);
        Assert.Equal(0, await site.Daemon!.Terminate());
    }

    [Fact]
    public async Task Downtime_is_added_or_replaced_and_the_same_request_twice_acts_twice()
    {
        const string Token = "token-for-requests";
        await using var site = await Site.Open($$"""{"Web": {"Url": "{{http.BaseAddress}}", "Token": "{{Token}}"} }""");
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        static string Day(int day) => $"2090-01-0{day}T00:00:00Z";
        async Task<JsonNode> Post(string action, object body)
        {
            using var response = await http.PostAsJsonAsync($"/api/requests/{action}", body);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        }

        await Post("downtime", new { id = "oven-1", windows = new[] { new { from = Day(1), to = Day(2) } } });
        Assert.DoesNotContain("dropped", await site.Run("request", "downtime", "oven-1", "--add", "--from", Day(3), "--to", Day(4)));
        Assert.EndsWith(
            $"  dropped: from {Day(1)} to {Day(2)}\n  dropped: from {Day(3)} to {Day(4)}\n",
            (await site.Run("request", "downtime", "oven-1", "--from", Day(5), "--to", Day(6))).ReplaceLineEndings("\n"));
        var cleared = await Post("downtime", new { id = "oven-1", windows = Array.Empty<object>() });
        Assert.Equal(Day(5), (string?)Assert.Single(cleared["dropped"]!.AsArray())!["from"]);

        foreach (var action in (string[])["pause", "unpause", "pause", "unpause"])
        {
            Assert.Equal("accepted", (string?)(await Post(action, new { id = "oven-1" }))["result"]);
        }

        Assert.Equal("own", (string?)(await Post("pause", new { id = "oven-1", requestId = "own" }))["requestId"]);
        Assert.Equal("duplicate", (string?)(await Post("pause", new { id = "oven-1", requestId = "own" }))["result"]);
    }

    [Fact]
    public async Task Health_follows_the_broker_link_and_the_database()
    {
        await using var site = new Site(Settings, mosquitto: true);
        site.Launch();
        await site.Plant.Until(() => Loopback.IsListening(port), "page");
        await UntilHealth(HttpStatusCode.ServiceUnavailable, "no link to the MQTT broker");
        await site.Broker!.Start();
        await UntilHealth(HttpStatusCode.OK, "ok");
        site.Broker.Dispose();
        await UntilHealth(HttpStatusCode.ServiceUnavailable, "no link to the MQTT broker");
        Assert.Contains("ovend_broker_connected 0", await http.GetStringAsync("/metrics"));
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open file be moved.");
        File.Move(site.DatabasePath, site.DatabasePath + ".moved");
        await UntilHealth(HttpStatusCode.ServiceUnavailable, "database cannot be read");
    }

    [Fact]
    public async Task A_port_that_is_taken_is_named_with_its_cure()
    {
        using var other = new System.Net.Sockets.TcpListener(IPAddress.Loopback, port);
        other.Start();
        await using var site = new Site(Settings);
        var daemon = site.Launch();
        Assert.Equal(1, await daemon.ExitStatus());
        Assert.Equal(
            $"ovend: The page cannot be served at {http.BaseAddress}: its port is taken by another program. "
            + "Change Web:Url, or set it to \"\" for no page.\n",
            daemon.Errors);
    }

    private static string[] Texts(JsonNode array) => [.. array.AsArray().Select(item => item!.ToJsonString())];

    private async Task<JsonNode> Get(string path, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await http.GetAsync(path);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(status == response.StatusCode, $"{response.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }

    private Task UntilHealth(HttpStatusCode status, string text) => Wait.Until(
        () =>
        {
            using var response = http.Send(new(HttpMethod.Get, "/healthz"));
            using var line = new StreamReader(response.Content.ReadAsStream());
            return response.StatusCode == status && line.ReadToEnd().Contains(text, StringComparison.Ordinal);
        },
        $"health '{text}'");
}

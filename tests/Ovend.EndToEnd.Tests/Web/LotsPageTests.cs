using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Ovend.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace Ovend.EndToEnd.Tests.Web;

public sealed class LotsPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string List = "Traveller;Cook;Due;Slots\n<img src=x>;48;2090-01-01;1\nknown;12;2090-01-01;1\nhuge;48;2090-01-01;9\n";

    private readonly string url = $"http://127.0.0.1:{Loopback.FreePort()}";
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Deadline };

    public void Dispose() => http.Dispose();

    [Fact]
    public async Task Lots_are_matched_previewed_and_confirmed_and_only_what_was_previewed_is_taken_once()
    {
        await using var site = await Site.Open($$"""
            {"Web": {"Url": "{{url}}", "Tokens": [{{AccessTests.Entry("wall", "read")}}, {{AccessTests.Entry("kim", "operate")}}]} }
            """);
        var page = await browser.Open($"{url}/lots.html#token=token-of-kim");
        await page.SetViewportSizeAsync(360, 740);
        var confirm = page.GetByRole(AriaRole.Button, new() { Name = "Confirm", Exact = true });
        await page.GetByText("Add one lot").ClickAsync();
        await page.Locator("[name=id]").FillAsync("known");
        await page.Locator("[name=duration]").FillAsync("10h");
        await page.Locator("[name=due]").FillAsync("2090-01-01T08:00");
        await page.Locator("[name=id]").PressAsync("Enter");
        await confirm.ClickAsync();
        await Expect(page.Locator("#preview")).ToContainTextAsync("Go to the ovens");

        await page.Locator("#file").SetInputFilesAsync(
            new FilePayload { Name = "week.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(List) });
        await page.GetByLabel("Traveller").SelectOptionAsync("id");
        await page.GetByLabel("Cook").SelectOptionAsync("duration");
        await Expect(page.Locator("#preview")).ToContainTextAsync("set “Unit of durations”");
        await page.Locator("[name=duration-unit]").SelectOptionAsync("hours");
        await Expect(page.Locator("#preview")).ToContainTextAsync("3 lots: 1 rejected, 1 changed, 1 new");
        await Expect(page.Locator(".changed").First).ToHaveTextAsync("10h 12h");
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Equal(["known"], site.JobStates().Keys);

        const string Rival = """[{"id": "known", "duration": "11h", "due": "2090-01-01T00:00Z"}]""";
        await Post("kim", Rival, $"confirm={(await Post("kim", Rival, ""))["confirm"]}");
        await confirm.ClickAsync();
        await Expect(page.Locator("#preview")).ToContainTextAsync("nothing was sent");
        await Expect(page.Locator(".changed").First).ToHaveTextAsync("11h 12h");
        Assert.Equal(["known"], site.JobStates().Keys);
        await confirm.ClickAsync();
        await site.UntilState("<img src=x>", "pending");
        await page.CloseAsync();
        Assert.Empty(browser.Faults);

        const string Lot = """[{"id": "b", "duration": "1h", "due": "2090-01-01T00:00Z"}]""";
        await Post("wall", Lot, "", HttpStatusCode.Forbidden);
        var confirmed = $"confirm={(await Post("kim", Lot, ""))["confirm"]}";
        await Post("kim", Lot.Replace("1h", "2h", StringComparison.Ordinal), confirmed, HttpStatusCode.Conflict);
        Assert.Equal("""{"accepted":1}""", (await Post("kim", Lot, confirmed))["counts"]!.ToJsonString());
        Assert.Equal("""{"duplicate":1}""", (await Post("kim", Lot, confirmed))["counts"]!.ToJsonString());
        Assert.Equal("kim", site.Query("SELECT asked_by FROM audit_history WHERE subject = 'b'").Single()[0]);
        Assert.Contains("is empty", (string?)(await Post("kim", "", $"name={Uri.EscapeDataString(site.SettingsPath)}"))["error"]);
    }

    private async Task<JsonNode> Post(string name, string body, string query, HttpStatusCode status = HttpStatusCode.OK)
    {
        http.DefaultRequestHeaders.Authorization = new("Bearer", $"token-of-{name}");
        using var content = new StringContent(body);
        using var response = await http.PostAsync($"{url}/api/lots?{query}", content);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(status == response.StatusCode, $"{response.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }
}

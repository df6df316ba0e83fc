using Microsoft.Playwright;
using Ovend.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Web;

public sealed class OperatorPageTests(Browser browser) : IClassFixture<Browser>
{
    private const string Markup = "<img src=x> &amp;";

    private const string TooSmallOrOutside = """
        [...document.querySelectorAll('#work :is(button, input)')]
          .filter(control => control.getBoundingClientRect().right > innerWidth || control.offsetHeight < 48)
          .map(control => control.outerHTML)
        """;

    private const string CountTones = """
        const start = OscillatorNode.prototype.start;
        OscillatorNode.prototype.start = function () { (window.tones ??= []).push(this.type); start.call(this); };
        0
        """;

    private readonly string url = $"http://127.0.0.1:{Loopback.FreePort()}";

    [Fact]
    public async Task A_manual_oven_is_run_from_a_tablet_and_no_tap_acts_twice()
    {
        await using var site = await Open("""{"Id": "oven-1", "Capacity": 3, "Manual": true, "Handling": "1h"}""");
        await site.Plant.Add(Job("a"), Job(Markup), Job("lost"));
        var page = await Visit("oven-1", 1024, 768);
        await Tap(page, "Empty");
        await Expect(page.Locator("#present")).ToContainTextAsync("0 of 3");

        await page.EvaluateAsync(CountTones);
        await Scan(page, "a", Markup, "other");
        await Expect(page.Locator("dialog.stop")).ToContainTextAsync("Do not load other");
        await Expect(Button(page, "I have put it aside")).ToBeEnabledAsync();
        await Button(page, "I have put it aside").FocusAsync();
        await Scan(page, "lost");
        Assert.Equal(["sine", "sine", "square", "square"], await page.EvaluateAsync<string[]>("tones"));
        await Tap(page, "I have put it aside");
        await Expect(page.Locator("#present")).ToContainTextAsync("2 of 3");
        await page.PdfAsync();
        await Expect(page.Locator("#sheet td bdi")).ToHaveCountAsync(3);
        await Expect(page.Locator("main img, #sheet img")).ToHaveCountAsync(0);
        await AssertFits(page);

        await Tap(page, "Loaded", "Load without them");
        await Expect(page.Locator("#present")).ToContainTextAsync("No time counts yet");

        // The daemon gets the report, and its answer is lost.
        await page.RouteAsync("**/oven-1/status", LoseAnswer, new() { Times = 1 });
        await Tap(page, "At temperature: start the time");
        await Expect(page.Locator("#outcome")).ToContainTextAsync("not confirmed yet");
        await Expect(page.Locator("#outcome")).ToContainTextAsync("already recorded");
        await Tap(page, "Done");
        await Expect(page.Locator("#question")).ToContainTextAsync("Too early");
        await Expect(Button(page, "Done all the same")).ToBeEnabledAsync();
        await Button(page, "Done all the same").DblClickAsync();
        await Expect(page.Locator("#present [data-certificate]")).ToHaveCountAsync(2);

        Assert.Equal(new Dictionary<string, string> { ["a"] = "completed", [Markup] = "completed", ["lost"] = "held" }, site.JobStates());
        Assert.Equal(
            ["idle accepted 0", "loading accepted 1", "running accepted 1", "running duplicate 1", "done accepted 1"],
            site.Query("""
                SELECT (payload ->> 'state') || ' ' || result || ' ' || (payload ->> 'batchId' NOT NULL)
                FROM audit_messages WHERE topic = 'web:ovens/oven-1/status' ORDER BY id
                """).Select(row => row[0]));
        await site.Crash();
        await Expect(page.Locator("#banner")).ToContainTextAsync("No contact with the daemon");
        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task On_a_phone_people_choose_the_lots_of_an_advised_oven_and_only_watch_one_with_a_controller()
    {
        await using var site = await Open("""
            {"Id": "oven-1", "Capacity": 3}, {"Id": "own", "Capacity": 2, "Manual": true, "Advise": true}
            """);
        await site.Plant.Add(Job("a"), Job("b"), Job("c"));
        var page = await Visit("own", 360, 740);
        await Tap(page, "Empty");
        await Expect(page.Locator("#present")).ToContainTextAsync("Scan what you load");
        await Scan(page, "c", "a", "b");
        await Expect(page.Locator("dialog.stop")).ToContainTextAsync("the capacity of own is 2");
        await Tap(page, "I have put it aside");
        await AssertFits(page);
        await Tap(page, "Loaded: start the time");
        await site.UntilState("c", "running");
        Assert.Equal(new Dictionary<string, string> { ["a"] = "running", ["b"] = "pending", ["c"] = "running" }, site.JobStates());

        await site.Plant.NextBatch();
        await page.GotoAsync($"{url}/operator.html");
        await page.GetByRole(AriaRole.Link, new() { Name = "oven-1" }).ClickAsync();
        await page.Locator("#present [data-lot=b]").ClickAsync();
        await Expect(page.Locator("#present")).ToContainTextAsync("1 of 1");
        await Expect(page.Locator("[data-action]")).ToHaveCountAsync(0);
        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    private static ILocator Button(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private static async Task Tap(IPage page, params string[] names)
    {
        foreach (var name in names)
        {
            await Button(page, name).ClickAsync();
        }
    }

    private static Task Scan(IPage page, params string[] lots) => page.Keyboard.TypeAsync(string.Concat(lots.Select(lot => $"{lot}\n")));

    private static async Task AssertFits(IPage page) => Assert.Empty(await page.EvaluateAsync<string[]>(TooSmallOrOutside));

    private static async Task LoseAnswer(IRoute route)
    {
        await route.FetchAsync();
        await route.AbortAsync();
    }

    private Task<Site> Open(string ovens) =>
        Site.Open($$"""{"Web": {"Url": "{{url}}", "Tokens": [{{AccessTests.Entry("tablet", "operate")}}]}, "Ovens": [{{ovens}}]}""");

    private async Task<IPage> Visit(string oven, int width, int height)
    {
        var page = await browser.Open($"{url}/operator.html?oven={oven}#token=token-of-tablet");
        await page.SetViewportSizeAsync(width, height);
        return page;
    }
}

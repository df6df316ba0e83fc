using Microsoft.Playwright;
using Ovend.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Web;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    private const string Markup = "<img src=x>&amp;\"'";
    private const string Token = "token-for-requests";
    private const string ReadToken = "token-for-the-wall";

    private const string ControlsOutsideTheirPanel = """
        [...document.querySelectorAll(':is(#top, .panel) :is(button:not(.bar), input)')]
          .filter(control => control.getBoundingClientRect().right
            > Math.min(innerWidth, control.closest('#top, .panel').getBoundingClientRect().right))
          .map(control => control.outerHTML)
        """;

    private readonly string url = $"http://127.0.0.1:{Loopback.FreePort()}";

    [Fact]
    public async Task The_page_follows_the_plant_explains_looks_back_and_says_when_it_is_lost()
    {
        await using var site = await Site.Open($$"""{"Web": {"Url": "{{url}}"}, "Input": {"TimeZone": "UTC"} }""");
        var page = await browser.Open(url);
        await Expect(page.Locator("#queue")).ToContainTextAsync("No job is waiting");
        await Expect(page.Locator("#clock")).ToContainTextAsync("Live");

        await site.Plant.Add(Job("late", 10, 5), Job("b", 10, 12), Job("c", 10, 12), Job(Markup, 20, 90));
        var batch = await site.Plant.NextBatch();
        await site.Plant.Status("running", batch);
        await Expect(page.Locator("#plot .bar.running.has-late")).ToContainTextAsync("▲late");
        await Expect(page.Locator("#plot .now")).ToHaveCountAsync(1);
        await Expect(page.Locator(".oven .inside")).ToContainTextAsync("9h 59m left");
        await Expect(page.Locator(".oven .next .chip")).ToHaveTextAsync(Markup);
        await Expect(page.Locator("#alarms")).ToContainTextAsync("cannot be on time5h late");

        await page.Keyboard.PressAsync("/");
        await page.Keyboard.TypeAsync("<img");
        await Expect(page.Locator("#queue tbody tr")).ToHaveCountAsync(1);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#details .summary")).ToContainTextAsync($"{Markup} is planned for oven-1");
        await Expect(page.Locator("#details .history")).ToContainTextAsync("accepted");
        await Expect(page.Locator("[data-request]")).ToHaveCountAsync(0);
        await Expect(page.Locator("#top")).ToContainTextAsync("Read-only: set Web:Token");
        await Expect(page.Locator("#details .read-only")).ToContainTextAsync("set Web:Token");
        await Expect(page.Locator("main img, #details img")).ToHaveCountAsync(0);
        await page.Keyboard.PressAsync("Escape");
        await page.Locator("#plot .bar.running").PressAsync("Enter");
        await Expect(page.Locator("#details .summary")).ToContainTextAsync($"Batch {batch["batchId"]} was commanded");
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("#plot .bar.running")).ToBeFocusedAsync();

        await page.Locator("#slider").PressAsync("Home");
        await Expect(page.Locator("#banner")).ToContainTextAsync("As it stood");
        await Expect(page.Locator("#plot .bar")).ToHaveCountAsync(0);
        await page.Locator("#live").ClickAsync();
        await Expect(page.Locator("#plot .bar")).ToHaveCountAsync(2);

        await site.Crash();
        await Expect(page.Locator("#banner")).ToContainTextAsync("Lost contact with the daemon");
        await site.Start();
        await site.Plant.Status("rejected", batch);
        await Expect(page.Locator("#banner")).ToBeEmptyAsync();
        await Expect(page.Locator("#alarms")).ToContainTextAsync("no-outcome");
        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task An_oven_shows_its_temperature_and_curve_and_a_finished_lot_its_certificate_behind_a_token()
    {
        await using var site = await Site.Open($$"""
            {"Web": {"Url": "{{url}}", "ReadToken": "{{ReadToken}}", "SignInToRead": true},
             "Families": [{"Id": "hot", "MinTemperature": 125, "MaxTemperature": 133}]}
            """);
        await site.Plant.Add(new { id = Markup, duration = "10h", due = "2090-01-01T00:00:00Z", family = "hot" });
        var batch = await site.Plant.NextBatch();
        await site.Plant.Status("running", batch);
        await site.Plant.Send("ovens/oven-1/reading", new { temperature = 119.5 });
        var page = await browser.Open($"{url}/#token={ReadToken}");

        await Expect(page.Locator(".oven .temperature")).ToContainTextAsync("119.5 °C, below (125 to 133)");
        await Expect(page.Locator(".oven .temperature")).ToContainTextAsync("of 10h counted");
        await page.Locator(".oven h2 button").ClickAsync();
        await Expect(page.Locator("#details svg path")).ToHaveCountAsync(1);
        await page.Keyboard.PressAsync("Escape");

        await site.Plant.Status("done", batch);
        await site.UntilState(Markup, "completed");
        await page.Locator("#search").FillAsync(Markup);
        var tab = await page.RunAndWaitForPopupAsync(() => page.Locator("#queue [data-certificate]").ClickAsync());
        await Expect(tab.Locator("h1")).ToHaveTextAsync($"Burn-in certificate of {Markup}");
        await Expect(tab.Locator("dl").First).ToHaveCSSAsync("display", "grid");
        await page.Context.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task With_the_token_a_request_reaches_the_audit_and_a_long_queue_is_paged()
    {
        await using var site = await Site.Open($$"""{"Web": {"Url": "{{url}}", "Token": "{{Token}}", "ReadToken": "{{ReadToken}}"} }""");
        await site.Plant.Add([.. Enumerable.Range(0, 250).Select(index => Job($"lot-{index}", 10, 1000 + (10 * index)))]);
        var page = await browser.Open(url);
        await SignIn(page, "token-for-nothing");
        await Expect(page.Locator("#token-error")).ToHaveTextAsync("That is not the token.");
        await SignIn(page, ReadToken);
        await page.GetByLabel("Next page").ClickAsync();
        await Expect(page.Locator("#pager")).ToContainTextAsync("101 to 200 of 250");

        await Expect(page.Locator("#top")).ToContainTextAsync("Read-only: sign in");
        await page.Locator("#sign-in").ClickAsync();
        await SignIn(page, Token);
        await Expect(page.Locator("#sign-in")).ToHaveTextAsync("Sign out");
        await page.Locator("#search").FillAsync("LOT-249");
        await page.Locator("#queue [data-id='lot-249']").ClickAsync();
        await page.Locator("[data-request=hold]").ClickAsync();
        await page.GetByLabel("Your name").FillAsync("kim");
        await page.GetByLabel("Reason").FillAsync(Markup);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#details .history")).ToContainTextAsync($"held: request by kim: {Markup}");
        string?[] audited = ["kim", Markup, "web:request/hold"];
        Assert.Equal(audited, site.Query("""
            SELECT asked_by, entry.reason, topic
            FROM audit_history AS entry JOIN audit_messages ON audit_messages.id = message_id WHERE state = 'held'
            """).Single());

        foreach (var action in (string[])["expedite", "unexpedite"])
        {
            await page.Locator($"[data-request={action}]").ClickAsync();
            await page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
            await Expect(page.Locator("#details .history")).ToContainTextAsync($"{action}d by kim");
        }

        await page.Keyboard.PressAsync("Escape");
        foreach (var width in (int[])[320, 390, 600])
        {
            await page.SetViewportSizeAsync(width, 800);
            Assert.Empty(await page.EvaluateAsync<string[]>(ControlsOutsideTheirPanel));
        }

        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_planner_sees_what_a_pin_costs_pins_and_unpins_and_changes_the_stock()
    {
        await using var site = await Site.Open($$"""
            {"Web": {"Url": "{{url}}", "Token": "{{Token}}"}, "Boards": [{"Id": "QFP", "Count": 4}] }
            """);
        await site.Plant.Add(Job("inside", 10, 11));
        await site.Plant.Status("running", await site.Plant.NextBatch());
        await site.Plant.Add(Job("urgent", 10, 21), Job("long", 30, 90), Job("x", 30, 90), Job("y", 30, 90));
        var page = await browser.Open($"{url}/#token={Token}");
        var confirm = page.GetByRole(AriaRole.Button, new() { Name = "Confirm" });

        await Expect(page.Locator("#counts")).ToContainTextAsync("4 pending");
        await Expect(page.Locator(".oven .next .chip")).ToHaveTextAsync(["urgent"]);
        await page.Locator(".oven [data-request=pin]").ClickAsync();
        foreach (var id in (string[])["long", "x", "y"])
        {
            await page.Locator($".choices [value={id}]").CheckAsync();
        }

        await Expect(page.Locator(".cost")).ToContainTextAsync("slots");
        await Expect(confirm).ToBeDisabledAsync();
        await page.Locator(".choices [value=urgent]").UncheckAsync();
        await Expect(page.Locator(".cost")).ToContainTextAsync("1 of them would become late");
        await page.GetByLabel("Your name").FillAsync("kim");
        await confirm.ClickAsync();
        await Expect(page.Locator("#plot .bar:has(.pin)")).ToContainTextAsync("long");
        await page.Locator("[data-request=unpin]").ClickAsync();
        await confirm.ClickAsync();
        await Expect(page.Locator("#plot .pin")).ToHaveCountAsync(0);

        await page.Locator("[data-request=boards]").ClickAsync();
        await page.GetByLabel("Boards in stock").FillAsync("2");
        await confirm.ClickAsync();
        await Expect(page.Locator("#boards")).ToContainTextAsync("0 of 2 in use");
        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task The_page_says_who_is_signed_in_and_offers_only_what_their_token_allows()
    {
        await using var site = await Site.Open($$"""
            { "Dispatch": {"OnShortRun": "hold"}, "Web": {"Url": "{{url}}", "Tokens": [
                {{AccessTests.Entry("wall", "read")}}, {{AccessTests.Entry("tablet", "operate")}}, {{AccessTests.Entry("kim", "overrule")}}
            ]} }
            """);
        await site.Plant.Add(Job("short"));
        await site.Plant.RunBatch();
        await site.UntilState("short", "held");
        var page = await browser.Open(url);
        async Task SignInAs(string name, string shown, params string[] buttons)
        {
            await page.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
            await SignIn(page, $"token-of-{name}");
            await Expect(page.Locator("#signed-in")).ToHaveTextAsync(shown);
            await page.Locator("#queue [data-id=short]").ClickAsync();
            await Expect(page.Locator("#details .history")).ToContainTextAsync("short-run");
            await Expect(page.Locator("#details [data-request]")).ToHaveTextAsync(buttons);
        }

        await SignInAs("wall", "Signed in as wall");
        await page.Keyboard.PressAsync("Escape");
        await SignInAs("tablet", "Signed in as tablet, may operate", "Expedite");
        await page.Keyboard.PressAsync("Escape");
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await Expect(page.Locator("#signed-in")).ToHaveTextAsync("Signed in as wall");
        await SignInAs("kim", "Signed in as kim, may overrule", "Resume", "Requeue", "Complete", "Expedite", "Cancel");
        await page.Locator("[data-request=complete]").ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
        await Expect(page.Locator("#details .history")).ToContainTextAsync("completed on request signed in: kim");
        await page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    private static async Task SignIn(IPage page, string token)
    {
        await page.Locator("#token input").FillAsync(token);
        await page.Locator("#token input").PressAsync("Enter");
    }
}

using System.Text.Json.Nodes;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary><c>ovend submit</c> and <c>ovend request</c>.</summary>
public sealed class SendingTests
{
    [Fact]
    public async Task Each_row_gets_its_receipt_and_requests_act_once_under_the_askers_name()
    {
        await using var site = await Site.Open("""{ "Input": { "TimeZone": "UTC" } }""");
        var list = site.Write("jobs.csv", """
            Lot ID;Duration (h);Due;Size;Customer
            007;1,5;2099-03-01 08:00;1;Acme
            008;soon;2099-03-01 08:00;1;
            009;4;2099-03-01 08:00;9;
            010;4;;1;
            """);
        var (status, output, _) = await Run(site, "submit", list, "--format", "json");
        var receipts = JsonNode.Parse(output)!.AsArray();
        Assert.Equal(3, status);
        Assert.Equal(
            ["row 2 007 accepted", "row 3 008 rejected", "row 4 009 rejected", "row 5 010 rejected"],
            receipts.Select(receipt => $"{receipt!["place"]} {receipt["id"]} {receipt["result"]}"));
        Assert.StartsWith("due is missing", (string?)receipts[3]!["reason"]);
        Assert.Contains("4 jobs: 1 duplicate, 3 rejected", (await Run(site, "submit", list)).Output);

        string[] hold = ["request", "hold", "007", "--by", "qa", "--reason", "a bent pin", "--request-id", "r1"];
        Assert.Equal((0, "hold 007: accepted\n", ""), await Run(site, hold));
        Assert.Equal((0, "hold 007: duplicate\n", ""), await Run(site, hold));
        await site.Plant.Until(
            () => site.Plant.Received("events").Exists(change => $"{change["by"]}: {change["reason"]}" == "qa: a bent pin"), "event");
        (status, output, _) = await Run(site, "request", "hold", "007", "--format", "json");
        Assert.Equal((3, "rejected"), (status, (string?)JsonNode.Parse(output)!["result"]));
        Assert.NotNull(JsonNode.Parse(output)!["requestId"]);

        await Run(site, "request", "downtime", "oven-1", "--from", "2020-01-01 00:00", "--to", "2090-01-01T01:00+01:00");
        await site.Plant.Ask("request/resume", new { id = "007" });
        await site.Plant.Until(
            () => (string?)site.Plant.Received("ovens/oven-1/next").LastOrDefault()?["start"] == "2090-01-01T00:00:00Z", "delay");
    }

    [Fact]
    public async Task An_update_names_what_it_changed_and_a_family_like_that_of_a_waiting_job_draws_a_warning()
    {
        await using var site = await Site.Open("""{ "Input": { "TimeZone": "UTC" } }""");
        await site.Plant.Ask(
            "jobs", new { id = "A", duration = "1h", due = "2099-03-01", release = "2099-01-01", size = 2, family = "125C" });
        var (status, output, errors) = await Run(site, "submit", site.Write("jobs.csv", """
            id,duration,due,release,size,family
            A,1h,2099-03-01,2099-01-01,1,
            B,1h,2099-03-01,2099-01-01,1,125c
            """));
        Assert.Equal(0, status);
        Assert.Matches(@"A +updated +changed: size\b", output);
        Assert.Contains("the families '125C', '125c' are kept apart", errors);
    }

    [Fact]
    public async Task A_lot_that_is_split_is_answered_with_its_parts()
    {
        await using var site = await Site.Open("""{ "Boards": [{ "Id": "QFP", "Count": 3, "Sockets": 50 }] }""");
        var (status, output, _) = await Run(site, "submit", site.Write("jobs.csv", """
            id,duration,due,board,qty,split
            A,1h,2099-03-01T00:00Z,QFP,300,yes
            B,1h,2099-03-01T00:00Z,QFP,many,
            """));
        Assert.Equal(3, status);
        Assert.Matches("A +accepted +parts: A/1, A/2", output);
        Assert.Matches("B +rejected +quantity: 'many'", output);
    }

    [Fact]
    public async Task A_list_past_the_message_limit_and_the_brokers_queue_goes_in_parts_and_none_goes_to_an_absent_daemon()
    {
        await using var site = new Site(mosquitto: true);
        site.Broker!.Settings = "allow_anonymous true\n";
        var rows = Enumerable.Range(0, 1500)
            .Select(index => $"L{index},4h,2099-01-01T00:00Z,{new string('x', index < 300 ? 15_000 : 1)}\n");
        var list = site.Write("jobs.csv", $"id,duration,due,note\n{string.Concat(rows)}");
        async Task Fails(string complaint, params string[] arguments)
        {
            var (status, output, errors) = await Run(site, arguments);
            Assert.Equal((1, ""), (status, output));
            Assert.Matches($"{complaint}.*Nothing was sent", errors);
        }

        await Fails("No link to the broker", "request", "pause", "oven-1");
        await site.Broker.Start();
        var daemon = site.Launch();
        await daemon.UntilLogged("Online at");
        Assert.StartsWith("1500 jobs: 1500 accepted", await site.Run("submit", list, "--timeout", "1m"));
        Assert.Equal(1500, site.JobStates().Count);

        await daemon.Terminate();
        await Fails("(is offline|No daemon answers)", "request", "pause", "oven-1", "--timeout", "0.3s");
    }

    [Fact]
    public async Task A_daemon_that_goes_away_midway_leaves_what_was_sent_unanswered()
    {
        await using var site = new Site(mosquitto: true);
        await site.Broker!.Start();
        await site.Plant.Connect(site.Port);
        await site.Plant.Send("availability", "online", retain: true);
        var rows = Enumerable.Range(0, 401).Select(index => $"L{index},4h\n");
        var submit = site.Spawn("submit", site.Write("jobs.csv", $"id,duration\n{string.Concat(rows)}"), "--timeout", "1m");

        await site.Plant.Until(() => site.Plant.Texts("jobs").Count > 0, "jobs");
        await site.Plant.Send("receipts", "not a receipt");
        await site.Plant.Send("receipts", new { id = "L0", result = "rejected", requestId = "another sender's" });
        await site.Plant.Send("receipts", new { id = "L0", result = "accepted" });
        await site.Plant.Send("availability", "offline");
        Assert.Equal(1, await submit.ExitStatus());
        Assert.Equal("401 jobs: 1 accepted, 399 unanswered, 1 not-sent\n", submit.Output);
        Assert.Contains("The daemon went offline", submit.Errors);
    }

    [Theory]
    [InlineData("melt x", "ACTION: 'melt' is unknown")]
    [InlineData("downtime oven-1", "either windows")]
    [InlineData("hold x --clear", "only for downtime")]
    [InlineData("unexpedite x --add", "only for downtime")]
    [InlineData("downtime oven-1 --add --clear", "give one of them")]
    [InlineData("downtime oven-1 --from 2027-01-02T00:00Z --to 2027-01-01T00:00Z", "not after")]
    public async Task A_bad_request_is_refused_before_any_connection(string words, string complaint)
    {
        await using var site = new Site();
        var (status, _, errors) = await Run(site, ["request", .. words.Split(' ')]);
        Assert.Equal(2, status);
        Assert.Contains(complaint, errors);
    }

    private static async Task<(int Status, string Output, string Errors)> Run(Site site, params string[] arguments)
    {
        var command = site.Spawn(arguments.Contains("--timeout") ? arguments : [.. arguments, "--timeout", "1m"]);
        return (await command.ExitStatus(), command.Output, command.Errors);
    }
}

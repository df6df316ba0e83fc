using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary>Pins, stocks of boards and new settings, given to a running daemon.</summary>
public sealed class PlantChangeTests
{
    private const string Due = "2099-01-01T00:00Z";

    [Fact]
    public async Task A_pin_and_a_stock_survive_a_crash_and_are_in_the_journal()
    {
        await using var site = await Site.Open("""{ "Boards": [{ "Id": "QFP", "Count": 2 }] }""");
        Assert.Equal("boards QFP: accepted\n", await site.Run("boards", "QFP", "3"));
        await site.Plant.Add(
            PlantClient.Job("urgent", dueInHours: 25),
            new { id = "chosen", duration = "24h", due = Due, board = "QFP", size = 3, temperature = 125.5 });
        await site.Plant.Until(() => site.Plant.Received("ovens/oven-1/next").Exists(next => next.Jobs() is ["urgent"]), "plan");
        Assert.Matches(
            "(?s)^The batch would go into oven-1 at .*urgent.*pin oven-1: accepted\n$", await site.Run("pin", "oven-1", "chosen"));

        await site.Crash();
        await site.Start();
        var batch = await site.Plant.NextBatch();
        Assert.Equal(["chosen"], batch.Jobs());
        Assert.Equal(125.5m, (decimal?)batch["temperature"]);
        await site.Run("replay");
    }

    [Fact]
    public async Task The_settings_are_read_again_on_a_signal_and_on_request()
    {
        await using var site = await Site.Open();
        site.Configure("""{ "Ovens": [{ "Id": "oven-1", "Capacity": 0 }] }""");
        site.Daemon!.HangUp();
        await site.Plant.UntilAlarm("settings-refused");
        await site.Plant.Until(() => site.Plant.Received("receipts").Count == 1, "receipt");
        var receipt = (await site.Plant.Ask("request/reload", "{}"))[0];
        Assert.Matches("(?i)^rejected .*capacity", $"{receipt["result"]} {receipt["reason"]}");

        site.Configure("""
            {
              "Ovens": [{ "Id": "oven-1", "Capacity": 9 }],
              "Boards": [{ "Id": "QFP", "Count": 9, "Sockets": 10 }],
              "Dispatch": { "Settle": "3s" }
            }
            """);
        Assert.Matches(@"^reload settings: accepted\. .* restart: Dispatch:Settle\.\n$", await site.Run("reload"));
        await site.Daemon.UntilLogged("restart: Dispatch:Settle");
        await site.Plant.Add(new { id = "A", duration = "24h", due = Due, board = "QFP", quantity = 85 });
        Assert.Equal("9", site.Query("SELECT size FROM audit_jobs")[0][0]);
        await site.Plant.Until(() => site.Plant.AlarmCodes() is [], "end of the alarm");
    }
}

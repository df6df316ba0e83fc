using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests;

/// <summary>What a crash of the daemon must not change.</summary>
public sealed class RestartTests
{
    [Fact]
    public async Task A_puback_and_a_command_both_outlast_a_crash()
    {
        await using var site = await Site.Open();
        await site.Plant.Add(Job("A"), Job("B"));
        var batch = await site.Plant.NextBatch();
        await site.Plant.Send("jobs", Job("only a PUBACK"));

        await site.Crash();
        await site.Start();

        Assert.Equal("pending", site.JobStates()["only a PUBACK"]);
        var repeats = site.Plant.Received("ovens/oven-1/command").Count;
        await site.Plant.Status("idle");
        await site.Plant.Until(() => site.Plant.Received("ovens/oven-1/command").Count > repeats, "repeat");
        Assert.Equal((string?)batch["batchId"], (string?)Assert.Single(site.Plant.Batches())["batchId"]);
        Assert.Equal(["A", "B"], site.Plant.Received("ovens/oven-1/command")[^1].Jobs());
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task The_backlog_is_worked_off_before_online_and_nothing_old_in_it_acts(string protocol)
    {
        await using var site = await Site.Open($$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""", mosquitto: true);
        var plant = site.Plant;
        await plant.Add(Job("A"));
        await plant.Ask("request/hold", new { id = "A" }, retain: true);
        await plant.Ask("request/resume", new { id = "A" });
        await site.Crash();
        await plant.Send("ovens/oven-1/status", "idle", retain: true);
        await Task.WhenAll(Enumerable.Range(0, 50).Select(number => plant.Send("jobs", Job($"L{number}"))));

        await site.Start();

        Assert.Equal(51, site.JobStates().Values.Count(state => state == "pending"));
        var polls = plant.Received("ovens/oven-1/poll").Count;
        await plant.Until(() => plant.Received("ovens/oven-1/poll").Count >= polls + 2, "two more polls");
        Assert.Empty(plant.Batches());
        await plant.Send("ovens/oven-1/status", "idle", retain: true);
        await plant.Until(() => plant.Batches().Count == 1, "command on a fresh idle, whatever its retain flag");
    }
}

using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>The runbook's way of restoring a backup, step by step.</summary>
public sealed class RestoreTests
{
    [Fact]
    public async Task No_lot_that_was_burnt_after_the_backup_is_burnt_again()
    {
        await using var site = await Site.Open("""{ "Ovens": [{ "Id": "oven-1", "Capacity": 1 }] }""", mosquitto: true);
        var plant = site.Plant;
        await plant.Add(Job("running", 1, 10), Job("burnt since", 1, 20), Job("waiting", 1, 30));
        var first = await plant.NextBatch();
        await plant.Status("running", first);
        await site.UntilState("running", "running");
        await site.Run("backup", "backup.db");
        await plant.Status("done", first);
        await plant.RunBatch();
        await plant.Ask("request/unpause", new { id = "oven-1" }, retain: true);
        await site.UntilState("burnt since", "completed");
        Assert.Equal(1, await site.Spawn("restore", "backup.db").ExitStatus());
        await site.Crash();
        var lastEventId = plant.Received("events").Max(change => (long)change["eventId"]!);

        Assert.Contains($"oven-1 had batch {first["batchId"]} (running)", await site.Run("restore", "backup.db"));
        await site.Start();
        await plant.UntilAlarm("restored");
        await plant.Status("idle");
        await plant.UntilAlarm("no-outcome");
        Assert.Equal(2, plant.Batches().Count);

        await plant.Ask("request/complete", new { id = "running" });
        await plant.Ask("request/hold", new { id = "burnt since" });
        await plant.Ask("request/complete", new { id = "burnt since" });
        await plant.Ask("request/unpause", new { id = "oven-1", requestId = "after the restore" });
        await plant.Ask("request/acknowledge", new { id = "database" });
        await plant.Until(() => plant.Batches().Count == 3 && plant.AlarmCodes().Count == 0, "next batch, and no alarm");

        Assert.Equal(["running", "burnt since", "waiting"], plant.Batches().SelectMany(batch => batch.Jobs()));
        Assert.True((long)plant.Received("events").First(change => (string?)change["state"] == "held")["eventId"]! > lastEventId);
        Assert.Single(Directory.GetFiles(site.Folder, "ovend.db.replaced-*-wal"));
        await site.Run("replay");
    }

    [Fact]
    public async Task A_file_that_is_no_backup_replaces_nothing()
    {
        await using var site = new Site();
        await File.WriteAllTextAsync(site.DatabasePath, "what was there");

        var restore = site.Spawn("restore", site.SettingsPath);

        Assert.Equal(1, await restore.ExitStatus());
        Assert.Contains("settings.json is corrupt or not a database", restore.Errors);
        Assert.Equal("what was there", await File.ReadAllTextAsync(site.DatabasePath));
    }
}

using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests;

/// <summary>The daemon as a process, from a job's arrival to its row in the audit.</summary>
public sealed class DaemonTests
{
    [Theory]
    [InlineData(false, "5")]
    [InlineData(true, "5")]
    [InlineData(true, "3.1.1")]
    public async Task The_papers_example_runs_to_its_end_and_is_all_in_the_audit(bool mosquitto, string protocol)
    {
        var settings = $$"""{ "Mqtt": { "Protocol": "{{protocol}}" }, "Dispatch": { "Settle": "1s" } }""";
        await using var site = await Site.Open(settings, mosquitto);
        var plant = site.Plant;
        await plant.Add(Job("1", 1, 5), Job("2", 4, 10), Job("3", 8, 16), Job("4", 7, 16), Job("5", 7, 7));
        await plant.Until(() => plant.Received("plan").Exists(plan => (bool)plan["optimal"]! && (decimal)plan["value"]! > 0), "plan");
        await plant.Until(() => plant.Received("ovens/oven-1/next").LastOrDefault()?.Jobs() is ["1"], "batch to stage");

        var first = await plant.RunBatch();
        Assert.Equal(["1"], first.Jobs());
        Assert.Equal(3600, (int)first["durationSeconds"]!);
        Assert.True((DateTimeOffset)first["expiresAt"]! > DateTimeOffset.UtcNow.AddMinutes(-1));
        while (plant.Batches().Sum(batch => batch.Jobs().Count) < 5)
        {
            await plant.RunBatch();
        }

        await plant.Until(() => plant.Received("events").Count(change => (string?)change["state"] == "completed") == 5, "five completions");
        Assert.Equal(
            ["pending", "commanded", "running", "completed"],
            plant.Received("events").Where(change => (string?)change["id"] == "1").Select(change => (string?)change["state"]));
        Assert.Equal(["completed"], site.JobStates().Values.Distinct());
        Assert.Equal(5, site.Query("SELECT * FROM audit_batch_jobs JOIN audit_batches ON id = batch_id WHERE state = 'completed'").Count);
        Assert.Equal(
            ["oven-1", "1", "3600"],
            site.Query($"""
                SELECT oven, position, unixepoch(ends_at) - unixepoch(starts_at) FROM audit_plan_jobs
                WHERE plan_id = {first["planId"]} AND job_id = '1'
                """).Single());
        Assert.Equal(["accepted"], site.Query("SELECT result FROM audit_messages WHERE topic = 'ovend/jobs'").Single());
    }

    [Fact]
    public async Task Bad_messages_get_a_receipt_are_kept_and_stall_nothing()
    {
        await using var site = await Site.Open(mosquitto: true);
        object[] bad = ["{", "[[]]", "\"text\"", """{"id": "x"}""", new byte[] { 0xFF, 0xFE, 0x7B }];

        // More than Mosquitto lets go unacknowledged.
        foreach (var payload in Enumerable.Repeat(bad, 5).SelectMany(payloads => payloads))
        {
            var receipt = (await site.Plant.Ask("jobs", payload))[0];
            Assert.Equal("rejected", (string?)receipt["result"]);
            Assert.NotEmpty((string)receipt["reason"]!);
        }

        await site.Plant.Send("jobs", "");
        var mixed = await site.Plant.Ask("jobs", new[] { new { id = "bad" }, Job("good") }, receipts: 2);
        Assert.Equal(["rejected", "accepted"], mixed.Select(receipt => (string?)receipt["result"]));
        Assert.Equal(25, site.Query("SELECT * FROM audit_messages WHERE result = 'rejected' AND reason != ''").Count);
    }

    [Fact]
    public async Task Sigterm_ends_it_with_status_zero_and_it_says_offline()
    {
        await using var site = await Site.Open(mosquitto: true);
        await site.Plant.Add(Job("A"));

        Assert.Equal(0, await site.Daemon!.Terminate());

        await site.Plant.UntilAvailability("offline");
        Assert.Contains("Job A accepted", await File.ReadAllTextAsync(Directory.GetFiles(Path.Combine(site.Folder, "logs")).Single()));
        await site.Plant.Send("jobs", Job("sent while it was stopped"));
        await site.Start();
        Assert.Equal(2, site.JobStates().Count);
        Assert.Empty(site.Plant.AlarmCodes());
    }

    [Fact]
    public async Task A_second_daemon_on_the_database_is_refused_and_the_first_goes_on()
    {
        await using var site = await Site.Open();

        var second = site.Spawn("run");

        Assert.Equal(1, await second.ExitStatus());
        Assert.Contains("Another ovend is running", second.Errors);
        await site.Plant.Add(Job("still served"));
    }

    [Fact]
    public async Task A_wrong_variable_stops_the_start_with_its_name()
    {
        await using var site = new Site();

        var daemon = site.Launch(new Dictionary<string, string> { ["OVEND_Mqtt__Port"] = "many" });

        Assert.Equal(2, await daemon.ExitStatus());
        Assert.Contains("Mqtt:Port: 'many' is not a whole number", daemon.Errors);
        Assert.False(File.Exists(site.DatabasePath));
    }
}

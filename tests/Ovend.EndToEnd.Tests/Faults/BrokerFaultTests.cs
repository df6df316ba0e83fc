using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

public sealed class BrokerFaultTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Sigkill_in_a_flood_loses_no_job_that_had_its_puback(bool mosquitto)
    {
        await using var site = await Site.Open(mosquitto: mosquitto);
        await site.Plant.Status("idle");
        var sent = Enumerable.Range(0, 1500).Select(number => $"L{number}").ToDictionary(id => id, id => site.Plant.Send("jobs", Job(id)));
        await site.Plant.Until(() => site.JobStates().Count >= 50, "first commits");

        await site.Crash();
        await Task.WhenAll(sent.Values)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var receipted = site.Plant.Received("receipts").Select(receipt => (string)receipt["id"]!).ToHashSet();
        Assert.Superset(receipted, site.JobStates().Keys.ToHashSet());
        await site.Start();

        var acknowledged = sent.Where(job => job.Value.IsCompletedSuccessfully).Select(job => job.Key).ToHashSet();
        Assert.NotEmpty(acknowledged);
        Assert.Superset(acknowledged, site.JobStates().Keys.ToHashSet());
        await site.Plant.Status("idle");
        await site.Plant.Until(() => site.Plant.Batches().Count > 0, "command");
        Assert.Equal((string?)Assert.Single(site.Plant.Batches())["batchId"], Assert.Single(site.Query("SELECT id FROM audit_batches"))[0]);
    }

    [Fact]
    public async Task It_waits_for_a_broker_that_is_absent_and_tells_when_one_comes_back_without_its_session()
    {
        await using var site = new Site(mosquitto: true);
        var (plant, daemon) = (site.Plant, site.Launch());
        await plant.Until(() => daemon.Output.Contains("No link to the broker"), "word of the missing broker");
        await StartBroker(site);
        await plant.Add(Job("before"));
        var batch = await plant.NextBatch();
        Assert.Empty(plant.AlarmCodes());

        site.Broker!.Kill();
        await StartBroker(site);

        await plant.UntilAlarm("session-lost");
        await plant.Status("done", batch);
        await site.UntilState("before", "completed");
        await plant.Ask("request/acknowledge", new { id = "broker" });
        await plant.Until(() => !plant.AlarmCodes().Contains("session-lost"), "end of the alarm");
    }

    [Fact]
    public async Task A_broker_that_persists_is_restarted_with_no_alarm()
    {
        await using var site = new Site(mosquitto: true);
        site.Broker!.Settings += $"persistence true\npersistence_location {site.Folder}/\n";
        await site.Broker.Start();
        await site.Start();
        await site.Plant.Add(Job("before"));

        await site.Broker.Stop();
        await site.Plant.Until(() => site.Daemon!.Output.Contains("No link to the broker"), "word of the lost link");
        await site.Broker.Start();
        await site.Plant.Connect(site.Port);
        await site.Plant.Add(Job("after"));

        await site.Plant.Until(() => site.Daemon!.Output.Split("Online at").Length == 3, "second 'online'");
        Assert.Equal(["after", "before"], (await site.Plant.NextBatch()).Jobs());
        Assert.DoesNotContain("session-lost", site.Daemon!.Output);
    }

    private static async Task StartBroker(Site site)
    {
        await site.Broker!.Start();
        await site.Plant.Connect(site.Port);
        await site.Plant.UntilAvailability("online");
    }
}

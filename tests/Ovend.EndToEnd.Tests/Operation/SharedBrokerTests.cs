using System.Text.RegularExpressions;
using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary>The daemon on a plant's own Mosquitto.</summary>
public sealed partial class SharedBrokerTests
{
    [Fact]
    public async Task The_shipped_settings_keep_each_user_to_its_topics_and_a_backlog_over_a_restart()
    {
        await using var site = new Site("""{ "Mqtt": { "Username": "ovend", "Password": "secret" } }""", mosquitto: true);
        var shipped = Path.Combine(Tools.Repository, "config", "mosquitto");
        File.Copy(Path.Combine(shipped, "acl"), Path.Combine(site.Folder, "acl"));
        await site.WritePasswords("secret", "ovend", "oven-1", "oven-2", "mes", "viewer");
        site.Broker!.Settings = ListenerLine().Replace(File.ReadAllText(Path.Combine(shipped, "mosquitto.conf")), "")
            .Replace("/etc/mosquitto", site.Folder).Replace("/var/lib/mosquitto", site.Folder).Replace("interval 10", "interval 1");
        await site.Broker.Start();
        Assert.Contains("refused the login", await site.Refusal("'Host': '127.0.0.1'"));

        var daemon = site.Launch();
        using var viewer = await Connect(site, "viewer");
        using var mes = await Connect(site, "mes");
        using var oven = await Connect(site, "oven-1");
        using var neighbour = await Connect(site, "oven-2");
        await oven.UntilAvailability("online");
        await neighbour.Send("ovens/oven-1/command", "forged");
        await neighbour.Send("ovens/oven-1/status", "forged");
        await mes.Send("availability", "forged");
        await viewer.Send("jobs", "forged");
        await mes.Add(Job("A"));
        Assert.Equal(["A"], (await oven.RunBatch()).Jobs());
        await mes.Until(() => mes.Texts("events").Exists(change => change.Contains("completed")), "event");
        string[] outgoing = ["plan", "alarms", "seal", "events", "ovens/oven-1/next", "ovens/oven-1/command"];
        Assert.Contains("accepted", await site.Run("request", "pause", "oven-1", "--timeout", "1m"));
        await viewer.Until(() => outgoing.All(topic => viewer.Texts(topic).Count > 0), "message on every topic");
        Assert.All(viewer.Topics(), heard => Assert.DoesNotContain("forged", viewer.Texts(heard.Topic)));
        Assert.Empty(neighbour.Batches());
        Assert.Equal(0, await daemon.Terminate());
        Assert.DoesNotMatch("No echo|refused", daemon.Output);

        // More than Mosquitto queues by default.
        for (var index = 1; index <= 1100; index++)
        {
            await mes.Send("jobs", Job($"lot-{index}"));
        }

        var saved = Path.Combine(site.Folder, "mosquitto.db");
        await Wait.Until(() => File.Exists(saved) && File.ReadAllText(saved).Contains("lot-1100"), "saved queue");
        site.Broker.Kill();
        await site.Broker.Start();
        await site.Launch().UntilLogged("Online at");
        Assert.Equal(1101, site.JobStates().Count);
    }

    [Fact]
    public async Task Two_cells_on_one_broker_share_nothing_even_with_the_same_ids()
    {
        await using var first = await Site.Open("""{ "Mqtt": { "TopicPrefix": "plant/cell-a" } }""", mosquitto: true);
        await using var second =
            new Site($$"""{ "Mqtt": { "Host": "127.0.0.1", "Port": {{first.Port}}, "TopicPrefix": "plant/cell-b" } }""");
        second.Launch();
        await second.Plant.Connect(first.Port);
        await second.Plant.UntilAvailability("online");

        await first.Plant.Add(Job("lot-1", hours: 1));
        await second.Plant.Add(Job("lot-1", hours: 2));
        var (one, other) = (await first.Plant.RunBatch(), await second.Plant.NextBatch());
        Assert.Equal((3600, 7200), ((int)one["durationSeconds"]!, (int)other["durationSeconds"]!));
        Assert.NotEqual((string?)one["batchId"], (string?)other["batchId"]);
        await first.UntilState("lot-1", "completed");

        await first.Crash();
        await second.Plant.Add(Job("lot-2"));
        Assert.Equal("commanded", second.JobStates()["lot-1"]);
        Assert.DoesNotContain("offline", second.Plant.Texts("availability"));
        Assert.DoesNotContain("No link", first.Daemon!.Output + second.Daemon!.Output);
    }

    /// <summary>The test's own listener, on loopback, takes its place.</summary>
    [GeneratedRegex("^listener .*$", RegexOptions.Multiline)]
    private static partial Regex ListenerLine();

    private static async Task<PlantClient> Connect(Site site, string user)
    {
        var client = new PlantClient("ovend", () => site.Daemon!.Output + site.Broker!.Log);
        await client.Connect(site.Port, options => options.WithCredentials(user, "secret"));
        return client;
    }
}

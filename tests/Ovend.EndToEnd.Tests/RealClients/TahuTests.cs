using System.Text.Json.Nodes;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.RealClients;

/// <summary>The daemon as the host application of an edge node that is built on Eclipse Tahu's own client.</summary>
public sealed class TahuTests
{
    private const string Settings = """
        {
          "Mqtt": { "SparkplugHostId": "cell-a" },
          "Ovens": [{ "Id": "oven-1", "Capacity": 2, "Sparkplug": { "Group": "Plant", "Node": "Edge", "Device": "Oven1", "Metrics": {
            "state": { "Name": "State", "Values": { "0": "idle", "2": "running", "3": "done", "-1": "aborted" } },
            "batchId": "Batch", "burnSeconds": "Burnt", "temperature": "Temperature",
            "action": { "Name": "Cmd/Action", "Values": { "1": "load", "2": "cancel" } },
            "command.batchId": "Cmd/Batch", "command.jobs": "Cmd/Lots", "durationSeconds": "Cmd/Seconds", "expiresAt": "Cmd/Expires"
          } } }]
        }
        """;

    private const string LastTopic =
        "SELECT topic FROM audit_messages WHERE payload LIKE '%offline%' OR topic LIKE '%DBIRTH%' ORDER BY id DESC LIMIT 1";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_device_is_commanded_and_followed_through_crashes_to_its_own_death(bool mosquitto)
    {
        var package = Tools.RequirePackage("sparkplug-client");
        await using var site = await Site.Open(Settings, mosquitto);
        var plant = site.Plant;
        var script = Path.Combine(Tools.Repository, "tests", "Ovend.EndToEnd.Tests", "RealClients", "edge-node.js");
        var edge = site.Own(new(Tools.Require("node"), [script, package, $"{site.Port}"], site.Folder));
        using var watcher = new PlantClient("spBv1.0", () => site.Daemon!.Output + edge.Output + edge.Errors);
        Task UntilHost(bool isOnline) =>
            watcher.Until(() => (bool?)watcher.Received("STATE/cell-a").LastOrDefault()?["online"] == isOnline, $"online: {isOnline}");
        Task UntilHeard(string kind, string text) => watcher.Until(
            () => site.Query($"SELECT 1 FROM audit_messages WHERE topic LIKE 'spBv1.0/%{kind}%' AND payload LIKE '%{text}%'").Count > 0,
            kind);
        await watcher.Connect(site.Port);
        await UntilHost(true);
        await UntilHeard("DBIRTH", "\"temperature\":-40");

        await plant.Add(Job("A", "1s"), Job("B", "1s"));
        await site.UntilState("B", "completed");
        var load = JsonNode.Parse(edge.Output.Split('\n')[0])!.AsObject();
        Assert.Equal(["A", "B"], ((string)load["Cmd/Lots"]!).Split(',').Order());
        Assert.Equal(("Cmd/Action", "1"), (load.Last().Key, (string?)load.Last().Value));
        await UntilHeard("DDATA", "\"burnSeconds\":1}");

        await plant.Add(Job("C", "48h"));
        await site.UntilState("C", "running");
        var batchId = (string)plant.Batches()[1]["batchId"]!;
        await site.Crash();
        await (mosquitto ? UntilHost(false) : Task.CompletedTask);
        await site.Start();
        await UntilHeard("DBIRTH", batchId);

        await plant.Ask("request/withdraw", new { id = batchId });
        await UntilHeard("DDATA", "aborted");
        if (site.Broker is { } broker)
        {
            broker.Kill();
            await UntilHeard("#", "link to the broker was lost");
            await broker.Start();
            await watcher.Connect(site.Port);
            await UntilHost(true);
            await watcher.Until(() => site.Query(LastTopic) is [["spBv1.0/Plant/DBIRTH/Edge/Oven1"]], "birth after the reconnection");
        }

        edge.Kill();
        await UntilHeard("NDEATH", "offline");
        Assert.Empty(site.Query("SELECT payload FROM audit_messages WHERE payload LIKE '%sequence%' OR result = 'rejected'"));
        Assert.Equal(0, await site.Daemon!.Terminate());
        await (mosquitto ? UntilHost(false) : Task.CompletedTask);
    }

    private static object Job(string id, string duration) => new { id, duration, due = DateTimeOffset.UtcNow };
}

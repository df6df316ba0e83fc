using System.Text.Json.Nodes;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.EndToEnd.Tests.Operation;

namespace Ovend.EndToEnd.Tests.RealClients;

/// <summary>The shipped flow, in Node-RED itself. One test, as each start of Node-RED takes seconds.</summary>
public sealed class NodeRedTests
{
    private const string Status = "ovens/oven-1/status";

    /// <summary>With neither an editor nor HTTP nodes it opens no port.</summary>
    private const string NodeRedSettings = """
        module.exports = {
          flowFile: "flows.json", uiHost: "127.0.0.1", httpAdminRoot: false, httpNodeRoot: false, disableEditor: true,
          telemetry: { enabled: false, updateNotification: false }, credentialSecret: false,
          externalModules: { autoInstall: false, palette: { allowInstall: false }, modules: { allowInstall: false } },
          nodesIncludes: ["20-inject.js", "25-catch.js", "25-status.js", "10-function.js", "15-change.js", "10-mqtt.js", "10-file.js"],
        };
        """;

    [Fact]
    public async Task The_flow_does_all_that_a_controller_must()
    {
        var program = Path.Combine(Tools.RequirePackage("node-red"), "red.js");
        await using var site = await Site.Open(mosquitto: true);
        var plant = site.Plant;
        var nodeRed = Start(site, program);
        Task Until(string state) => Wait.Until(
            () => (string?)plant.Received(Status).LastOrDefault()?["state"] == state, state, () => nodeRed.Output + site.Daemon!.Output);

        await plant.Add(Job("short", "1s"));
        await Until("idle");
        await site.UntilState("short", "completed");
        await Until("idle");
        var done = plant.Received(Status).First(status => (string?)status["state"] == "done");
        Assert.InRange((int)done["burnSeconds"]!, 1, 5);
        Assert.Contains(plant.Received("ovens/oven-1/reading"), reading => (int)reading["temperature"]! == 50);

        await plant.Add(Job("long", "1h"));
        await site.UntilState("long", "running");
        nodeRed.Kill();
        await Until("offline");

        // As if the kill had come in the middle of the next write.
        File.WriteAllText(Directory.GetFiles(site.Folder, "oven-1-memory-*").MinBy(Version)!, "");
        nodeRed = Start(site, program);
        await Until("running");
        var batchId = (string)plant.Batches()[1]["batchId"]!;
        Assert.Equal(batchId, (string?)plant.Received(Status)[^1]["batchId"]);

        await plant.Ask("request/withdraw", new { id = batchId });
        await Until("idle");
        Assert.Contains(plant.Received(Status), status => (string?)status["state"] == "aborted" && (string?)status["batchId"] == batchId);

        // A batch from before the restart, an expired one, and one that was cancelled ahead of its load. Only the last is taken.
        var before = plant.Received(Status).Count;
        await plant.Send("ovens/oven-1/command", new { action = "cancel", batchId = "cancelled" });
        foreach (var (id, minutes) in new[] { ((string)done["batchId"]!, 5), ("expired", -1), ("cancelled", 5), ("new", 5) })
        {
            var expiresAt = DateTimeOffset.UtcNow.AddMinutes(minutes);
            await plant.Send("ovens/oven-1/command", new { action = "load", batchId = id, durationSeconds = 3600, expiresAt });
        }

        await Until("running");
        Assert.Equal(["new"], plant.Received(Status).Skip(before).Select(status => (string?)status["batchId"]).OfType<string>().Distinct());

        before = plant.Received(Status).Count;
        await plant.Send("ovens/oven-1/poll", "{}");
        await plant.Until(() => plant.Received(Status).Count > before, "answer to a poll");
    }

    private static int Version(string file) =>
        File.ReadAllText(file) is [.., '}'] and var text ? (int)JsonNode.Parse(text)!["version"]! : -1;

    private static object Job(string id, string duration) => new { id, duration, due = DateTimeOffset.UtcNow, temperature = 50 };

    /// <summary>The flow as it is shipped, but for the broker's port and a quicker tick.</summary>
    private static Child Start(Site site, string program)
    {
        var flow = JsonNode.Parse(File.ReadAllText(Path.Combine(Tools.Repository, "config", "node-red", "flows.json")))!.AsArray();
        flow.Single(node => (string?)node!["id"] == "broker")!["port"] = $"{site.Port}";
        flow.Single(node => (string?)node!["id"] == "tick")!["repeat"] = "0.1";
        site.Write("flows.json", flow.ToJsonString());
        string[] arguments = [program, "--no-telemetry", "--userDir", site.Folder, "--settings", site.Write("red.js", NodeRedSettings)];
        return site.Own(new(Tools.Require("node"), arguments, site.Folder));
    }
}

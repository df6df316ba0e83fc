using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary>config/schemas against the running daemon. Each schema is named after the last level of its topic.</summary>
public sealed class SchemaTests
{
    private static readonly string Folder = Path.Combine(Tools.Repository, "config", "schemas");

    [Fact]
    public async Task The_daemon_takes_every_example_and_sends_only_what_the_schemas_describe()
    {
        await using var site = await Site.Open("""{ "Dispatch": { "OnShortRun": "hold" } }""");
        var plant = site.Plant;
        await plant.Until(() => plant.Texts("ovens/oven-1/poll").Count > 0, "poll");
        await plant.Add(new { id = "A", duration = "1h", due = "2020-01-01T00:00:00Z", family = "125C", customer = "Acme" });
        await plant.RunBatch();
        await plant.UntilAlarm("short-run");
        await plant.Ask("request/cancel", new { id = "A", requestId = "r1", by = "qa", reason = "scrap" });
        await plant.Add(Job("B"));
        await plant.Ask("request/withdraw", new { id = (string?)(await plant.NextBatch())["batchId"] });
        await plant.Until(() => plant.Texts("ovens/oven-1/command").Exists(command => command.Contains("cancel")), "cancel");
        await plant.Add(new { id = "C", duration = "1h", due = "2099-01-02T00:00:00Z", release = "2099-01-01T00:00:00Z" });
        await plant.Until(() => plant.Received("ovens/oven-1/next").Exists(next => next["waitingFor"] is not null), "waitingFor");

        var before = plant.Texts("receipts").Count;
        (string, string)[] inbound =
            [("jobs", "jobs"), ("status", "ovens/oven-1/status"), ("reading", "ovens/oven-1/reading"), ("request", "request/downtime")];
        foreach (var (name, topic) in inbound)
        {
            foreach (var example in Read(name)["examples"]!.AsArray())
            {
                Assert.Null(Faults(name, example!.ToJsonString()));
                await plant.Send(topic, example.ToJsonString());
            }
        }

        await plant.Send("jobs", "{");
        await plant.Until(() => plant.Received("receipts").Exists(receipt => receipt["id"] is null), "refusal");
        Assert.Equal(
            Enumerable.Repeat("accepted ", 4),
            plant.Received("receipts")[before..^1].Select(one => $"{one["result"]} {one["ignored"]}"));

        var outgoing = plant.Topics().Select(received => received.Topic).Distinct()
            .Where(topic => topic != "availability" && !topic.Contains("request/")).Except(inbound.Select(one => one.Item2)).ToList();
        Assert.Equal(
            ["alarms", "command", "events", "next", "plan", "poll", "receipts", "seal"], outgoing.Select(Path.GetFileName).Order());
        Assert.All(outgoing, topic =>
            Assert.All(plant.Texts(topic).Distinct(), text => Assert.Null(Faults(Path.GetFileName(topic), text))));
    }

    [Theory]
    [InlineData("jobs", """{"id": "A"}""")]
    [InlineData("command", """{"action": "load", "batchId": "b"}""")]
    [InlineData("poll", """{"at": "yesterday"}""")]
    [InlineData("receipts", """{"id": "A", "result": "rejected"}""")]
    [InlineData("alarms", """[{"code": "a", "subject": "s", "message": "m", "since": "2027-03-01T08:00:00Z", "undescribed": 1}]""")]
    public void A_wrong_message_fails(string name, string message) => Assert.NotNull(Faults(name, message));

    private static JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}.schema.json")))!;

    private static string? Faults(string name, string message)
    {
        var schema = Read(name);
        Close(schema);
        var result = JsonSchema.FromText(schema.ToJsonString())
            .Evaluate(JsonElement.Parse(message), new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true });
        var errors = result.Details?.SelectMany(part => part.Errors?.Select(error => $"{part.InstanceLocation} {error.Value}") ?? []);
        return result.IsValid ? null : $"{string.Join("; ", errors ?? [])}: {name}.schema.json on {message}";
    }

    /// <summary>The schemas leave room for later fields. Here they must describe all that there are today.</summary>
    private static void Close(JsonNode? schema)
    {
        if (schema is JsonObject part)
        {
            part.ToList().ForEach(field => Close(field.Value));
            if (part.ContainsKey("type") && part.ContainsKey("properties"))
            {
                part["additionalProperties"] = false;
            }
        }
    }
}

using System.Text.Json.Nodes;

namespace Ovend.Faults.Plant;

/// <summary>How a gateway publishes an oven's tags.</summary>
internal sealed record GatewayDesign
{
    /// <summary>The values of the tag State are their places here. Zero is idle, so a zeroed value does harm if it is believed.</summary>
    public static readonly string[] States = ["idle", "loading", "running", "done", "aborted", "rejected", "down"];

    /// <summary>All tags are in each message. Otherwise each has a topic.</summary>
    public bool IsScan { get; init; }

    /// <summary>It repeats every tag, and not only the state.</summary>
    public bool RepeatsAll { get; init; }

    /// <summary>The id, the list and the counts stay until the next batch has its own.</summary>
    public bool KeepsValues { get; init; }

    /// <summary>Done is a bit of its own, which stays set until well into the next batch.</summary>
    public bool HasDoneBit { get; init; }

    /// <summary>It publishes at QoS 0.</summary>
    public bool IsAtMostOnce { get; init; }

    public bool TakesPolls { get; init; }

    /// <param name="isAdvised">It must then repeat its list, as the manual says.</param>
    public static GatewayDesign Draw(Timeline time, bool isAdvised)
    {
        var isScan = time.Chance(0.4);
        return new()
        {
            IsScan = isScan,
            RepeatsAll = isScan || isAdvised || time.Chance(0.5),
            KeepsValues = time.Chance(0.6),
            HasDoneBit = time.Chance(0.4),
            IsAtMostOnce = time.Chance(0.6),
            TakesPolls = time.Chance(0.3),
        };
    }

    /// <summary>Each tag is named as its field, but for the bit.</summary>
    public IEnumerable<string> Tags(OvenDesign oven) => new (string Name, bool IsGiven)[]
    {
        ("state", true), ("finished", HasDoneBit), ("batchId", oven.NamesBatches), ("lots", oven.ListsJobs),
        ("creditSeconds", oven.GivesCredit), ("burnSeconds", oven.GivesCount),
    }.Where(tag => tag.IsGiven).Select(tag => tag.Name);

    public string Settings(OvenDesign oven)
    {
        JsonNode Tag(string name, string member) => Message.Fields(new()
        {
            ["Topic"] = $"plc/ovens/{oven.Id}/{(IsScan ? "scan" : name)}",
            ["Field"] = member == "t" ? "at" : name == "finished" ? "state" : name,
            ["Path"] = $"$.{name}.{member}",
            ["Values"] = (name, member) switch
            {
                ("state", "v") => new JsonObject(States.Select((state, code) => KeyValuePair.Create($"{code}", (JsonNode?)state))),
                ("finished", "v") => new JsonObject { ["true"] = "done" },
                _ => null,
            },
        });
        JsonNode Write(string on, string template) =>
            new JsonObject { ["On"] = on, ["Topic"] = $"plc/ovens/{oven.Id}/write", ["Template"] = template };
        string Fields(params string[] names) => $"{{{string.Join(", ", names.Select(name => $"\"{name}\": {{{{{name}}}}} "))}}}";

        var dates = Tags(oven).Where(name => oven.DatesStatuses && name is "state" or "finished").Select(name => Tag(name, "t"));
        JsonArray writes =
        [
            Write("load", Fields("action", "batchId", "jobs", "durationSeconds", "family", "expiresAt")),
            Write("cancel", Fields("action", "batchId")),
            .. TakesPolls ? [Write("poll", """{"action": "poll"}""")] : (JsonNode[])[],
        ];
        var tags = new JsonArray([.. Tags(oven).Select(name => Tag(name, "v")), .. dates]);
        return $"\"Tags\": {tags.ToJsonString()}, \"Writes\": {writes.ToJsonString()},";
    }
}

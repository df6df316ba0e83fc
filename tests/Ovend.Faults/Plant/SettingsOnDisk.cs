using System.Text.Json.Nodes;

namespace Ovend.Faults.Plant;

/// <summary>The daemon's settings file, whose stock of boards someone edits now and then.</summary>
internal sealed class SettingsOnDisk(Design design, string databasePath)
{
    public Dictionary<string, int> Stock { get; } = new(design.Floor.Stock);

    /// <summary>It has a slip in it, which is put right before the daemon next starts.</summary>
    public bool IsWrong { get; set; }

    public string Text()
    {
        var root = JsonNode.Parse(design.Settings(databasePath))!.AsObject();
        root["Staffing"] = design.Floor.Staffing();
        root["Boards"] = Stock.Count == 0
            ? null
            : new JsonArray([.. Stock.Select(kind => new JsonObject { ["Id"] = kind.Key, ["Count"] = kind.Value })]);
        root["Ovens"]![0]!["Capacity"] = IsWrong ? -1 : design.Ovens[0].Capacity;
        return Message.Fields(root).ToJsonString();
    }
}

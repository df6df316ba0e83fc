using System.CommandLine;
using System.Text.Json.Nodes;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Cli.Audit;
using Ovend.Formats.Errors;

namespace Ovend.Tests.Audit;

/// <summary>Runs the audit commands in this process, on a plant's settings and clock.</summary>
internal static class AuditRunner
{
    public static (int Status, string Output) Try(this RecordedPlant plant, params string[] arguments)
    {
        var root = new RootCommand();
        AuditCommands.AddTo(root, plant);
        using var output = new StringWriter();
        var parsed = root.Parse([.. arguments, "--config", plant.SettingsPath], new() { ResponseFileTokenReplacer = null });
        Assert.Empty(parsed.Errors);
        return (parsed.Invoke(new() { Output = output, EnableDefaultExceptionHandler = false }), output.ToString());
    }

    public static string Ask(this RecordedPlant plant, params string[] arguments)
    {
        var (status, output) = plant.Try(arguments);
        Assert.True(status == 0, output);
        return output;
    }

    public static JsonNode Json(this RecordedPlant plant, params string[] arguments) =>
        JsonNode.Parse(plant.Ask([.. arguments, "--format", "json"]))!;

    public static string Refusal(this RecordedPlant plant, params string[] arguments) =>
        Assert.Throws<InputException>(() => plant.Try(arguments)).Message;

    public static string PathOf(this RecordedPlant plant, string name) => Path.Combine(plant.Folder, name);

    public static string FileWith(this RecordedPlant plant, string name, string content)
    {
        File.WriteAllText(plant.PathOf(name), content);
        return plant.PathOf(name);
    }

    /// <summary>Runs a statement as an outside tool would, and gives each row's columns joined by a bar.</summary>
    public static List<string> Sql(this RecordedPlant plant, string sql, string file = "ovend.db")
    {
        using var database = new SqliteConnection($"Data Source={plant.PathOf(file)};Pooling=False");
        return [.. database.Query(sql).Cast<IDictionary<string, object>>().Select(row => string.Join('|', row.Values))];
    }

    public static string Time(double hours) => RecordedPlant.At(hours).UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", null);

    /// <summary>The text of every item of an array, or of one field of each.</summary>
    public static string[] Each(this JsonNode? array, string? field = null) =>
        [.. array!.AsArray().Select(item => (field is null ? item : item![field])?.ToString() ?? "")];

    /// <summary>
    /// One oven of two slots. a and b run from 0 to 10, c and d from 10 to 30. e is held from 2 to 12, runs from 30 to 35 and ends 5 h
    /// late. f comes at 11 and is cancelled at 13. The plant is left at hour 20, with g due at 100 behind e.
    /// </summary>
    public static RecordedPlant Day()
    {
        var plant = new RecordedPlant();
        plant.Add(
            RecordedPlant.Job("a", 10, 10), RecordedPlant.Job("b", 8, 12), RecordedPlant.Job("c", 20, 31), RecordedPlant.Job("d", 18, 40));
        plant.Idle();
        plant.RunToHour(1);
        plant.Add(RecordedPlant.Job("e", 5, 30));
        plant.RunToHour(2);
        plant.Request("hold", "e", "kim", "wrong boards");
        plant.RunToHour(11);
        plant.Add(RecordedPlant.Job("f", 5, 90), RecordedPlant.Job("g", 40, 100));
        plant.RunToHour(12);
        plant.Request("resume", "e", "lee");
        plant.RunToHour(13);
        plant.Request("cancel", "f", "lee", "order withdrawn");
        plant.RunToHour(20);
        return plant;
    }
}

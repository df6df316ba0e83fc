using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>A whole installation in a folder of its own: the daemon as a process, its broker, and a client for the plant.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly List<Child> children = [];

    /// <param name="settings">JSON, laid section by section over settings with short delays and one oven-1 of capacity 3.</param>
    /// <param name="mosquitto">False for the embedded broker.</param>
    public Site(string settings = "{}", bool mosquitto = false)
    {
        if (mosquitto)
        {
            Tools.Require("mosquitto");
        }

        Folder = Directory.CreateTempSubdirectory("ovend-test-").FullName;
        Port = Loopback.FreePort();
        Broker = mosquitto ? new(Folder, Port) : null;
        Settings = JsonNode.Parse($$"""
            {
              "Mqtt": { "Host": "{{(mosquitto ? "127.0.0.1" : "")}}", "Port": {{Port}}, "TopicPrefix": "ovend" },
              "Storage": { "Path": "ovend.db" },
              "Web": { "Url": "" },
              "Planning": { "TimeLimit": "0.1s" },
              "Dispatch": { "Settle": "0.1s", "ResendEvery": "0.5s", "OutcomeGrace": "1s", "OnShortRun": "complete", "SilentAfter": "10m" },
              "Ovens": [{ "Id": "oven-1", "Capacity": 3 }]
            }
            """)!.AsObject();
        Configure(settings);
        Plant = new((string)Settings["Mqtt"]!["TopicPrefix"]!, () => Daemon?.Output + Daemon?.Errors);
    }

    public string Folder { get; }

    public int Port { get; }

    public JsonObject Settings { get; }

    public string SettingsPath => Path.Combine(Folder, "settings.json");

    public string DatabasePath => Path.Combine(Folder, "ovend.db");

    public Mosquitto? Broker { get; }

    public Child? Daemon { get; private set; }

    public PlantClient Plant { get; }

    /// <summary>With its broker and daemon running, and its client connected.</summary>
    public static async Task<Site> Open(string settings = "{}", bool mosquitto = false)
    {
        var site = new Site(settings, mosquitto);
        try
        {
            await (site.Broker?.Start() ?? Task.CompletedTask);
            await site.Start();
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    /// <summary>Lays more settings over those it has, for the next start.</summary>
    public void Configure(string settings)
    {
        foreach (var (name, section) in JsonNode.Parse(settings)!.AsObject())
        {
            if (section is JsonObject values && Settings[name] is JsonObject known)
            {
                values.ToList().ForEach(setting => known[setting.Key] = setting.Value?.DeepClone());
            }
            else
            {
                Settings[name] = section?.DeepClone();
            }
        }

        File.WriteAllText(SettingsPath, Settings.ToJsonString());
    }

    /// <summary>Starts an ovend command on these settings.</summary>
    public Child Spawn(params string[] arguments) => Own(new(Tools.Ovend, [.. arguments, "--config", SettingsPath], Folder));

    /// <summary>Has a process ended with the site.</summary>
    public Child Own(Child child)
    {
        children.Add(child);
        return child;
    }

    /// <summary>The output of an ovend command that must succeed.</summary>
    public async Task<string> Run(params string[] arguments)
    {
        var command = Spawn(arguments);
        Assert.True(await command.ExitStatus() == 0, command.Errors);
        return command.Output;
    }

    /// <summary>Starts the daemon without waiting for it.</summary>
    public Child Launch(IReadOnlyDictionary<string, string>? variables = null) =>
        Daemon = Own(new(Tools.Ovend, ["run", "--config", SettingsPath], Folder, variables));

    /// <summary>Starts the daemon, and connects the client anew once it is online.</summary>
    public async Task Start(IReadOnlyDictionary<string, string>? variables = null)
    {
        var daemon = Launch(variables);
        await Plant.Until(() => Loopback.IsListening(Port) || daemon.HasExited, "broker");
        Assert.False(daemon.HasExited, daemon.Output + daemon.Errors);
        await Plant.Connect(Port);
        await Plant.UntilAvailability("online");
    }

    public async Task Crash()
    {
        Daemon!.Kill();
        await (Broker is null ? Task.CompletedTask : Plant.UntilAvailability("offline"));
    }

    /// <summary>Each row's columns as text, read as any outside tool would.</summary>
    public List<string?[]> Query(string sql)
    {
        using var database = new SqliteConnection($"Data Source={DatabasePath};Mode=ReadOnly;Pooling=False");
        database.Open();
        using var command = new SqliteCommand(sql, database);
        using var rows = command.ExecuteReader();
        var all = new List<string?[]>();
        while (rows.Read())
        {
            all.Add([.. Enumerable.Range(0, rows.FieldCount).Select(column => rows.IsDBNull(column) ? null : rows.GetString(column))]);
        }

        return all;
    }

    public Dictionary<string, string> JobStates() => Query("SELECT id, state FROM audit_jobs").ToDictionary(row => row[0]!, row => row[1]!);

    public Task UntilState(string job, string state) => Plant.Until(() => JobStates().GetValueOrDefault(job) == state, $"{job} {state}");

    public ValueTask DisposeAsync()
    {
        Plant.Dispose();
        children.ForEach(child => child.Dispose());
        Broker?.Dispose();
        Directory.Delete(Folder, recursive: true);
        return ValueTask.CompletedTask;
    }
}

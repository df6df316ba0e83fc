using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Ovend.Configuration;

namespace Ovend.Demo;

/// <summary>The plant of config/three-ovens.json, in a throwaway folder and with its delays stretched to suit fast time.</summary>
internal static class DemoSettings
{
    private const int UsualWebPort = 8080;
    private const int HalfBand = 4;

    /// <summary>By family, in °C.</summary>
    public static IReadOnlyDictionary<string, int> SetPoints { get; } =
        new Dictionary<string, int> { ["125C"] = 125, ["150C"] = 150, ["85C-humid"] = 85 };

    /// <summary>Writes them to a file, so that the audit commands can be pointed at the demo.</summary>
    public static Settings Create(string folder)
    {
        using var plant = typeof(DemoSettings).Assembly.GetManifestResourceStream("three-ovens.json")!;
        var json = JsonNode.Parse(plant)!;
        json["Storage"] = new JsonObject { ["Path"] = "ovend.db" };

        // Never the usual port: a real sender on this machine would have its jobs acknowledged into a throwaway database.
        json["Mqtt"] = new JsonObject { ["Port"] = FreePort(0) };
        json["Web"] = new JsonObject { ["Url"] = $"http://127.0.0.1:{FreePort(UsualWebPort)}" };
        json["Planning"]!["TimeLimit"] = "20m";
        json["Dispatch"] = new JsonObject
        {
            ["Settle"] = "5m",
            ["ResendEvery"] = "6h",
            ["OutcomeGrace"] = "12h",
            ["OverdueAfter"] = "12h",
            ["UnloadWithin"] = "12h",
        };
        foreach (var family in json["Families"]!.AsArray())
        {
            var setPoint = SetPoints[(string)family!["Id"]!];
            (family["MinTemperature"], family["MaxTemperature"]) = (setPoint - HalfBand, setPoint + HalfBand);
        }

        foreach (var oven in json["Ovens"]!.AsArray())
        {
            oven!["ReadingGap"] = "4h";
        }

        var (path, text) = (Path.Combine(folder, "settings.json"), json.ToJsonString(new() { WriteIndented = true }));
        File.WriteAllText(path, text);
        var settings = SettingsFile.Parse(text, path, folder);
        return settings with { Plant = settings.Plant with { HungAfterMs = settings.Plant.SilentAfterMs } };
    }

    /// <summary>The port wanted, or any other if that is taken.</summary>
    private static int FreePort(int wanted)
    {
        using var probe = new TcpListener(IPAddress.Loopback, wanted);
        try
        {
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException) when (wanted != 0)
        {
            return FreePort(0);
        }
    }
}

using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Serilog.Events;

namespace Ovend.Configuration;

/// <summary>Finds the settings file, lays the OVEND_ variables over it, and validates the whole.</summary>
internal static class SettingsFile
{
    private const string DefaultName = "appsettings.json";
    private const string VariablePrefix = "OVEND_";

    /// <param name="path">Null for appsettings.json in the working directory, else beside the executable, else the defaults.</param>
    public static Settings Load(string? path)
    {
        // A relative path in a named file starts at that file, so that the working directory cannot swap the database for an empty one.
        var home = path is null or "-" ? Environment.CurrentDirectory : Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
        path ??= Array.Find([Path.GetFullPath(DefaultName), Path.Combine(AppContext.BaseDirectory, DefaultName)], File.Exists);
        var variables = new ConfigurationBuilder().AddEnvironmentVariables(VariablePrefix).Build();
        var source = (path ?? "the defaults") + (variables.GetChildren().Any() ? $" with the {VariablePrefix} variables" : "");
        Settings ReadFile() => Parse(path is null ? "{}" : ReadText(path), source, home, variables);
        return ReadFile() with { LoadAgain = path is null or "-" ? null : ReadFile };
    }

    /// <param name="home">The folder that relative paths start from.</param>
    public static Settings Parse(string json, string source, string home, IConfiguration? overrides = null) =>
        InputException.At(source, () => ParseText(json, source, home, overrides));

    private static Settings ParseText(string json, string source, string home, IConfiguration? overrides)
    {
        // Its complaints give the line and the column.
        JsonInput.Parse(json).Dispose();
        try
        {
            // Copied, as a chained configuration takes an empty value for none, and an empty Host or Url has a meaning.
            var given = overrides?.AsEnumerable().Where(setting => setting.Value is not null);
            using var file = new MemoryStream(Encoding.UTF8.GetBytes(json));
            using var all = new ConfigurationRoot(
                [new IndexedJsonProvider(file), new MemoryConfigurationProvider(new() { InitialData = given })]);
            var written = all.AsEnumerable().Where(setting => setting.Value is not null);
            return Read(new(all), source, home) with { Written = written.ToDictionary(StringComparer.OrdinalIgnoreCase) };
        }
        catch (Exception fault) when (fault is FormatException or InvalidOperationException)
        {
            throw new InputException($"{fault.Message} The settings are one JSON object, with each name once.");
        }
    }

    private static string ReadText(string path)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new InputException($"{path}: there is no such settings file; check the path");
        }

        using var file = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        var bytes = new byte[file.CanSeek ? Math.Min(file.Length, Limits.MessageBytes) + 1 : Limits.MessageBytes + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length <= Limits.MessageBytes
            ? TextDecoder.Decode(bytes.AsSpan(0, length))
            : throw new InputException($"{path}: is over {Limits.MessageBytes >> 20} MiB, so it is no settings file; check the path");
    }

    private static Settings Read(Section root, string source, string home)
    {
        string FullPath(Cell cell) =>
            cell.Text.Contains('\0') ? throw new InputException("is not a path") : Path.GetFullPath(cell.Text, home);

        var (zone, unitMs, order, mark, columns) = root.Part("Input", input => (
            input.Value<TimeZoneInfo?>("TimeZone", cell => Instants.FindZone(cell.Text), null),
            input.Value<long?>("DurationUnit", cell => CalendarTimes.ReadUnit(cell), null),
            input.Value<DateOrder?>("DateOrder", cell => CalendarTimes.ReadOrder(cell), null),
            input.Value<DecimalMark?>("DecimalMark", cell => DecimalMarks.Read(cell), null),
            input.Pairs("Columns", pairs => Columns.None.With([.. pairs.Select(pair => ColumnChoice.Parse(pair, isRequired: false))]))));
        var times = new CalendarTimes
        {
            DurationUnitMs = unitMs,
            DateOrder = order,
            DateOrderSetting = "Input:DateOrder",
            Marks = new(mark),
        };
        times = zone is null ? times : times with { Zone = () => zone };
        var plant = PlantSettings.ReadPlant(root, times);

        // One core is left to the event loop, so that a search never keeps an oven waiting.
        var (planning, threads) = root.Part("Planning", section => (
            PlantSettings.ReadPlanning(section, plant),
            section.Value("Threads", cell => cell.AsWholeNumber(1, 256), Math.Clamp(Environment.ProcessorCount - 1, 1, 8))));
        var options = root.Part("Dispatch", section => PlantSettings.ReadDispatch(section, planning));
        var database = root.Part("Storage", section => section.Value("Path", FullPath, Path.GetFullPath("data/ovend.db", home)));
        var (mqtt, logins) = root.Part("Mqtt", section =>
        {
            var read = MqttSettings.Read(section, home);
            return (read, Credentials.ReadLogins(section, read));
        });
        var (web, tokens) = root.Part("Web", section => (WebSettings.Read(section, home), Credentials.ReadTokens(section)));
        var (tags, writes) = GatewaySettings.Read(root, plant.Ovens.Select(oven => oven.Spec.Id), mqtt.TopicPrefix);
        var settings = new Settings(source, mqtt, database, options, times)
        {
            TimeZone = zone,
            Columns = columns,
            Tags = tags,
            Writes = writes,
            Devices = SparkplugSettings.Read(root, plant.Ovens.Select(oven => oven.Spec.Id)),
            Threads = threads,
            Web = web,
            Credentials = new(tokens, logins),
            Log = root.Part("Log", log => new LogSettings(
                log.Value("Level", cell => cell.AsChoice<LogEventLevel>(), LogEventLevel.Information),
                log.Value("Directory", FullPath, Path.Combine(Path.GetDirectoryName(database) ?? home, "logs")))),
        };
        root.RefuseUnknown();
        return settings;
    }
}

using Ovend.Control.Records;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Gateways;
using Ovend.Model;
using Ovend.Sparkplug;
using Serilog.Events;

namespace Ovend.Configuration;

/// <summary>The daemon's settings, validated.</summary>
/// <param name="Source">Where they came from, for messages.</param>
/// <param name="DatabasePath">A full path.</param>
/// <param name="Times">How the durations and instants of messages are read.</param>
internal sealed record Settings(string Source, MqttSettings Mqtt, string DatabasePath, PlantOptions Plant, CalendarTimes Times)
{
    public required WebSettings Web { get; init; }

    public required Credentials Credentials { get; init; }

    public required LogSettings Log { get; init; }

    /// <summary>That of the plant, if it is given.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The headings of the plant's job lists.</summary>
    public Columns Columns { get; init; } = Columns.None;

    public IReadOnlyList<Tag> Tags { get; init; } = [];

    public IReadOnlyList<Write> Writes { get; init; } = [];

    /// <summary>The ovens that are Sparkplug devices.</summary>
    public IReadOnlyList<OvenDevice> Devices { get; init; } = [];

    public int Threads { get; init; } = 1;

    /// <summary>Each value by its full name, as it was written.</summary>
    public IReadOnlyDictionary<string, string?> Written { get; init; } = new Dictionary<string, string?>();

    /// <summary>Reads the same file as it is now. Null if they came from no file.</summary>
    public Func<Settings>? LoadAgain { get; init; }

    /// <summary>Those that the plant names.</summary>
    public IEnumerable<string> Families() => FamilyNames.Of(Plant.Floor).Concat(Plant.Ovens.SelectMany(oven => oven.Spec.Families ?? []));

    /// <summary>The plant with its ovens as they are set, and no jobs.</summary>
    public Problem EmptyPlant() => Plant.ProblemOf([], [.. Plant.Ovens.Select(oven => oven.Spec)]);
}

/// <param name="Directory">A full path.</param>
internal sealed record LogSettings(LogEventLevel Level, string Directory);

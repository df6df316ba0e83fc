using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Queries;

/// <summary>Times, lengths and lists as they stand in sentences and tables.</summary>
internal sealed class AuditFormatter(TimeZoneInfo zone)
{
    public TimeZoneInfo Zone => zone;

    public static string Span(decimal seconds) => DurationFormatter.FromSeconds(Math.Abs(seconds) < 1 ? seconds : decimal.Round(seconds));

    public static string SpanMs(long ms) => Span(ms / 1000m);

    /// <summary>Like <c>4h late</c> or <c>2d early</c>; empty without a due time.</summary>
    public static string Lateness(decimal? seconds) => seconds switch
    {
        null => "",
        0 => "just in time",
        > 0 => $"{Span(seconds.Value)} late",
        _ => $"{Span(-seconds.Value)} early",
    };

    public static string Value(string objective, decimal value) => Objective.Named(objective).IsTime() ? Span(value) : $"{value:0.######}";

    /// <summary>Like <c>max-lateness 4h</c>, or <c>100 late-jobs + changeover-cost = 300</c>.</summary>
    public static string NamedValue(string objective, decimal value) =>
        $"{objective}{(objective.Contains(' ') ? " =" : "")} {Value(objective, value)}";

    /// <summary>Like <c>3 QFP boards</c>.</summary>
    public static string Boards(int count, string? kind) => Display.Count(count, $"{kind} board");

    public static string Degrees(decimal? temperature) => temperature is null ? "no stated temperature" : $"{temperature:0.###} °C";

    public static string List(IReadOnlyCollection<string> ids, int most = 8) => ShortList.Of(ids, most);

    /// <summary>Like <c> [signed in: line 2] by kim (wrong boards)</c>; empty if nobody asked.</summary>
    public static string Asked(JournalRow? entry) => (entry?.SignedInAs is { } name ? $" {SignedIn(name)}" : "")
        + (entry?.AskedBy is { } by && by != entry.SignedInAs ? $" by {by}" : "")
        + (string.IsNullOrEmpty(entry?.Reason) ? "" : $" ({entry.Reason})");

    /// <summary>It must stand ahead of all that the asker typed, which can then not pass for it.</summary>
    public static string SignedIn(string name) => $"[signed in: {name}]";

    public string Time(long epochMs) => Display.Local(epochMs, zone);

    /// <summary>Like <c>Tuesday 06:00 (2027-03-02)</c>, since shifts go by the day of the week.</summary>
    public string DayAndTime(long epochMs) => Display.Local(epochMs, zone, "dddd HH:mm (yyyy-MM-dd)");

    public string Time(DateTime? instant) => instant is { } at ? Time(at.ToEpochMs()) : "";
}

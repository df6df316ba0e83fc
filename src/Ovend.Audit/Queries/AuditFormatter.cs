using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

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

    public static string Value(string objective, decimal value) =>
        objective == Objective.LateJobs.Name() ? $"{value:0.######}" : Span(value);

    public static string List(IReadOnlyCollection<string> ids, int most = 8) => ShortList.Of(ids, most);

    /// <summary>Like <c> by kim (wrong boards)</c>; empty if nobody asked.</summary>
    public static string Asked(string? by, string? reason) =>
        (by is null ? "" : $" by {by}") + (string.IsNullOrEmpty(reason) ? "" : $" ({reason})");

    public string Time(long epochMs) => Display.Local(epochMs, zone);

    public string Time(DateTime? instant) => instant is { } at ? Time(at.ToEpochMs()) : "";
}

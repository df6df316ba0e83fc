using System.Globalization;

namespace Ovend.Formats.Writing;

/// <summary>Times, durations and users' text as they are shown.</summary>
internal static class Display
{
    private static readonly long LastMs = DateTimeOffset.MaxValue.AddDays(-2).ToUnixTimeMilliseconds();

    /// <summary>Capped, as 50,000 jobs of 10,000 hours run past the year 9999.</summary>
    public static DateTimeOffset Instant(long epochMs) => DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(epochMs, LastMs));

    /// <summary>ISO 8601 in UTC, with milliseconds only where there are some.</summary>
    public static string Utc(long epochMs) =>
        Instant(epochMs).ToString(
            epochMs % 1000 == 0 ? "yyyy-MM-dd'T'HH:mm:ss'Z'" : "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static string Local(long epochMs, TimeZoneInfo zone, string format = "yyyy-MM-dd HH:mm") =>
        TimeZoneInfo.ConvertTime(Instant(epochMs), zone).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Text that cannot move the cursor, recolour a terminal or reverse what follows it.</summary>
    public static string Printable(string text) =>
        text.Any(IsUnprintable) ? string.Concat(text.Select(c => IsUnprintable(c) ? '?' : c)) : text;

    public static string Count(long count, string noun) =>
        count == 1 ? $"1 {noun}" : $"{count} {noun}{(noun.EndsWith("ch", StringComparison.Ordinal) ? "es" : "s")}";

    private static bool IsUnprintable(char c) =>
        char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
}

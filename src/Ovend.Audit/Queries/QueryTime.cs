using Ovend.Formats.Values;

namespace Ovend.Audit.Queries;

/// <summary>A time in a question: any instant that a message may hold, <c>now</c>, or a length and <c>ago</c>.</summary>
internal static class QueryTime
{
    private const string Ago = " ago";

    /// <param name="isStart">A date alone is the start of that day, not its end.</param>
    public static long Read(Cell cell, TimeProvider clock, TimeZoneInfo zone, bool isStart)
    {
        var (text, now) = (cell.Text, clock.GetUtcNow().ToUnixTimeMilliseconds());
        return text.Equals("now", StringComparison.OrdinalIgnoreCase) ? now
            : text.EndsWith(Ago, StringComparison.OrdinalIgnoreCase) ? Math.Max(0, now - Durations.ParseMs(text[..^Ago.Length]))
            : new CalendarTimes { Zone = () => zone }.Instant(cell with { Field = cell.Field with { Begins = isStart } });
    }
}

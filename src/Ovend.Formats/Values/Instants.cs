using Ovend.Formats.Errors;
using Ovend.Formats.Writing;

namespace Ovend.Formats.Values;

/// <summary>Points in time, read into epoch milliseconds.</summary>
internal static class Instants
{
    /// <summary>In 1973. Smaller numbers are not believed to be dates.</summary>
    public const decimal LeastEpochSeconds = 1e8m;

    // Narrow enough that 202703010800 and 20270301080000 are not read as epoch numbers.
    private const decimal MostEpochSeconds = 1e10m;
    private const decimal LeastEpochMs = 3e11m;
    private const decimal MostEpochMs = 1e13m;

    private const string Example = "write it like 2027-03-01T08:00:00Z";

    /// <summary>Whether it could be a spreadsheet's count of days, from 2009 to 2064, that has lost its date format.</summary>
    public static bool LooksLikeSerialDate(decimal number) => number is >= 40_000 and < 60_000;

    /// <summary>Whether it is a date without separators, like 15032027, 20270315, 202703150800 or 20270315080000.</summary>
    public static bool IsCompact(string text) =>
        text is (['2', '0', ..] and { Length: 8 or 12 or 14 }) or [_, _, _, _, '2', '0', _, _]
        && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    public static long FromEpoch(decimal number, string text) => number switch
    {
        >= LeastEpochSeconds and < MostEpochSeconds => (long)(number * 1000),
        >= LeastEpochMs and < MostEpochMs => (long)number,
        _ when LooksLikeSerialDate(number) => throw new InputException(
            $"{InputException.Quote(text)} looks like a spreadsheet's day number; format the cell as a date, or {Example}"),
        _ => throw new InputException($"{InputException.Quote(text)} is not a time in epoch seconds or milliseconds; {Example}"),
    };

    /// <param name="zone">Asked only for a time that gives no offset.</param>
    /// <param name="orderSetting">Where the user can set <paramref name="order"/>, if anywhere.</param>
    /// <param name="begins">A date alone is the start of that day, not its end.</param>
    public static long ParseMs(
        string text, Func<TimeZoneInfo> zone, DateOrder? order = null, string? orderSetting = null, bool begins = false)
    {
        InputException Unreadable() => new($"{InputException.Quote(text)} is not a date and time; {Example}");

        var tidy = text.Length <= WrittenDate.LongestText ? DateWords.Tidy(text) : throw Unreadable();
        var date = WrittenDate.AtStartOf(tidy) ?? throw Unreadable();
        var isDateAlone = date.Length == tidy.Length;
        var time = isDateAlone ? default : WrittenTime.TryParse(tidy[date.Length..]) ?? throw Unreadable();
        if (date.IsAmbiguous && (order is null || (order == DateOrder.YearFirst && !date.IsShort)))
        {
            throw new InputException(
                $"{InputException.Quote(text)} is ambiguous, as the day or the month may come first; write the date as "
                + $"{date.Year}-{date.Month:00}-{date.Day:00} or {date.Year}-{date.Day:00}-{date.Month:00}"
                + (orderSetting is null ? "" : $", or set {orderSetting}"));
        }

        var local = (date.In(order) ?? throw NoSuchDay(text, date.Separator is null ? null : order)) + time.OfDay;

        // A day starts where the one before it ends, also where the clocks skip or repeat midnight.
        local = isDateAlone && begins ? local.AddDays(-1) : local;
        return time.Offset is { } offset
            ? EpochMs(local, offset)
            : InZone(local, InputException.At(InputException.Quote(text), zone), isDateAlone, text);
    }

    /// <summary>A wall-clock time in a zone. A date alone is the end of that day.</summary>
    public static long InZone(DateTime local, TimeZoneInfo zone, bool isDateAlone, string text)
    {
        if (isDateAlone)
        {
            return EpochMs(local.AddDays(1), zone.GetUtcOffset(local.AddDays(1).AddSeconds(-1)));
        }

        var doubt = zone.IsInvalidTime(local) ? "does not exist" : zone.IsAmbiguousTime(local) ? "happens twice" : null;
        return doubt is null
            ? EpochMs(local, zone.GetUtcOffset(local))
            : throw new InputException(
                $"{InputException.Quote(text)} {doubt} in {zone.Id}, where the clocks change then; add its offset, like +01:00");
    }

    public static TimeZoneInfo FindZone(string id) => TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone)
        ? zone
        : throw new InputException(
            $"{InputException.Quote(id)} is not a time zone on this machine; use UTC or a name like "
            + (OperatingSystem.IsWindows() ? "W. Europe Standard Time (tzutil /l lists them)" : "Europe/Berlin"));

    private static InputException NoSuchDay(string text, DateOrder? order) => new(
        $"{InputException.Quote(text)} names no day of the calendar from 1900 to 9998"
        + (order is null ? ""
            : $" with the {(order == DateOrder.DayFirst ? "day" : order == DateOrder.MonthFirst ? "month" : "year")} first")
        + $"; {Example}");

    private static long EpochMs(DateTime local, TimeSpan offset) => (local - offset).ToEpochMs();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Formats.Values;

/// <summary>Which comes first in a date like 03/04/27.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>The date at the start of a text, in any of the spellings that controllers and spreadsheets use.</summary>
/// <param name="Separator">Set only where the order is open; <paramref name="Day"/> is then the first number.</param>
/// <param name="Length">Where the time of day starts.</param>
internal readonly partial record struct WrittenDate(int Year, int Month, int Day, char? Separator, int Length)
{
    public const int LongestText = 128;

    private const int BuddhistEra = 543;

    /// <summary>Whether its first number could be the year as well as its last.</summary>
    public bool IsShort { get; private init; }

    /// <summary>The order of day and month that its numbers give away, as those of 14/03/2027 do.</summary>
    public DateOrder? ShownOrder => Separator is null || (Day > 12) == (Month > 12) ? null
        : Day > 12 ? DateOrder.DayFirst
        : DateOrder.MonthFirst;

    /// <summary>Whether it is two different days in the two orders. Nobody who writes 03.04.2027 with dots puts the month first.</summary>
    public bool IsAmbiguous => Separator is not (null or '.') && Day != Month && Day is >= 1 and <= 12 && Month is >= 1 and <= 12;

    /// <summary>The date in a cell's text, whatever stands around it.</summary>
    public static WrittenDate? Within(string text) => text.Length > LongestText ? null : AtStartOf(DateWords.Tidy(text));

    public static WrittenDate? AtStartOf(string text)
    {
        // ISO 8601 is nearly all that a daemon receives, and needs no pattern.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', ..]
            && DateOnly.TryParseExact(text.AsSpan(0, 10), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var iso))
        {
            return new(Western(iso.Year), iso.Month, iso.Day, null, 10);
        }

        if (Form().Match(text) is not { Success: true, Groups: var part } match)
        {
            return null;
        }

        int Number(string name) => int.Parse(part[name].ValueSpan, CultureInfo.InvariantCulture);
        return new(
            part["y"].Length == 2 ? 2000 + Number("y") : Western(Number("y")),
            part["name"].Success ? DateWords.Month(part["name"].Value) : Number("m"),
            Number("d"),
            part["open"].Success ? part["open"].Value.FirstOrDefault('/') : null,
            match.Length)
        {
            // With a month's name the year nearly always comes last, so only one that is long past is doubted.
            IsShort = part["y"].Length == 2 && (part["open"].Success || (part["name"].Success && Number("y") < 20)),
        };
    }

    /// <summary>The order of day and month on which all the dates that give one away agree.</summary>
    public static DateOrder? OrderShownBy(IEnumerable<WrittenDate> dates) =>
        dates.Select(date => date.ShownOrder).OfType<DateOrder>().Distinct().ToList() is [var only] ? only : null;

    /// <summary>Whether the short dates, like 27/03/15, all exist with the year first, and then lie nearer to the present.</summary>
    public static bool YearMayComeFirst(IEnumerable<WrittenDate> dates, DateTime today)
    {
        double Distance(DateTime? day) => day is { } exists ? Math.Abs((exists - today).TotalDays) : 1e9;
        var shorts = dates.Where(date => date.IsShort).ToList();
        return shorts.TrueForAll(date => date.In(DateOrder.YearFirst) is not null)
            && shorts.Sum(date => Distance(date.In(DateOrder.YearFirst))) < shorts.Sum(date => Distance(date.In(null)));
    }

    /// <summary>Midnight at its start, or null if the calendar has no such day.</summary>
    public DateTime? In(DateOrder? order)
    {
        var (year, month, day) =
            order == DateOrder.YearFirst && IsShort ? (2000 + Day, Month, Year - 2000)
            : Separator is not null && (order is null or DateOrder.YearFirst ? ShownOrder : order) == DateOrder.MonthFirst
                ? (Year, Day, Month)
            : (Year, Month, Day);
        var exists = year is >= 1900 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    /// <summary>Thailand writes 2570 for 2027.</summary>
    private static int Western(int year) => year is >= 2560 and < 2599 ? year - BuddhistEra : year;

    [GeneratedRegex(
        """
        ^(L?DT\#|DATE_AND_TIME\#|D(ATE)?\#)?
        ( (?<y>[0-9]{4}) (?<by>[-/.]) \s? (?<m>[0-9]{1,2}) \k<by> \s? (?<d>[0-9]{1,2}) \.? (?![0-9:])
        | (?<y>[0-9]{4}|[0-9]{2}) \s?[年년]\s? (?<m>[0-9]{1,2}) \s?[月월]\s? (?<d>[0-9]{1,2}) \s?[日일号號]
        | (?<y>[0-9]{4}) (?<m>[0-9]{2}) (?<d>[0-9]{2}) (?=T)
        | (?<y>20[0-9]{2}) (?<m>[01][0-9]) (?<d>[0-3][0-9]) (?=([0-9]{4}|[0-9]{6})?([^0-9]|\z))
        | (?<d>[0-3][0-9]) (?<open>) (?<m>[0-3][0-9]) (?<y>20[0-9]{2}) (?![0-9:])
        | (?<d>[0-9]{1,2}) (?<open>[-/.]) \s? (?<m>[0-9]{1,2}) \k<open> \s? (?<y>[0-9]{4}|[0-9]{2}) (\.(?=\s|\z))? (?![0-9:])
        | (?<d>[0-9]{1,2}) (st|nd|rd|th|er|º|°|\.)? (\s(de|of))? [-/\s]? (?<name>\p{L}{3,10}) \.? (,|\sdel?)? [-/\s]?
          ((?<y>[0-9]{4}) (?![0-9]) | (?<y>[0-9]{2}) (?![0-9]|:[0-9]{2}(:[0-9]{2})?([^:0-9]|\z)))
        | (?<d>[0-9]{1,2}) - (?<m>[0-9]{1,2}) [月월] \s? - (?<y>[0-9]{4}|[0-9]{2}) (?![0-9:])
        | (ngày\s)? (?<d>[0-9]{1,2}) \s (tháng|thg) \s (?<m>[0-9]{1,2}) (,|\snăm)? \s (?<y>[0-9]{4}) (?![0-9:])
        | (?<y>[0-9]{4}) [-/\s] (?<name>\p{L}{3,10}) \.? [-/\s] (?<d>[0-9]{1,2}) (?![0-9:])
        | (?<name>\p{L}{3,10}) \.? ([-/]|\s+) (?<d>[0-9]{1,2}) (st|nd|rd|th)? ([-/]|,\s?|\s) (?<y>[0-9]{4}) (?![0-9:])
        )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Input;

/// <summary>Which comes first in a date like 03/04/2027.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>The date at the start of a text, in any of the spellings that controllers and spreadsheets use.</summary>
/// <param name="Separator">Set only where the order is open; <paramref name="Day"/> is then the first number.</param>
/// <param name="Length">Where the time of day starts.</param>
internal readonly partial record struct WrittenDate(int Year, int Month, int Day, char? Separator, int Length)
{
    // English, German, French, Spanish, Italian, Dutch and Portuguese. Any start of a name counts if it fits one month only.
    private static readonly string[] MonthNames =
    [
        " january januar jänner janvier enero gennaio januari janeiro",
        " february februar février febrero febbraio februari fevereiro",
        " march märz mrz mars marzo maart mrt março",
        " april avril abril aprile",
        " may mai mayo maggio mei maio",
        " june juni juin junio giugno junho",
        " july juli juillet julio luglio julho",
        " august août agosto augustus",
        " september septembre septiembre settembre setembro",
        " october oktober octobre octubre ottobre outubro",
        " november novembre noviembre novembro",
        " december dezember décembre diciembre dicembre dezembro",
    ];

    /// <summary>The order that its numbers give away, as those of 14/03/2027 do.</summary>
    public DateOrder? ShownOrder => Separator is null || (Day > 12) == (Month > 12) ? null
        : Day > 12 ? DateOrder.DayFirst
        : DateOrder.MonthFirst;

    public static WrittenDate? AtStartOf(string text)
    {
        // ISO 8601 is nearly all that a daemon hears, and needs no pattern.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', ..]
            && DateOnly.TryParseExact(text.AsSpan(0, 10), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var iso))
        {
            return new(iso.Year, iso.Month, iso.Day, null, 10);
        }

        if (Form().Match(text) is not { Success: true, Groups: var part } match)
        {
            return null;
        }

        int Number(string name) => int.Parse(part[name].ValueSpan, CultureInfo.InvariantCulture);
        return new(
            Number("y") + (part["y"].Length == 2 ? 2000 : 0),
            part["name"].Success ? MonthNamed(part["name"].Value) : Number("m"),
            Number("d"),
            part["open"].Success ? part["open"].Value[0] : null,
            match.Length);
    }

    /// <summary>The order on which all the texts that give one away agree.</summary>
    public static DateOrder? OrderShownBy(IEnumerable<string> texts) =>
        texts.Select(text => AtStartOf(text)?.ShownOrder).OfType<DateOrder>().Distinct().ToList() is [var only] ? only : null;

    /// <summary>Whether it is two different days in the two orders. Nobody who writes 03.04.2027 with dots puts the month first.</summary>
    public bool IsAmbiguous => Separator is not (null or '.') && Day != Month && Day is >= 1 and <= 12 && Month is >= 1 and <= 12;

    /// <summary>Midnight at its start, or null if the calendar has no such day.</summary>
    public DateTime? In(DateOrder? order)
    {
        var (month, day) = Separator is not null && (order ?? ShownOrder) == DateOrder.MonthFirst ? (Day, Month) : (Month, Day);
        var exists = Year is >= 1900 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year, month);
        return exists ? new DateTime(Year, month, day) : null;
    }

    private static int MonthNamed(string name)
    {
        bool Fits(string names) => names.Contains($" {name}", StringComparison.OrdinalIgnoreCase);
        var first = Array.FindIndex(MonthNames, Fits);
        return first == Array.FindLastIndex(MonthNames, Fits) ? first + 1 : 0;
    }

    // 27-03-01 is left out: with dashes, a short year comes first as often as last.
    [GeneratedRegex(
        """
        ^(L?DT\#|DATE_AND_TIME\#|D(ATE)?\#|(mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,?\s)?
        ( (?<y>[0-9]{4}) (?<by>[-/.]) \s? (?<m>[0-9]{1,2}) \k<by> \s? (?<d>[0-9]{1,2}) \.?
        | (?<y>[0-9]{4}) 年 (?<m>[0-9]{1,2}) 月 (?<d>[0-9]{1,2}) 日
        | (?<y>[0-9]{4}) (?<m>[0-9]{2}) (?<d>[0-9]{2}) (?=T)
        | (?<d>[0-9]{1,2}) (?<open>[-/.]) \s? (?<m>[0-9]{1,2}) \k<open> \s? (?<y>[0-9]{4}|(?<!-\s?)[0-9]{2})
        | (?<d>[0-9]{1,2}) (st|nd|rd|th|\.|\sde)? [-/\s]? (?<name>\p{L}{3,10}) (\.|,|\sde)? [-/\s]? (?<y>[0-9]{4}|[0-9]{2})
        | (?<name>\p{L}{3,10}) \.? \s (?<d>[0-9]{1,2}) (st|nd|rd|th)? ,? \s (?<y>[0-9]{4})
        )(?![0-9:])
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}

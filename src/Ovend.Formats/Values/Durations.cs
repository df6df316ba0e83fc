using System.Text.RegularExpressions;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>Lengths of time as people, ISO 8601 and PLCs write them.</summary>
internal static partial class Durations
{
    public const long SecondMs = 1000;
    public const long MinuteMs = 60 * SecondMs;
    public const long HourMs = 60 * MinuteMs;
    public const long DayMs = 24 * HourMs;

    private const int LongestText = 100;

    // Twice the limit, so that 12.000 h is refused as too long or as ambiguous, and never taken for 12 hours.
    private const long LongestMeantMs = 2 * Limits.DurationHours * HourMs;

    /// <summary>The units that a field's name may end in. A value takes all the <see cref="UnitWords"/>.</summary>
    public static long? UnitMs(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" or "msec" or "millis" or "millisecond" or "milliseconds" => 1,
        "s" or "sec" or "secs" or "second" or "seconds" => SecondMs,
        "m" or "min" or "mins" or "minute" or "minutes" => MinuteMs,
        "h" or "hr" or "hrs" or "hour" or "hours" or "std" => HourMs,
        "d" or "day" or "days" => DayMs,
        "w" or "week" or "weeks" => 7 * DayMs,
        _ => null,
    };

    /// <summary>Reads a duration that carries its own units.</summary>
    public static long ParseMs(string text, DecimalMark mark = DecimalMark.Unknown) => InRange(ParseExactMs(text, mark), text);

    /// <summary>A count of some unit in milliseconds, rounded up so that no burn-in gets shorter.</summary>
    public static long ToMs(decimal count, long unitMs, string text) => InRange(Scale(count, unitMs), text);

    /// <summary>The mark to read a count by. An open one is settled where nobody could mean thousands, as in 48,000 hours.</summary>
    public static DecimalMark MarkOf(string count, long? unitMs, DecimalMark mark) =>
        mark is DecimalMark.Point or DecimalMark.Comma || !(Numbers.AsThousands(count) * unitMs > LongestMeantMs) ? mark
        : count.Contains(',') ? DecimalMark.Comma
        : DecimalMark.Point;

    /// <summary>The decimal mark that a duration gives away.</summary>
    /// <param name="unitMs">Its unit, if it has none of its own.</param>
    public static DecimalMark MarkShownBy(string text, long? unitMs)
    {
        var count = text[..(text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)];
        return MarkOf(count, count == text ? unitMs : UnitWords.InCell(text[count.Length..]), Numbers.MarkShownBy(count));
    }

    /// <summary>Like <see cref="ParseMs"/>, but to the fraction and with no upper limit.</summary>
    public static decimal ParseExactMs(string text, DecimalMark mark = DecimalMark.Unknown)
    {
        var trimmed = text.Trim();
        if (trimmed.StartsWith('-'))
        {
            throw Negative(text);
        }

        return TryParseExactMs(trimmed, mark)
            ?? throw new InputException(Numbers.LooksLikeOne(trimmed)
                ? $"{InputException.Quote(text)} has no unit; write it like {trimmed}h, {trimmed}min or {trimmed}s"
                : $"{InputException.Quote(text)} is not a duration; write it like 48h, 2d 4h, 90min, 48:00:00 or PT48H");
    }

    /// <summary>Null for a text that is no duration with units of its own.</summary>
    public static decimal? TryParseExactMs(string text, DecimalMark mark) =>
        text.Length is 0 or > LongestText ? null
        : text[0] is 'P' or 'p' ? Iso(text)
        : text.Contains(':') ? Clock(text)
        : text.Contains('#') ? Parts(PlcPrefix().Replace(text, ""), DecimalMark.Point)
        : Parts(HoursAndMinutes().Replace(text, "$0min"), mark);

    private static long InRange(decimal ms, string text) =>
        ms < 0 ? throw Negative(text)
        : ms > Limits.DurationHours * HourMs
            ? throw new InputException($"{InputException.Quote(text)} is more than {Limits.DurationHours} hours; check its unit")

        // Binary fractions such as 0.1 h arrive with a stray last digit, which must not add a millisecond.
        : (long)decimal.Ceiling(decimal.Round(ms, 3));

    private static InputException Negative(string text) => new($"{InputException.Quote(text)} is negative; give a length of time");

    private static decimal Scale(decimal count, long unitMs) => Math.Clamp(count, -1e15m, 1e15m) * unitMs;

    private static decimal? Iso(string text) => IsoForm().Match(text) is { Success: true, Groups: var part }
        ? Parts((part["days"].Value + part["time"].Value).Replace(',', '.'), DecimalMark.Point)
        : null;

    private static decimal? Clock(string text) => ClockForm().Match(text) is { Success: true, Groups: var part }
        ? Parts($"0{part["d"].Value}d {part["h"].Value}h {part["m"].Value}m 0{part["s"].Value.Replace(',', '.')}s", DecimalMark.Point)
        : null;

    private static decimal? Parts(string text, DecimalMark mark)
    {
        var match = PartsForm().Match(text);
        decimal total = 0;
        var previousUnitMs = long.MaxValue;
        for (var i = 0; i < match.Groups["count"].Captures.Count; i++)
        {
            // Units must fall, so that a repeated or misplaced one is not quietly added up.
            if (UnitWords.Ms(match.Groups["unit"].Captures[i].Value) is not { } unitMs || unitMs >= previousUnitMs)
            {
                return null;
            }

            // What follows a larger unit, as in 1m 30.500s, is not in the thousands.
            var digits = match.Groups["count"].Captures[i].Value;
            var isRest = i > 0 && mark == DecimalMark.Doubtful;
            if (Numbers.TryParse(digits, MarkOf(digits, unitMs, isRest ? DecimalMark.Unknown : mark)) is not { } count)
            {
                return null;
            }

            total += Scale(count, unitMs);
            previousUnitMs = unitMs;
        }

        return match.Success ? total : null;
    }

    [GeneratedRegex("^P(0+Y)?(0+M)?(?<days>([0-9.,]+[WD])*)(T(?<time>([0-9.,]+[HMS])+))?$", RegexOptions.IgnoreCase)]
    private static partial Regex IsoForm();

    // Days may stand in front, as .NET, Python and SQL write them.
    [GeneratedRegex(
        """
        ^\+? ((?<d>[0-9]+) ([.:](?=.*:.*:) | \s?(d|days?),?\s | \s(?=([01]?[0-9]|2[0-3]):)))?
        (?<h>[0-9]+) : (?<m>[0-5][0-9]) (:(?<s>[0-5][0-9]([.,][0-9]+)?))? (\s?(h|hrs?|Std\.?))?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ClockForm();

    [GeneratedRegex("^L?T(IME)?#", RegexOptions.IgnoreCase)]
    private static partial Regex PlcPrefix();

    [GeneratedRegex(@"^[0-9]+\s?[hH]\s?[0-5][0-9]$")]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(
        @"^(?>(?<count>[0-9]+([.,][0-9]+|[ '\u2019][0-9]{3})*|[.,][0-9]+)\s*(?<unit>[\p{L}\p{Mn}]+)([.,](?![0-9]))?[\s_]*)+$")]
    private static partial Regex PartsForm();
}

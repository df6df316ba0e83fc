using System.Globalization;
using System.Text.RegularExpressions;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>What a workbook's number format says of a number: that it is a date, a duration, a count of some unit, or an id.</summary>
internal sealed partial class CellFormat
{
    private const int LongestCode = 255;

    // No duration is longer, and no date is so early.
    private const int MostDays = 1000;

    private readonly bool showsTime;
    private readonly bool isElapsed;
    private readonly string? idFormat;

    public CellFormat(string code)
    {
        var first = Padding().Replace(FirstSection().Match(code.Length <= LongestCode ? code : "").Value, "");
        var symbols = Literals().Replace(first, "").ToLowerInvariant();
        IsTime = symbols.AsSpan().ContainsAny("ymdhs") && !Digits().IsMatch(symbols);
        (showsTime, isElapsed) = (IsTime && symbols.AsSpan().ContainsAny('h', 's'), IsTime && symbols.Contains('['));
        var words = string.Concat(Literals().Matches(first).Select(literal => literal.Groups["text"].Value)).Trim(' ', '.');
        Unit = !IsTime && UnitWords.Ms(words) is not null ? words : null;
        IsFahrenheit = Temperatures.IsFahrenheit(words);
        idFormat = IdFormat().Match(first) is { Success: true } match ? match.Groups["shown"].Value : null;
    }

    public static CellFormat General { get; } = new("General");

    public bool IsTime { get; }

    /// <summary>The unit of time that it shows after a number, as <c>0 "min"</c> does.</summary>
    public string? Unit { get; }

    public bool IsFahrenheit { get; }

    /// <summary>The code of a format that a workbook gives only by its number. Those from 27 on are East Asian and Thai.</summary>
    public static string BuiltIn(int id) => id switch
    {
        2 or 4 => "0.00",
        (>= 14 and <= 17) or (>= 27 and <= 31) or (>= 34 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 81 => "y-m-d",
        (>= 18 and <= 22) or 32 or 33 or 45 or 47 or (>= 75 and <= 78) or 80 => "h:mm",
        46 or 79 => "[h]:mm",
        _ => "General",
    };

    /// <summary>The number as the readers of text take it.</summary>
    /// <param name="dayZero">Where the workbook's dates count from.</param>
    public string Spell(double number, DateTime dayZero)
    {
        if (!IsTime || Math.Abs(number) >= (DateTime.MaxValue - dayZero).TotalDays - 1e-4)
        {
            // Fifteen digits are all that a spreadsheet shows; the rest is the noise of binary fractions.
            return number.ToString("G15", CultureInfo.InvariantCulture);
        }

        // Zero in a date's cell, as a lookup of nothing gives it, is 0:00:00 too.
        if (isElapsed || number < (showsTime ? MostDays : 1))
        {
            var length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(number) * Durations.DayMs));
            return $"{(number < 0 ? "-" : "")}{(long)length.TotalHours}:{length.Minutes:00}:{length.Seconds:00}"
                + (length.Milliseconds > 0 ? $".{length.Milliseconds:000}" : "");
        }

        // Up to day 60, the count from 1900 lacks that year's false leap day.
        var time = dayZero.AddSeconds(Math.Round(number * 86_400)).AddDays(number < 60 && dayZero.Year < 1900 ? 1 : 0);
        var isDateAlone = !showsTime && time.TimeOfDay == TimeSpan.Zero;
        return time.ToString(isDateAlone ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }

    /// <summary>A spelled number as it is shown, like <c>007</c> or <c>4711.10</c>, unless that would hide some of its digits.</summary>
    public string AsName(string spelled) =>
        idFormat is not null && decimal.TryParse(spelled, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        && number.Scale <= Literals().Replace(idFormat, "").SkipWhile(symbol => symbol != '.').Count(symbol => symbol == '0')
            ? number.ToString(idFormat, CultureInfo.InvariantCulture)
            : spelled;

    [GeneratedRegex("""^(\\.|"[^"]*"|[^;])*""")]
    private static partial Regex FirstSection();

    [GeneratedRegex("""(_.)+\z""")]
    private static partial Regex Padding();

    [GeneratedRegex("""\[(?!(h+|m+|s+)\])[^\]]*\]|\\(?<text>.)|"(?<text>[^"]*)"|[_*].|General""", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();

    [GeneratedRegex(@"(?<!s\]?[.,]0*)[0#?]")]
    private static partial Regex Digits();

    /// <summary>Zeros with fixed text, like <c>000</c>, <c>"L"-0000</c> or <c>0.00</c>, which mean the same to .NET.</summary>
    [GeneratedRegex("""^(#,##(?=0\.))?(?<shown>(?=.*0)(0|-|\\.|"[^"]*")+(\.0+(\\.|"[^"]*")*)?)\z""")]
    private static partial Regex IdFormat();
}

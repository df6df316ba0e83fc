using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Input;

/// <summary>The time of day that follows a date, with 12 or 24 hours, and its offset from UTC if it gives one.</summary>
internal readonly partial record struct WrittenTime(TimeSpan OfDay, TimeSpan? Offset)
{
    /// <param name="text">All that follows the date, with the T or space in front.</param>
    public static WrittenTime? TryParse(string text)
    {
        if (Form().Match(text) is not { Success: true, Groups: var part })
        {
            return null;
        }

        int Number(string name) => part[name].Success ? int.Parse(part[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (hour, hasHalf) = (Number("h"), part["half"].Success);
        if (hasHalf ? hour > 12 : !part["m"].Success)
        {
            return null;
        }

        hour = hasHalf ? (hour % 12) + (part["half"].Value is "p" or "P" ? 12 : 0) : hour;
        var ms = int.Parse(part["f"].Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture);
        var time = new TimeSpan(0, hour, Number("m"), Number("s"), ms);
        var offset = new TimeSpan(Number("oh"), Number("om"), 0);
        return time > TimeSpan.FromDays(1) || offset > TimeSpan.FromHours(14)
            ? null
            : new(time, !part["zone"].Success ? null : part["sign"].Value == "-" ? -offset : offset);
    }

    // The name in brackets is how JavaScript, and so Node-RED, ends a date.
    [GeneratedRegex(
        """
        ^( T (?<h>[0-9]{2}) (?<m>[0-5][0-9]) ((?<s>[0-5][0-9]) ([.,](?<f>[0-9]{1,12}))?)?
         | ([T_-]|,?\s{1,3}(at\s)?) (?<h>[0-9]{1,2}) ([:.h](?<m>[0-5][0-9]) ([:.](?<s>[0-5][0-9]) ([.,](?<f>[0-9]{1,12}))?)?)?
           (\s?(?<half>[ap])\.?\s?m\.? | \sUhr)?
         )
        \s?(?<zone>Z|UTC|GMT|(UTC|GMT)? (?<sign>[+-]) ((?<oh>[0-9]{2}) (:?(?<om>[0-5][0-9]))? | (?<oh>[0-9])) (\s\([^()]{1,60}\))?)?\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}

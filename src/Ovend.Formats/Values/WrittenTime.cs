using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Formats.Values;

/// <summary>The time of day that follows a date, with 12 or 24 hours, and its offset from UTC if it gives one.</summary>
internal readonly partial record struct WrittenTime(TimeSpan OfDay, TimeSpan? Offset)
{
    // Only names that mean one offset the world over: CST, IST and PST do not.
    private static readonly Dictionary<string, int> ZoneHours = new (int Hours, string Names)[]
    {
        (0, "Z UTC GMT WET"), (1, "CET MEZ WEST"), (2, "CEST MESZ EET"), (3, "EEST"),
        (7, "ICT WIB"), (8, "SGT MYT HKT PHT"), (9, "JST KST"),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => (name, zone.Hours))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <param name="text">All that follows the date, with the T or space in front.</param>
    public static WrittenTime? TryParse(string text)
    {
        if (Form().Match(text) is not { Success: true, Groups: var part })
        {
            return null;
        }

        int Number(string name) => part[name].Success ? int.Parse(part[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (hour, hasHalf) = (Number("h"), part["am"].Success || part["pm"].Success);
        if (hasHalf ? hour > 12 : !part["m"].Success && !part["whole"].Success)
        {
            return null;
        }

        hour = hasHalf ? (hour % 12) + (part["pm"].Success ? 12 : 0) : hour;
        var ms = int.Parse(part["f"].Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture);
        var time = new TimeSpan(0, hour, Number("m"), Number("s"), ms);
        var offset = new TimeSpan(Number("oh"), Number("om"), 0);
        return time > TimeSpan.FromDays(1) || offset > TimeSpan.FromHours(14) ? null
            : part["sign"].Success ? new(time, part["sign"].Value == "-" ? -offset : offset)
            : !part["zone"].Success ? new(time, null)
            : ZoneHours.TryGetValue(part["zone"].Value, out var hours) ? new(time, TimeSpan.FromHours(hours))
            : null;
    }

    // The name in brackets is how JavaScript, and so Node-RED, ends a date; Java ends it with one in square brackets.
    [GeneratedRegex(
        """
        ^( [T_\s]? (?<h>[0-9]{2}) (?<m>[0-5][0-9]) ((?<s>[0-5][0-9]) ([.,](?<f>[0-9]{1,12}))?)?
         | ([T_:-] | ,?\s{0,3} ((at|um|à|às|a\slas?|alle(\sore)?|ore|om|pukul|-)\s)?)
           ((?<am>上午|午前|오전)\s? | (?<pm>下午|午後|오후)\s?)?
           (?<h>[0-9]{1,2})
           ( ([:.]|\s?h\s?) (?<m>[0-5][0-9]) ([:.](?<s>[0-5][0-9]) ([.,](?<f>[0-9]{1,12}) | :(?<f>[0-9]{3}))?)?
           | (?<whole>[時时点點시]) (\s?(?<m>[0-5]?[0-9])[分분] (\s?(?<s>[0-5]?[0-9])[秒초])?)?
           )?
           (\s?((?<am>a\.?\s?m\.?|PG|SA) | (?<pm>p\.?\s?m\.?|PTG|CH) | (?<whole>Uhr|uur|h(rs?)?)))?
         )
        \s?( (UTC|GMT)? (?<sign>[+-]) ((?<oh>[0-9]{2}) (:?(?<om>[0-5][0-9]))? | (?<oh>[0-9])) (\s\([^()]{1,60}\)|\[[^\[\]]{1,60}\]|\sUTC)?
           | (?<zone>[A-Z]{1,4})
           )?\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}

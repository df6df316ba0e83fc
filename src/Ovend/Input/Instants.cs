using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Input;

/// <summary>Points in time, read into epoch milliseconds.</summary>
internal static partial class Instants
{
    // Epoch numbers are believed from 1973 on, where seconds and milliseconds cannot be taken for each other or for a duration.
    private const decimal LeastEpochSeconds = 1e8m;
    private const decimal LeastEpochMs = 1e11m;
    private const decimal MostEpochMs = 1e14m;

    public static long FromEpoch(decimal number, string text) => number switch
    {
        >= LeastEpochSeconds and < LeastEpochMs => (long)(number * 1000),
        >= LeastEpochMs and < MostEpochMs => (long)number,
        _ => throw new InputException(
            $"{InputException.Quote(text)} is not a time in epoch seconds or milliseconds; write it like 2027-03-01T08:00:00Z"),
    };

    /// <param name="zone">Asked only for a time that gives no offset.</param>
    public static long ParseMs(string text, Func<TimeZoneInfo> zone)
    {
        if (IsoForm().Match(text) is not { Success: true, Groups: var part } || Local(part) is not { } local)
        {
            throw new InputException($"{InputException.Quote(text)} is not a date and time; write it like 2027-03-01T08:00:00Z");
        }

        if (!part["offset"].Success)
        {
            return InZone(local, InputException.At(InputException.Quote(text), zone), isDateAlone: !part["h"].Success, text);
        }

        var offset = new TimeSpan(Number(part["oh"]), Number(part["om"]), 0);
        return new DateTimeOffset(local, part["sign"].Value == "-" ? -offset : offset).ToUnixTimeMilliseconds();
    }

    /// <summary>A wall-clock time in a zone. A date alone is the end of that day.</summary>
    public static long InZone(DateTime local, TimeZoneInfo zone, bool isDateAlone, string text)
    {
        if (isDateAlone)
        {
            return new DateTimeOffset(local.AddDays(1), zone.GetUtcOffset(local.AddDays(1).AddSeconds(-1))).ToUnixTimeMilliseconds();
        }

        if (zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local))
        {
            var cause = zone.IsInvalidTime(local) ? "does not exist" : "happens twice";
            throw new InputException($"{InputException.Quote(text)} {cause} in {zone.Id}, where the clocks change then; add its offset, like +01:00");
        }

        return new DateTimeOffset(local, zone.GetUtcOffset(local)).ToUnixTimeMilliseconds();
    }

    public static TimeZoneInfo FindZone(string id) => TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone)
        ? zone
        : throw new InputException($"{InputException.Quote(id)} is not a time zone on this machine; use a name like Europe/Berlin or UTC");

    private static DateTime? Local(GroupCollection part)
    {
        var (year, month, day) = (Number(part["y"]), Number(part["mo"]), Number(part["d"]));
        var time = new TimeSpan(0, Number(part["h"]), Number(part["mi"]), Number(part["s"]), Milliseconds(part["f"].Value));
        var exists = year is >= 1900 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists && time <= TimeSpan.FromDays(1) ? new DateTime(year, month, day) + time : null;
    }

    private static int Milliseconds(string fraction) => int.Parse(fraction.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture);

    private static int Number(Group group) => group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^(L?DT\#|DATE_AND_TIME\#|D(ATE)?\#)?
        (?<y>[0-9]{4})-(?<mo>[0-9]{1,2})-(?<d>[0-9]{1,2})
        ([T\ -](?<h>[0-9]{1,2}):(?<mi>[0-5][0-9])(:(?<s>[0-5][0-9])([.,](?<f>[0-9]{1,12}))?)?
         \ ?(?<offset>Z|UTC|(?<sign>[+-])((?<oh>0[0-9]|1[0-3])(:?(?<om>[0-5][0-9]))?|(?<oh>14)(:?00)?))?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex IsoForm();
}

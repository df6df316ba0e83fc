using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ovend.Formats.Values;

/// <summary>The words in and around a date, in the languages of the industry.</summary>
internal static partial class DateWords
{
    // English, German, French, Spanish, Italian, Dutch, Portuguese, Malay and Indonesian.
    private static readonly string[] MonthNames =
    [
        " january januar jänner janvier enero gennaio januari janeiro",
        " february februar février fevrier febrero febbraio februari fevereiro",
        " march märz maerz mrz mars marzo maart mrt março marco mac maret",
        " april avril abril aprile",
        " may mai mayo maggio mei maio",
        " june juni juin junio giugno junho",
        " july juli juillet julio luglio julho julai",
        " august août aout agosto augustus ogos agustus agt",
        " september septembre septiembre setiembre settembre setembro",
        " october oktober octobre octubre ottobre outubro",
        " november novembre noviembre novembro",
        " december dezember décembre decembre diciembre dicembre dezembro disember desember",
    ];

    private static readonly string WeekdayNames = string.Join(
        ' ',
        " monday tuesday wednesday weds thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche le",
        "lunes martes miércoles miercoles jueves viernes sábado sabado domingo",
        "lunedì lunedi martedì martedi mercoledì mercoledi giovedì giovedi venerdì venerdi sabato domenica",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "segunda-feira terça-feira terca-feira quarta-feira quinta-feira sexta-feira",
        "isnin senin selasa rabu khamis kamis jumaat jumat sabtu ahad minggu");

    /// <summary>From 1, or 0 for none. Any start of a name counts if it fits one month only.</summary>
    public static int Month(string name)
    {
        bool Fits(string names) => names.Contains($" {name}", StringComparison.OrdinalIgnoreCase);
        var first = Array.FindIndex(MonthNames, Fits);
        return first == Array.FindLastIndex(MonthNames, Fits) ? first + 1 : 0;
    }

    /// <summary>The date first and the time after it, without the weekday, and with the year of an era as a Western one.</summary>
    public static string Tidy(string text)
    {
        if (text is [_, _, _, _, '-', ..] && Ascii.IsValid(text) && !text.EndsWith(')'))
        {
            return text;
        }

        // "Mar" starts a Tuesday in three languages, but in "Mar 15, 2027" it is the month.
        if (FirstWord().Match(text) is { Success: true } first && WrittenDate.AtStartOf(text) is null
            && WeekdayNames.Contains($" {first.Groups["word"].Value}", StringComparison.OrdinalIgnoreCase)
            && !TimeBeforeYear().IsMatch(text))
        {
            text = text[first.Length..];
        }

        text = WeekdayAfter().Replace(text, " ").Trim();
        text = TimeBeforeYear().Replace(text, "${day} ${year} ${time}");
        text = TimeFirst().Replace(text, "${date} ${time}");
        return EraYear().Replace(text, era => era.Groups["reiwa"].Success
            ? $"{2018 + int.Parse(era.Groups["reiwa"].ValueSpan, CultureInfo.InvariantCulture)}"
            : $"{1911 + int.Parse(era.Groups["minguo"].ValueSpan, CultureInfo.InvariantCulture)}");
    }

    [GeneratedRegex(@"^(?<word>\p{L}{2,10}(-feira)?)\.?,?\s+((den|le|the)\s)?", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex FirstWord();

    [GeneratedRegex(
        @"\s*(\(([月火水木金土日一二三四五六월화수목금토일]|Mon|Tue|Wed|Thu|Fri|Sat|Sun)\)|\(?((星期|周|週)[一二三四五六日天]|.曜日|.요일)\)?)\s*",
        RegexOptions.ExplicitCapture)]
    private static partial Regex WeekdayAfter();

    // As C and Java print a date: Mar 15 08:00:00 UTC 2027.
    [GeneratedRegex(@"^(?<day>\p{L}{3}\s+[0-9]{1,2})\s(?<time>[0-9]{2}:[0-9:]{2,5}(\s\S{1,9})?)\s(?<year>[0-9]{4})\z")]
    private static partial Regex TimeBeforeYear();

    [GeneratedRegex(@"^(?<time>[0-9]{1,2}:[0-9:]{2,5}(\s?[AaPp][Mm])?),?\s+(?<date>.{6,})\z")]
    private static partial Regex TimeFirst();

    // Japan's Reiwa 9, and Taiwan's year 116.
    [GeneratedRegex(@"^((令和|R)\s?(?<reiwa>[0-9]{1,2})|((中華)?民國|民国)?\s?(?<minguo>1[0-4][0-9]))(?=\s?年|[/.-][0-9])")]
    private static partial Regex EraYear();
}

using System.Text.RegularExpressions;

namespace Ovend.Formats.Values;

/// <summary>The units of time as values and headings spell them, in the languages of the industry.</summary>
internal static partial class UnitWords
{
    private static readonly Dictionary<string, long> Words = new (long Ms, string Words)[]
    {
        (Durations.SecondMs, "sek sekunde sekunden seconde secondes seg segundo segundos secondo secondi seconden detik giây 秒 秒钟 秒鐘 秒間 초"),
        (Durations.MinuteMs, "mn minuten minuto minutos minuti minuut minit menit phút นาที 分 分钟 分鐘 分間 분"),
        (Durations.HourMs, "hs hur stunde stunden heure heures hora horas ora ore uur uren jam giờ ชั่วโมง 时 時 小时 小時 个小时 個小時 時間 시간"),
        (Durations.DayMs, "tag tage tagen tg j jour jours día días dia dias giorno giorni gg dag dagen hari ngày วัน 天 日 日間 일"),
        (7 * Durations.DayMs, "wk wks woche wochen semaine semaines semana semanas settimana settimane weken minggu 周 週 週間 주"),
    }.SelectMany(unit => unit.Words.Split(' ').Select(word => (word, unit.Ms))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static long? Ms(string word) => Durations.UnitMs(word) ?? (Words.TryGetValue(word, out var ms) ? ms : null);

    /// <summary>The unit in a cell of its own, like <c>[h]</c>, <c>Std.</c> or <c>day(s)</c>.</summary>
    public static long? InCell(string text) => text.Length > 20 ? null : Ms(text) ?? Ms(Vocabulary.Normalize(Characters.Fold(text)));

    /// <summary>The unit of time that a heading ends in. For <c>mm:ss</c> it is minutes, so that 48:00 is not read as hours.</summary>
    public static long? InHeading(string heading)
    {
        var text = Singular(Characters.Fold(heading[^Math.Min(heading.Length, Limits.IdLength)..]));
        var last = LastWord().Match(text);

        // Outside brackets, these mean "time".
        return last.Groups["word"].Value is "時間" or "시간" or "時" or "时" && !last.Value.AsSpan().ContainsAny('(', '[') ? null
            : last.Groups["word"].Value.Equals("mm:ss", StringComparison.OrdinalIgnoreCase) ? Durations.MinuteMs
            : Ms(last.Groups["word"].Value);
    }

    /// <param name="heading">One that ends in a unit.</param>
    public static string WithoutUnit(string heading) => LastWord().Replace(Singular(heading), "");

    /// <summary>Makes <c>hour</c> of <c>hour(s)</c>.</summary>
    public static string Singular(string text) => Plural().Replace(text, "");

    [GeneratedRegex(@"(\s(in|en|em))?[^\p{L}0-9]*(?<=^|[^\p{L}:]|:\s?(?!ss|SS)|\p{Ll}(?=\p{Lu}))(?<word>(?i:mm:ss)|\p{L}+)[^\p{L}0-9]*\z")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"(?<=hour|hr|day|minute|heure|jour)\(s\)", RegexOptions.IgnoreCase)]
    private static partial Regex Plural();
}

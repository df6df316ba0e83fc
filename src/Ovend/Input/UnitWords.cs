namespace Ovend.Input;

/// <summary>The units of time as values and headings spell them, in the languages of the industry.</summary>
internal static class UnitWords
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
}

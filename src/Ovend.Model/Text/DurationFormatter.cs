namespace Ovend.Model.Text;

/// <summary>Lengths of time, compared and in words.</summary>
internal static class DurationFormatter
{
    private static readonly (decimal Seconds, string Name)[] Units = [(86_400, "d"), (3600, "h"), (60, "m"), (1, "s")];

    public static string FromMs(long ms) => FromSeconds(ms / 1000m);

    /// <summary>A controller that works out its end afresh for each status must not set off a search with each.</summary>
    public static bool AreMuchTheSame(long? known, long? said, long now) => known is { } before && said is { } after
        ? Math.Abs(after - before) <= Math.Clamp((before - now) / 100, 0, 60_000)
        : known == said;

    /// <summary>The two largest units, like <c>2d 4h</c>.</summary>
    public static string FromSeconds(decimal seconds)
    {
        var (sign, length) = (seconds < 0 ? "-" : "", Math.Abs(seconds));
        if (length < 60)
        {
            return $"{sign}{length:0.###}s";
        }

        var large = Array.FindIndex(Units, unit => length >= unit.Seconds);
        var rest = decimal.Floor(length % Units[large].Seconds / Units[large + 1].Seconds);
        var first = $"{sign}{decimal.Floor(length / Units[large].Seconds)}{Units[large].Name}";
        return rest > 0 ? $"{first} {rest}{Units[large + 1].Name}" : first;
    }
}

using Ovend.Formats.Writing;

namespace Ovend.Formats.Gantt;

/// <summary>The span of time that a chart covers, and its marks.</summary>
internal sealed record GanttAxis(double From, double To, Func<int, IEnumerable<(double At, string Label)>> Marks)
{
    private static readonly double[] StepMinutes = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 20_160, 40_320];

    public static GanttAxis Numeric(double from, double to) => new(from, to, most =>
    {
        var step = RoundStep((to - from) / most);
        var first = (long)Math.Ceiling(from / step);
        return Enumerable.Range(0, most + 1).Select(i => (first + i) * step).Where(at => at <= to).Select(at => (at, $"{at:#,0.######}"));
    });

    /// <summary>Epoch milliseconds, marked at round wall-clock times.</summary>
    public static GanttAxis Calendar(long fromMs, long toMs, TimeZoneInfo zone) => new(fromMs, toMs, most =>
    {
        var least = (toMs - fromMs) / 60_000.0 / most;
        var stepMs = (long)(60_000 * StepMinutes.FirstOrDefault(minutes => minutes >= least, 1440 * RoundStep(least / 1440)));
        long OffsetMs(long ms) =>
            (long)zone.GetUtcOffset(DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(ms, (long)2e14))).TotalMilliseconds;
        var firstWall = (fromMs + OffsetMs(fromMs) + stepMs - 1) / stepMs * stepMs;
        var format = stepMs < 86_400_000 ? "MMM d HH:mm" : toMs - fromMs < 300 * 86_400_000L ? "ddd MMM d" : "yyyy-MM-dd";
        return Enumerable.Range(0, most + 1)
            .Select(i => firstWall + (i * stepMs))
            .Select(wall => wall - OffsetMs(wall - OffsetMs(wall)))
            .Where(ms => ms >= fromMs && ms <= toMs)
            .Select(ms => ((double)ms, Display.Local(ms, zone, format)));
    });

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(least, 1e-6))));
        return ((double[])[1, 2, 5]).Select(factor => factor * power).FirstOrDefault(step => step >= least, 10 * power);
    }
}

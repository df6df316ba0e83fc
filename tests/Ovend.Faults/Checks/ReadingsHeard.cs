using Ovend.Control.Messages;
using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Which of an oven's readings have reached the daemon, and whether anything showed it when they were taken.</summary>
internal sealed class ReadingsHeard(Controller oven)
{
    /// <summary>The delay of a prompt message, or the error of a good clock.</summary>
    public const long NoiseMs = 2 * Timeline.Second;

    private readonly Dictionary<Sample, long> heardAt = [];
    private readonly Dictionary<Sample, long> wellTimedAt = [];

    /// <summary>When each came that may pass for one of another time.</summary>
    private readonly List<long> misleadingAt = [];
    private long lastErrorMs;

    public long LastAt { get; private set; }

    private long GapMs => oven.Design.Thermal!.GapMs;

    public void Hear(Round round, Heard heard, bool clocksWereSet)
    {
        foreach (var sample in heard.Message.Samples)
        {
            var isLive = round.IsOnline && heard.Delivery == Delivery.Live;
            var isLate = round.At - sample.TakenAt > NoiseMs;
            var errorMs = sample.Date - sample.TakenAt - round.ClockOffsetMs;
            var isRight = Math.Abs(errorMs ?? long.MaxValue) <= Timeline.Second;
            LastAt = round.At;
            heardAt.TryAdd(sample, round.At);
            if (errorMs is null ? isLive && !isLate : isRight && !clocksWereSet)
            {
                wellTimedAt.TryAdd(sample, round.At);
            }

            // Nothing shows that it is late; or its clock has jumped against the daemon's, which looks like lateness.
            var misleads = errorMs is { } ms
                ? (isLate && (!isRight || clocksWereSet)) || Math.Abs(ms - lastErrorMs) > NoiseMs
                : isLive && isLate;
            lastErrorMs = errorMs ?? lastErrorMs;
            if (misleads)
            {
                misleadingAt.Add(round.At);
            }
        }
    }

    public IEnumerable<Sample> Taken(long from, long to) => oven.Recorder!.Samples.Where(one => one.TakenAt >= from && one.TakenAt <= to);

    public bool WasHeard(Sample sample) => heardAt.ContainsKey(sample);

    /// <summary>Whether it had come by then, promptly or with a true date.</summary>
    public bool WasWellTimed(Sample sample, long by) => wellTimedAt.GetValueOrDefault(sample, long.MaxValue) <= by;

    /// <summary>The time in excursions that fit between two readings, and that no well-timed reading has shown.</summary>
    public long UnseenMs(long from, long to)
    {
        var stays = oven.Chamber.Heater!.InBand(from - GapMs, to);
        return stays.Zip(stays.Skip(1), (before, after) => (From: before.To, To: after.From))
            .Where(away => away.To - away.From <= GapMs + NoiseMs
                && !Taken(away.From, away.To).Any(sample => !Heater.IsInBand(sample.Degrees) && WasWellTimed(sample, to)))
            .Sum(away => away.To - away.From);
    }

    public bool WasMisled(long from, long to) => misleadingAt.Exists(at => at >= from && at <= to);

    /// <summary>The most that misleading readings can have added since then: a gap for each, and one to join them to the rest.</summary>
    public long MisledMs(long from) => misleadingAt.Count(at => at >= from) is > 0 and var count ? (count + 1) * GapMs : 0;
}

using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>What the command line adds to a problem file, or puts in the place of its content.</summary>
/// <param name="ClockMs">The present, for a file with calendar times that does not fix its own.</param>
/// <param name="Warn">Told of anything that was assumed or passed over.</param>
internal sealed record ProblemOverrides(CalendarTimes Calendar, long ClockMs, Action<string> Warn)
{
    public Objective? Objective { get; init; }

    public int? Capacity { get; init; }

    public long? NowMs { get; init; }

    /// <summary>The ovens, floor and objective for a file that has none of its own, in milliseconds. Its jobs are not read.</summary>
    public Problem? Plant { get; init; }

    /// <summary>A replay of past jobs starts when the first of them was released, not today.</summary>
    public bool StartsAtFirstRelease { get; init; }

    /// <summary>The present where neither the file nor the user gives one.</summary>
    public long DefaultNowMs(Problem problem) =>
        StartsAtFirstRelease ? problem.Jobs.Select(job => job.Release).Where(release => release > 0).Append(ClockMs).Min() : ClockMs;
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Searching;

/// <summary>A run of whole batches, by position.</summary>
/// <param name="Tail">The maximum lateness of the batches after it, were they to start at 0.</param>
/// <param name="Lateness">The same for it and them together. A window in which this is lower can only help the whole.</param>
internal readonly record struct BatchWindow(int From, int To, long Tail, long Lateness)
{
    public int Count => To - From;
}

/// <summary>
/// The schedule that one thread's local searches work on, a window at a time. It drifts among equally good schedules, passes every gain
/// to the incumbent, and takes that over when it falls behind. Two kinds are worse than the incumbent for a reason, and get
/// time to recover: a repaired plan, which holds a whole search's work, and a restart, which may lead out of a local optimum.
/// </summary>
internal sealed class CurrentSolution(Incumbent incumbent, SeededRandom random, WorkMeter meter, Schedule? warmStart = null)
{
    private const double MostShareOnWarmStart = 0.7;
    private const long MostWorkOnWarmStart = 100_000_000;

    private long lateness = warmStart?.Lateness() ?? -Workload.NoLateness;
    private long workAtLastGain;
    private bool isWarm = warmStart is not null, isRestart;

    public Schedule Schedule { get; } = warmStart?.Copy() ?? new(incumbent.Workload);

    /// <summary>Whether it is as good as the incumbent, and has gone long without a gain.</summary>
    public bool IsStuck => HasStalled && !isWarm && !isRestart && lateness <= incumbent.Lateness;

    private bool HasStalled => meter.Work - workAtLastGain > Math.Max(1000L * Schedule.Jobs.Length, meter.Work / 48);

    /// <summary>
    /// Chooses a window of at most so many jobs, which is empty if one batch has more. Only what runs up to the latest job can make it
    /// earlier, so the window starts no later than that.
    /// </summary>
    public BatchWindow Choose(int mostJobs)
    {
        CatchUp();
        var count = Schedule.Jobs.Length;
        var (from, to) = (0, count);
        if (count > mostJobs)
        {
            var critical = Critical();
            from = Math.Clamp((random.Next(4) == 0 ? critical : random.Next(critical + 1)) - random.Next(mostJobs), 0, count - mostJobs);
            from = from == 0 ? 0 : Schedule.BatchEnd(from - 1);
            to = from + mostJobs >= count ? count : Schedule.BatchStart(from + mostJobs);
        }

        meter.Spend(500 + (6L * count));
        var tail = Schedule.Lateness(to, count, Workload.NoLateness);
        return new(from, to, tail, Schedule.Lateness(from, to, tail));
    }

    /// <summary>The window as a problem of its own, with its present batches.</summary>
    public Schedule Extract(BatchWindow window, out int[] jobs)
    {
        jobs = Schedule.Jobs[window.From..window.To];
        Array.Sort(jobs);
        var part = new Schedule(Schedule.Workload.Part(jobs, window.Tail));
        for (var at = 0; at < jobs.Length; at++)
        {
            part.Jobs[at] = Array.BinarySearch(jobs, Schedule.Jobs[window.From + at]);
            part.Closes[at] = Schedule.Closes[window.From + at];
        }

        meter.Spend(150L * jobs.Length);
        return part;
    }

    /// <summary>Puts back another schedule of an extracted window, unless it is worse. Returns whether that was a gain.</summary>
    public bool Replace(BatchWindow window, Schedule part, int[] jobs)
    {
        if (part.Lateness() > window.Lateness)
        {
            return false;
        }

        Schedule.Paste(part, jobs, window.From);
        return Commit(window);
    }

    /// <summary>Puts back another schedule of an extracted window, even if it is worse.</summary>
    public void Restart(BatchWindow window, Schedule part, int[] jobs)
    {
        Schedule.Paste(part, jobs, window.From);
        Commit(window);
        (isRestart, workAtLastGain) = (true, meter.Work);
    }

    /// <summary>To be called once a window has been rewritten. Returns whether that was a gain. A restart's recovery is none.</summary>
    public bool Commit(BatchWindow window)
    {
        var before = lateness;
        lateness = Schedule.Lateness(0, window.To, window.Tail);
        incumbent.Offer(Schedule, lateness);
        workAtLastGain = lateness < before ? meter.Work : workAtLastGain;
        return lateness < before && (isWarm || lateness <= incumbent.Lateness);
    }

    private void CatchUp()
    {
        var behind = lateness - incumbent.Lateness;
        isWarm &= behind < 2 * Schedule.Workload.TypicalLength && meter.Spent < MostShareOnWarmStart && meter.Work < MostWorkOnWarmStart;
        isRestart &= !HasStalled;
        if (behind > 0 && !isWarm && !isRestart)
        {
            (lateness, workAtLastGain) = (incumbent.CopyTo(Schedule), meter.Work);
        }
    }

    /// <summary>The position of the first job with the maximum lateness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Critical()
    {
        var (jobs, due, end) = (Schedule.Jobs, Schedule.Workload.Due, 0L);
        for (int from = 0, to; ; from = to)
        {
            to = Schedule.BatchEnd(from);
            end += Schedule.Longest(from, to);
            for (var at = from; at < to; at++)
            {
                if (end - due[jobs[at]] == lateness)
                {
                    return at;
                }
            }
        }
    }
}

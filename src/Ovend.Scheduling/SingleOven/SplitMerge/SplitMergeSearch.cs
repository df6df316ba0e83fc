using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.SplitMerge;

/// <summary>Iterated split-merge. A turn may kick a window, then splits and merges it until that stops gaining.</summary>
internal sealed class SplitMergeSearch : ISearchMethod
{
    public const int MostJobsInWindow = 192;

    private const int FewestJobsInWindow = 48;
    private const int FruitlessMerges = 16;

    private readonly CurrentSolution current;
    private readonly SeededRandom random;
    private readonly WorkMeter meter;
    private readonly Schedule trial;
    private readonly Splitter splitter;
    private readonly Merger merger;
    private readonly int windowJobs;

    public SplitMergeSearch(CurrentSolution current, SeededRandom random, WorkMeter meter)
    {
        var workload = current.Schedule.Workload;
        (this.current, this.random, this.meter) = (current, random, meter);
        windowJobs = Math.Min(workload.Count, Math.Clamp(6 * workload.JobsPerBatch, FewestJobsInWindow, MostJobsInWindow));
        (trial, splitter, merger) = (new(workload), new(workload, random), new(workload, windowJobs));
    }

    public bool TakeTurn()
    {
        var window = current.Choose(windowJobs);
        var (from, to, tail, least) = window;
        if (window.Count < 2)
        {
            return false;
        }

        trial.CopyFrom(current.Schedule, from, to);
        if (random.Next(2) == 0)
        {
            Kick(from, to);
        }

        for (var fruitless = 0; fruitless < FruitlessMerges && !meter.IsOver; fruitless++)
        {
            splitter.Split(trial, from, to, merger.X, merger.Y);
            meter.Spend(merger.Merge(trial, from, tail));
            if (trial.Lateness(from, to, tail) is var lateness && lateness <= least)
            {
                current.Schedule.CopyFrom(trial, from, to);
                (fruitless, least) = (lateness < least ? 0 : fruitless, lateness);
            }
        }

        return current.Commit(window);
    }

    /// <summary>Swaps a few jobs between nearby batches. The merge that follows batches them anew, so the capacity is no concern.</summary>
    private void Kick(int from, int to)
    {
        var reach = 3 * trial.Workload.JobsPerBatch;
        for (var swaps = 1 + random.Next(3); swaps > 0; swaps--)
        {
            var one = random.Next(from, to);
            var other = random.Next(Math.Max(from, one - reach), Math.Min(to, one + reach));
            (trial.Jobs[one], trial.Jobs[other]) = (trial.Jobs[other], trial.Jobs[one]);
        }
    }
}

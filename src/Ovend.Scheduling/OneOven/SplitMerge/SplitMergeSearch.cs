using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven.SplitMerge;

/// <summary>Iterated split-merge, on one window of a long queue at a time.</summary>
internal sealed class SplitMergeSearch
{
    private const int MergesPerTurn = 24;
    private const int FewestJobsInWindow = 100;
    private const int MostJobsInWindow = 256;

    private readonly Incumbent incumbent;
    private readonly SeededRandom random;
    private readonly Pace pace;
    private readonly Schedule current, trial;
    private readonly Splitter splitter;
    private readonly Merger merger;
    private readonly int windowJobs;
    private long adopted = long.MaxValue;

    public SplitMergeSearch(Incumbent incumbent, SeededRandom random, Pace pace)
    {
        var workload = incumbent.Workload;
        (this.incumbent, this.random, this.pace) = (incumbent, random, pace);
        windowJobs = Math.Min(workload.Count, Math.Clamp(4 * workload.JobsPerBatch, FewestJobsInWindow, MostJobsInWindow));
        (current, trial, splitter, merger) = (new(workload), new(workload), new(workload, random), new(workload, windowJobs));
    }

    public void TakeTurn()
    {
        if (incumbent.Lateness < adopted)
        {
            adopted = incumbent.CopyTo(current);
        }

        var count = current.Jobs.Length;
        var (from, to) = Windows.Choose(current, windowJobs, random);
        var tail = current.Lateness(to, count, Workload.NoLateness);
        var least = current.Lateness(from, to, tail);
        trial.CopyFrom(current, from, to);
        if (to - from > 1 && random.Next(2) == 0)
        {
            Kick(from, to);
        }

        for (var merges = 0; merges < MergesPerTurn && from < to && !pace.IsOver; merges++)
        {
            splitter.Split(trial, from, to, merger.X, merger.Y);
            pace.Spend(merger.Merge(trial, from, tail));
            if (trial.Lateness(from, to, tail) is var lateness && lateness <= least)
            {
                current.CopyFrom(trial, from, to);
                (merges, least) = (lateness < least ? 0 : merges, lateness);
            }
        }

        var whole = current.Lateness(0, from, least);
        adopted = incumbent.Offer(current, whole) ? whole : adopted;
        pace.Spend(4L * count);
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

using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Starting;

/// <summary>Schedules from nothing, in near-linear time.</summary>
internal static class Greedy
{
    private const int LeadersTried = 32;
    private const int MisfitsPassed = 24;

    public static Schedule Best(Workload workload)
    {
        var (byDue, backwards) = (ByDue(workload), Backwards(workload));
        return backwards.Lateness() < byDue.Lateness() ? backwards : byDue;
    }

    /// <summary>Fills each batch with the jobs due next.</summary>
    public static Schedule ByDue(Workload workload)
    {
        var schedule = new Schedule(workload);
        for (int job = 0, free = workload.Capacity; job < workload.Count; job++)
        {
            free -= workload.Size[job];
            schedule.Jobs[job] = job;
            schedule.Closes[job] = job + 1 == workload.Count || workload.Size[job + 1] > free;
            free = schedule.Closes[job] ? workload.Capacity : free;
        }

        return schedule;
    }

    /// <summary>
    /// Builds from the last batch to the first. A job joins the pool once the batches built so far leave it no later than they are
    /// themselves, and each step takes the run of similar lengths from the pool that uses the oven best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Schedule Backwards(Workload workload)
    {
        var count = workload.Count;
        var schedule = new Schedule(workload);
        var (rankOf, batch, pool) = (new int[count], new int[count], new RankSet(count));
        for (var rank = 0; rank < count; rank++)
        {
            rankOf[workload.LongestFirst[rank]] = rank;
        }

        var lateness = Workload.NoLateness;
        for (int unplaced = count, waiting = count; unplaced > 0;)
        {
            lateness = unplaced == waiting ? Math.Max(lateness, -workload.Due[waiting - 1]) : lateness;
            while (waiting > 0 && -workload.Due[waiting - 1] <= lateness)
            {
                pool.Add(rankOf[--waiting]);
            }

            // Once every job is in the pool, longest first wastes least.
            var leader = waiting == 0 ? pool.From(0) : BestLeader(workload, pool, batch, unplaced);
            var taken = Fill(workload, pool, leader, batch, out _);
            lateness += workload.Length[workload.LongestFirst[leader]];
            schedule.Closes[unplaced - 1] = true;
            for (var index = 0; index < taken; index++)
            {
                pool.Remove(batch[index]);
                schedule.Jobs[--unplaced] = workload.LongestFirst[batch[index]];
            }
        }

        return schedule;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BestLeader(Workload workload, RankSet pool, int[] batch, int step)
    {
        var (best, bestUse) = (0, 0.0);
        var stride = (workload.Count / LeadersTried) + 1;
        for (int leader = pool.From(0), mark = (int)(step * 7919L % stride); leader != RankSet.None; mark += stride)
        {
            Fill(workload, pool, leader, batch, out var use);
            (best, bestUse) = use > bestUse ? (leader, use) : (best, bestUse);
            leader = pool.From(Math.Min(workload.Count, Math.Max(leader + 1, mark)));
        }

        return best;
    }

    /// <summary>Puts the leader and the next longest that fit into <paramref name="batch"/>, as ranks, and returns their number.</summary>
    /// <param name="use">The slots in use, averaged over the batch's time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Fill(Workload workload, RankSet pool, int leader, int[] batch, out double use)
    {
        var (taken, misfits, free, area) = (0, 0, workload.Capacity, 0.0);
        for (var rank = leader; rank != RankSet.None && free > 0 && misfits < MisfitsPassed; rank = pool.From(rank + 1))
        {
            var job = workload.LongestFirst[rank];
            if (workload.Size[job] > free)
            {
                misfits++;
                continue;
            }

            batch[taken++] = rank;
            free -= workload.Size[job];
            area += (double)workload.Length[job] * workload.Size[job];
        }

        use = area / workload.Length[workload.LongestFirst[leader]];
        return taken;
    }
}

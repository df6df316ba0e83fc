using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.TieBreaks;

/// <summary>Settles the objective and every tie-break of a short queue exactly, by dynamic programming over sets of jobs.</summary>
internal sealed class SubsetSolver
{
    /// <summary>The work grows as 3 to the power of this.</summary>
    public const int MostJobs = 9;

    private readonly Workload workload;
    private readonly PreviousPlan previous;
    private readonly int all;

    /// <summary>By set, its time as a batch; 0 if it does not fit.</summary>
    private readonly long[] lengthOf;

    /// <summary>By set, the least maximum lateness of its jobs if they start at 0.</summary>
    private readonly long[] leastLateness;

    /// <summary>By set, the first of the undominated ways to run it first.</summary>
    private readonly Way?[] waysOf;

    private SubsetSolver(Workload workload, PreviousPlan previous)
    {
        (this.workload, this.previous, all) = (workload, previous, (1 << workload.Count) - 1);
        (lengthOf, leastLateness, waysOf) = (new long[all + 1], new long[all + 1], new Way?[all + 1]);
    }

    public static Schedule Solve(Workload workload, PreviousPlan previous)
    {
        var solver = new SubsetSolver(workload, previous);
        solver.SettleLateness();
        solver.SettleTieBreaks();
        return solver.BestSchedule();
    }

    private void SettleLateness()
    {
        var (slots, longest) = (new long[all + 1], new long[all + 1]);
        leastLateness[0] = Workload.NoLateness;
        for (var set = 1; set <= all; set++)
        {
            var (first, others) = (BitOperations.TrailingZeroCount(set), set & (set - 1));
            slots[set] = slots[others] + workload.Size[first];
            longest[set] = Math.Max(longest[others], workload.Length[first]);
            lengthOf[set] = slots[set] <= workload.Capacity ? longest[set] : 0;
            leastLateness[set] = long.MaxValue;
            for (var batch = set; batch > 0; batch = (batch - 1) & set)
            {
                if (lengthOf[batch] > 0)
                {
                    leastLateness[set] = Math.Min(leastLateness[set], LatenessWithFirst(batch, set));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LatenessWithFirst(int batch, int set) =>
        lengthOf[batch] + Math.Max(leastLateness[set ^ batch], -workload.Due[BitOperations.TrailingZeroCount(batch)]);

    private void SettleTieBreaks()
    {
        waysOf[0] = new(default, 0, 0, null);
        for (var done = 0; done < all; done++)
        {
            var left = all ^ done;
            for (var way = waysOf[done]; way is not null; way = way.Next)
            {
                for (var batch = left; batch > 0; batch = (batch - 1) & left)
                {
                    if (lengthOf[batch] > 0 && way.Score.OvenTime + LatenessWithFirst(batch, left) <= leastLateness[all])
                    {
                        Extend(way, done, batch);
                    }
                }
            }
        }
    }

    private void Extend(Way way, int done, int batch)
    {
        var (_, tardiness, end, changes) = way.Score;
        end += lengthOf[batch];
        for (var rest = batch; rest > 0; rest &= rest - 1)
        {
            var job = BitOperations.TrailingZeroCount(rest);
            tardiness += Math.Max(0, end - workload.Due[job]);
            if (previous.Next[job] is not PreviousPlan.None and var next)
            {
                var placeOfNext = ((done >> next) & 1) != 0 ? -1 : ((batch >> next) & 1) != 0 ? 0 : 1;
                changes += previous.IsBroken(job, 0, placeOfNext) ? 1 : 0;
            }
        }

        var score = new Score(0, tardiness, end, changes);
        var ends = way.Ends + (end * BitOperations.PopCount((uint)batch));
        ref var link = ref waysOf[done | batch];
        while (link is { } other)
        {
            if (Dominates(other.Score, other.Ends, score, ends))
            {
                return;
            }

            if (Dominates(score, ends, other.Score, other.Ends))
            {
                link = other.Next;
            }
            else
            {
                link = ref other.Next;
            }
        }

        link = new(score, ends, batch, way);
    }

    private static bool Dominates(in Score one, long ends, in Score other, long otherEnds) =>
        one.OvenTime <= other.OvenTime && (one.IsBetterThan(other) || (!other.IsBetterThan(one) && ends <= otherEnds));

    private Schedule BestSchedule()
    {
        var best = waysOf[all];
        for (var way = best; way is not null; way = way.Next)
        {
            best = way.Score.IsBetterThan(best!.Score) ? way : best;
        }

        var schedule = new Schedule(workload);
        for (var at = workload.Count; at > 0; best = best.Before)
        {
            schedule.Closes[at - 1] = true;
            for (var rest = best!.LastBatch; rest > 0; rest &= rest - 1)
            {
                schedule.Jobs[--at] = BitOperations.TrailingZeroCount(rest);
            }
        }

        return schedule;
    }

    private sealed class Way(Score score, long ends, int lastBatch, Way? before)
    {
        public readonly Score Score = score;

        /// <summary>The sum of its jobs' ends, which decides between equal scores.</summary>
        public readonly long Ends = ends;
        public readonly int LastBatch = lastBatch;
        public readonly Way? Before = before;

        /// <summary>Another way to run the same set.</summary>
        public Way? Next;
    }
}

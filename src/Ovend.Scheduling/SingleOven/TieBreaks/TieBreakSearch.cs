using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.TieBreaks;

/// <summary>
/// Improves the tie-breaks of a schedule without raising its maximum lateness. It anneals one segment of batches at a time, and keeps
/// the result only if the whole schedule scores better.
/// </summary>
internal sealed class TieBreakSearch(Schedule best, PreviousPlan previous, SeededRandom random, WorkMeter meter)
{
    private const int None = Segment.None;
    private const int MovesPerCheck = 64;
    private const int WorkPerMove = 20;

    /// <summary>It has stopped gaining once every job has been in this many fruitless segments in a row.</summary>
    private const int StallLimit = 24;

    /// <summary>So far apart that each part of the score outweighs all that follow.</summary>
    private static readonly Prices Strict = new(1e45, 1e25, 1e6, 1);

    private readonly Workload workload = best.Workload;
    private readonly Segment segment = new(best.Workload, previous);
    private readonly Schedule trial = best.Copy();
    private int from, to;

    public void Run()
    {
        var score = Reorder();
        for (long fruitless = 0; fruitless < (long)StallLimit * workload.Count && !meter.IsOver;)
        {
            ChooseSegment();

            // Quick descents come first, and longer, hotter runs as gains get rare.
            var effort = (int)(fruitless / workload.Count);
            var moves = (workload.Count / 4) + ((long)(to - from) * 24 * (1 + effort));
            if (effort > 0)
            {
                var heat = (double)best.Longest(from, to) / (2 << random.Next(6));
                var prices = new Prices((double)workload.Count / (1 << random.Next(5)), 1, 0.5, heat / 64);
                Anneal(score.Lateness, moves, heat, prices);
            }

            Anneal(score.Lateness, effort > 0 ? moves / 4 : moves, 0, Strict);
            if (trial.Score(previous) is var found && found.IsBetterThan(score))
            {
                best.CopyFrom(trial, from, to);
                (score, fruitless) = (found, fruitless / 2);
            }
            else
            {
                trial.CopyFrom(best, from, to);
                fruitless += to - from;
            }

            meter.Spend(10L * workload.Count);
        }
    }

    /// <summary>Segments can carry a batch only so far, so a long queue is first put in a good order as a whole.</summary>
    private Score Reorder()
    {
        var score = best.Score(previous);
        var reordered = BatchOrder.ForTardiness(best, score);
        if (reordered.Score(previous) is var found && found.IsBetterThan(score))
        {
            best.CopyFrom(reordered);
            trial.CopyFrom(reordered);
            return found;
        }

        return score;
    }

    /// <summary>Half the time near the front, which runs first and delays all the rest.</summary>
    private void ChooseSegment()
    {
        var centre = random.Next(random.Next(2) == 0 ? workload.Count : (workload.Count >> random.Next(8)) + 1) % workload.Count;
        (from, to) = (best.BatchStart(centre), best.BatchEnd(centre));
        for (int count = 1, most = Segment.MostBatches >> random.Next(3); count < most && to - from < workload.Count; count++)
        {
            if (to == workload.Count || (from > 0 && count % 2 == 0))
            {
                from = best.BatchStart(from - 1);
            }
            else
            {
                to = best.BatchEnd(to);
            }
        }
    }

    /// <summary>Cools to nothing, and leaves the best that it met in the trial schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anneal(long cap, long moves, double heat, in Prices prices)
    {
        segment.Read(trial, from, to, cap);
        var least = segment.Score;
        for (var left = moves; left > 0 && !meter.IsOver; left -= MovesPerCheck)
        {
            var temperature = heat * left / moves / SeededRandom.ExponentialOne;
            for (var move = 0; move < MovesPerCheck; move++)
            {
                if (TryMove(temperature * random.NextExponential(), prices) && segment.Score.IsBetterThan(least))
                {
                    least = segment.Score;
                    segment.Write(trial, from);
                    segment.Work += to - from;
                }
            }

            meter.Spend(segment.Work + (MovesPerCheck * WorkPerMove));
            segment.Work = 0;
        }
    }

    /// <summary>
    /// Of the 16 kinds, the even look anywhere and the odd nearby. Two move a batch, one opens a new one, two send a job to its
    /// neighbour in the previous plan, and the rest move or swap jobs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove(double allowance, in Prices prices)
    {
        var job = best.Jobs[random.Next(from, to)];
        var source = segment.BatchOf(job);
        var kind = random.Next(16);
        var place = kind % 2 == 0 ? random.Next(segment.Places) : segment.PlaceOf(source) + random.Next(-3, 4);
        if ((uint)place >= (uint)segment.Places)
        {
            return false;
        }

        if (kind < 2)
        {
            return place != segment.PlaceOf(source) && TryMoveBatch(source, place, allowance, prices);
        }

        var target = segment.BatchAt(place);
        if (kind == 2 && segment.IsEmpty(target))
        {
            // A new batch is most use beside the one that its first job leaves.
            segment.MoveBatch(target, Math.Clamp(segment.PlaceOf(source) + random.Next(-1, 2), 0, segment.Places - 1));
            segment.Refresh();
        }
        else if (kind is 4 or 6 && (kind == 4 ? previous.Next : previous.Before)[job] is not PreviousPlan.None and var neighbour)
        {
            target = segment.BatchOf(neighbour);
        }

        if (target == source || target == None)
        {
            return false;
        }

        var size = workload.Size[job];
        var swaps = size > segment.FreeIn(target) || kind >= 12;
        var other = swaps ? segment.JobIn(target, random.Next(Math.Min(workload.JobsPerBatch + 1, 16))) : None;
        var excess = size - (other == None ? 0 : workload.Size[other]);
        return excess <= segment.FreeIn(target) && -excess <= segment.FreeIn(source) && TryExchange(job, target, other, allowance, prices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryExchange(int job, int target, int other, double allowance, in Prices prices)
    {
        if (prices.Of(segment.LeastIncrease(job, target, other), default) > allowance)
        {
            return false;
        }

        var (was, source) = (segment.Score, segment.BatchOf(job));
        Exchange(job, target, other, source);
        if (prices.Of(segment.Score, was) <= allowance)
        {
            return true;
        }

        Exchange(job, source, other, target);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exchange(int job, int target, int other, int targetOfOther)
    {
        segment.MoveJob(job, target);
        if (other != None)
        {
            segment.MoveJob(other, targetOfOther);
        }

        segment.Refresh();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMoveBatch(int batch, int place, double allowance, in Prices prices)
    {
        if (prices.Of(segment.LeastIncrease(batch, place), default) > allowance)
        {
            return false;
        }

        var (was, oldPlace) = (segment.Score, segment.PlaceOf(batch));
        segment.MoveBatch(batch, place);
        segment.Refresh();
        if (prices.Of(segment.Score, was) <= allowance)
        {
            return true;
        }

        segment.MoveBatch(batch, oldPlace);
        segment.Refresh();
        return false;
    }

    private readonly record struct Prices(double Lateness, double Tardiness, double OvenTime, double Change)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(in Score now, in Score was) =>
            (Lateness * (now.Lateness - was.Lateness)) + (Tardiness * (now.Tardiness - was.Tardiness))
            + (OvenTime * (now.OvenTime - was.OvenTime)) + (Change * (now.Changes - was.Changes));
    }
}

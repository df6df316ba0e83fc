using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>
/// Moves a job to another batch, or swaps two. Nearly all such moves do not fit or cost too much, and a mispredicted branch takes longer
/// than finding that out. So they are drawn many at a time and pass two screens that have no branches. Only the few that are left are
/// put to the rulebook and priced exactly.
/// </summary>
internal sealed class JobMoves(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : INeighbourhood
{
    private const int Block = 48;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly BatchRules[] ovens = schedule.Cost.Instance.Ovens;
    private readonly Member[] members = schedule.Members;
    private readonly OvenSequence[] sequences = schedule.Sequences;
    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly ScheduleChange change = schedule.Change;
    private readonly Draw[] draws = new Draw[Block];
    private bool swaps;
    private int left;

    public bool BeginTurn()
    {
        swaps = left > 0 ? swaps : random.Next(2) == 0;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStage(double temperature)
    {
        if (left == 0)
        {
            left = Screen(temperature);
            return false;
        }

        var (job, other, allowance) = draws[--left];
        var (from, to) = (members[job].Batch, members[other].Batch);
        if (from == to)
        {
            return false;
        }

        schedule.Discard();
        schedule.Work += 6 + from.Count + to.Count;
        var rest = change.Without(from, members[job].Index, 1);
        var host = change.Without(to, members[other].Index, swaps ? 1 : 0);
        if (!host.TryAdd(job, ovens[to.Oven]) || (swaps && !rest.TryAdd(other, ovens[from.Oven])))
        {
            return false;
        }

        change.Replace(from, rest);
        change.Replace(to, host);
        return schedule.Allows(allowance);
    }

    /// <summary>Draws a block, and returns how many of it are left at its head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Screen(double temperature)
    {
        var (all, fitting, cheap) = (draws, 0, 0);
        for (var count = 0; count < Block; count++)
        {
            var bits = random.NextBits();
            var job = (int)(((bits >> 40) * (uint)jobs.Length) >> 24);
            var other = neighbours.Draw(job, (uint)bits);
            all[fitting] = new(job, other, 0);
            fitting += Unsafe.BitCast<bool, byte>(MayFit(job, other));
        }

        for (var index = 0; index < fitting; index++)
        {
            var draw = all[index] with { Allowance = random.NextAllowance(temperature) };
            all[cheap] = draw;
            cheap += Unsafe.BitCast<bool, byte>(Estimate(draw.Job, draw.Other) <= draw.Allowance);
        }

        schedule.Work += Block + (3 * fitting);
        return cheap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayFit(int job, int other)
    {
        ref readonly var one = ref members[job];
        ref readonly var two = ref members[other];
        ref readonly var first = ref jobs[job].Totals;
        ref readonly var second = ref jobs[other].Totals;
        return (one.Batch != two.Batch) & (swaps
            ? MayTake(two.Batch, first, second.Size, two.Longest, two.Limit)
                & MayTake(one.Batch, second, first.Size, one.Longest, one.Limit)
            : MayTake(two.Batch, first, 0, two.Batch.Longest, two.Batch.Totals.Limit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayTake(BatchState batch, in BatchTotals job, long freed, long longest, long limit) =>
        (batch.Size - freed + job.Size <= ovens[batch.Oven].Capacity) & (job.Longest <= limit) & (longest <= job.Limit)
        & ovens[batch.Oven].IsOpenTo(job);

    /// <summary>What the move adds to the surrogate. It is seldom too high, and exact if no batch's times change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Estimate(int job, int other)
    {
        ref readonly var one = ref members[job];
        ref readonly var two = ref members[other];
        ref readonly var first = ref jobs[job];
        ref readonly var second = ref jobs[other];
        var (from, to) = (one.Batch, two.Batch);
        long fromLongest, fromRelease, toLongest, toRelease, size;
        if (swaps)
        {
            (fromLongest, fromRelease) = (Math.Max(one.Longest, second.Duration), Math.Max(one.Release, second.Release));
            (toLongest, toRelease, size) = (two.Longest, two.Release, first.Size - second.Size);
        }
        else
        {
            (fromLongest, fromRelease, toLongest, toRelease, size) = (one.Longest, one.Release, to.Longest, to.Release, first.Size);
        }

        ref readonly var fromAfter = ref sequences[from.Oven].Boundaries[from.Position + 1];
        ref readonly var toAfter = ref sequences[to.Oven].Boundaries[to.Position + 1];
        (toLongest, toRelease) = (Math.Max(toLongest, first.Duration), Math.Max(toRelease, first.Release));
        var isEmptied = (from.Size - size - 1) >> 63;
        var fromShift = Shift(from, (fromAfter.Length + fromLongest - from.Longest) & ~isEmptied, fromRelease);
        var toShift = Shift(to, toAfter.Length + toLongest - to.Longest, toRelease);

        // In one oven, the later batch moves with the earlier one.
        var (isSame, isFirst) = (-(long)Unsafe.BitCast<bool, byte>(from.Oven == to.Oven), (long)(from.Position - to.Position) >> 63);
        var (fromMoved, toMoved) = (toShift & isSame & ~isFirst, fromShift & isSame & isFirst);
        var (fromEnd, toEnd) = (fromAfter.Free + fromShift + fromMoved, toAfter.Free + toShift + toMoved);
        var shrunk = surrogate.OfGrowth(from, from.Oven, fromAfter.Length, -size, fromLongest - from.Longest);
        var rise = Branchless.IfAtLeast(isEmptied, 0, shrunk + fromAfter.Own) - fromAfter.Own
            + surrogate.OfGrowth(to, to.Oven, toAfter.Length, size, toLongest - to.Longest)
            + surrogate.Shifts.OfBatchAndRest(fromAfter, fromShift, Math.Min(0, fromMoved))
            + surrogate.Shifts.OfBatchAndRest(toAfter, toShift, Math.Min(0, toMoved))
            + surrogate.OfJob(job, to.Oven, toEnd) - surrogate.OfJob(job, from.Oven, fromEnd);
        return swaps ? rise + surrogate.OfJob(other, from.Oven, fromEnd) - surrogate.OfJob(other, to.Oven, toEnd) : rise;
    }

    /// <summary>How much later a batch ends, at the least, with another length and release.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Shift(BatchState batch, long length, long release)
    {
        var sequence = sequences[batch.Oven];
        ref readonly var after = ref sequence.Boundaries[batch.Position + 1];
        var free = sequence.Boundaries[batch.Position].Free;
        var now = Math.Max(free, sequence.Oven.Ready(batch.Release, after.Length, batch.Longest)) + after.Length;
        var then = Math.Max(free, sequence.Oven.Ready(release, after.Length, batch.Longest)) + length;

        // Any wait that it has now takes up a delay, and may be saved by an advance.
        var shift = then - after.Free;
        return shift & ~((shift & ~(then - now)) >> 63);
    }

    private readonly record struct Draw(int Job, int Other, double Allowance);
}

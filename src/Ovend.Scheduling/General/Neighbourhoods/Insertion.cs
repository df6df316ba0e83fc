using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>Puts jobs that are in no batch where the surrogate finds them cheapest, on the schedule's staged sequences.</summary>
/// <param name="random">Null if no place is to be overlooked.</param>
internal sealed class Insertion(Schedule schedule, SeededRandom? random)
{
    /// <summary>How many batches that give way are priced one by one. The slopes stand in for the rest.</summary>
    private const int Followed = 8;

    /// <summary>In 256, how often a place is overlooked, so that the same jobs do not always go back the same way.</summary>
    private const int Blink = 3;

    /// <summary>How many batches beyond <see cref="From"/> and <see cref="Until"/> are tried.</summary>
    private const int Reach = 4;

    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly DeltaEvaluator evaluator = schedule.Evaluator;
    private readonly bool waits = schedule.Cost.RewardsWaiting;
    private readonly bool chargesBatches = schedule.Cost.ChargesBatches;
    private Place best;
    private double least;

    /// <summary>Only places from a little before this time to a little after <see cref="Until"/> are tried, and the ovens' ends.</summary>
    public long From { get; set; }

    public long Until { get; set; }

    /// <summary>A new batch is placed as if its jobs cost this many times more, for the sake of those that may yet join it.</summary>
    public double JoinerWeight { get; set; }

    /// <summary>What it adds to the surrogate; infinity, with nothing placed, if that would pass the allowance everywhere.</summary>
    /// <param name="unit">A draft of jobs that stay together.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Insert(BatchState unit, ReadOnlySpan<int> ovens, double allowance)
    {
        (least, best) = (allowance, default);
        foreach (var oven in ovens)
        {
            TryJoining(unit, schedule.View(oven));
        }

        var bar = double.PositiveInfinity;
        foreach (var oven in ovens)
        {
            TryOpening(unit, schedule.View(oven), ref bar);
        }

        if (best.Sequence is null)
        {
            return double.PositiveInfinity;
        }

        var sequence = schedule.Staged(best.Sequence.Oven.Index);
        var before = sequence.SurrogateCost;
        if (best.Joins)
        {
            var host = sequence[best.Position];
            sequence[best.Position] = host.IsDraft ? host.With(unit.Jobs) : unit.With(host.Jobs);
        }
        else
        {
            sequence.Insert(best.Position, unit);
        }

        schedule.Time(sequence);
        return sequence.SurrogateCost - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryJoining(BatchState unit, OvenSequence sequence)
    {
        var oven = sequence.Oven;
        var states = sequence.Boundaries;
        var (first, last) = Range(sequence);
        var (family, size) = (unit.Family, unit.Size);
        schedule.Work += 1 + ((last - first) >> 2);
        for (var position = first; position < last; position++)
        {
            ref readonly var after = ref states[position + 1];
            if ((after.Family != family) | (after.Room < size))
            {
                continue;
            }

            var host = sequence[position];
            var longer = Branchless.Positive(unit.Longest - host.Longest);
            var (length, longest) = (after.Length + longer, host.Longest + longer);
            var delay = Branchless.Positive(Branchless.Max(after.Start, oven.Ready(unit.Release, length, longest)) + length - after.Free);
            var growth = surrogate.OfGrowth(host, oven.Index, after.Length, size, longer);
            var cost = growth + surrogate.OfJobs(unit, oven.Index, after.Free + delay);
            schedule.Work += 2;
            if ((!waits && cost + surrogate.Shifts.OfBatchAndRest(after, delay) > least) || !host.Admits(unit, oven) || Blinks())
            {
                continue;
            }

            if (longer > 0 || unit.Release > after.Start)
            {
                var (release, own) = (Math.Max(host.Release, unit.Release), growth + after.Own - after.Cost);
                var end = oven.End(after.Start, release, length, longest);
                cost = surrogate.OfJobs(unit, oven.Index, end) + own + surrogate.OfJobs(host, oven.Index, end, after.Jobs);
                cost += evaluator.Delay(sequence, position + 1, end, family, least - cost);
                if (waits && after.Free - length >= release)
                {
                    var held = surrogate.OfJobs(unit, oven.Index, after.Free) + own + surrogate.OfJobs(host, oven.Index, after.Free);
                    cost = Math.Min(cost, held + Advance(sequence, position, after.Free - length, Math.Min(cost, least) - held));
                }
            }

            // Of equal places it takes the shortest batch, which leaves the long ones for jobs that need them.
            if (cost < least || (cost == least && after.Length < best.Length))
            {
                (least, best) = (cost, new(sequence, position, Joins: true, after.Length));
            }
        }
    }

    /// <param name="bar">The least cost so far, with the jobs that may yet join.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryOpening(BatchState unit, OvenSequence sequence, ref double bar)
    {
        var oven = sequence.Oven;
        var price = surrogate.OvenTimePrice(oven.Index, unit.Size);
        var shortest = oven.Handling + unit.Longest;
        if (!oven.CanRun(unit.Totals) || price * shortest >= Math.Min(least, bar))
        {
            return;
        }

        var states = sequence.Boundaries;
        var (first, last) = Range(sequence);
        var (job, earliest) = (unit[0], unit.Release + shortest);
        schedule.Work += last - first;
        for (var position = sequence.Count; position >= first; position = Math.Min(position - 1, last))
        {
            ref readonly var before = ref states[position];
            var limit = Math.Min(least, bar);
            var soonest = Branchless.Max(before.Free + shortest, earliest);
            var cheapest = (price * shortest) + surrogate.OfJob(job, oven.Index, soonest);
            if (!waits && cheapest + surrogate.Shifts.OfRest(before, soonest - before.Free) >= limit)
            {
                continue;
            }

            var length = oven.Length(unit.Longest, unit.Family, before.Family);
            var end = oven.End(before.Free, unit.Release, length, unit.Longest);
            var next = position < sequence.Count ? states[position + 1].Start : long.MaxValue;
            end = waits ? Math.Max(end, Math.Min(next, unit.FirstDue)) : end;
            var own = surrogate.OfJobs(unit, oven.Index, end);
            var ofBatch = chargesBatches ? surrogate.OfBatch(unit, oven.Index, length, before.Family) : price * length;
            var cost = own + ofBatch;
            schedule.Work += 2;
            cost += evaluator.Delay(sequence, position, end, unit.Family, limit - cost);
            if (waits && end > next && next - length >= unit.Release && surrogate.OfJobs(unit, oven.Index, next) + ofBatch is var held)
            {
                cost = Math.Min(cost, held + Advance(sequence, position, next - length, Math.Min(cost, limit) - held));
            }

            if (cost < least && cost + (JoinerWeight * own) < bar && !Blinks())
            {
                (bar, best) = (cost + (JoinerWeight * own), new(sequence, position, Joins: false, length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Blinks() => random is not null && random.Next(256) < Blink;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Last) Range(OvenSequence sequence) => sequence.Count <= 2 * Reach
        ? (0, sequence.Count)
        : (Math.Max(0, sequence.PositionAt(From) - Reach), Math.Min(sequence.Count, sequence.PositionAt(Until) + Reach));

    /// <summary>What the batches before this position lose if they must be out by then. It is blind to downtime.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(OvenSequence sequence, int position, long free, double allowance)
    {
        var states = sequence.Boundaries;
        double rise = 0;
        for (var followed = 0; free < states[position].Free; followed++, position--)
        {
            ref readonly var after = ref states[position];
            var rest = (after.Free - free) * after.Pull;
            if (position == 0 || free - after.Length < sequence[position - 1].Release)
            {
                return double.PositiveInfinity;
            }

            if (rise + rest > allowance || followed >= Followed)
            {
                return rise + rest;
            }

            var (batch, family) = (sequence[position - 1], states[position - 1].Family);
            rise += surrogate.Of(batch, sequence.Oven.Index, free, after.Length, family) - after.Cost;
            free -= after.Length;
            schedule.Work += 2;
        }

        return rise;
    }

    private readonly record struct Place(OvenSequence? Sequence, int Position, bool Joins, long Length);
}

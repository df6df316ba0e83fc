using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>Puts jobs that are in no batch where the surrogate finds them cheapest, on the schedule's staged sequences.</summary>
/// <param name="random">Null if no place is to be overlooked.</param>
internal sealed class Insertion(Schedule schedule, SeededRandom? random)
{
    /// <summary>How many delayed batches are priced one by one. The slopes stand in for the rest.</summary>
    private const int Followed = 8;

    /// <summary>In 256, how often a place is overlooked, so that the same jobs do not always go back the same way.</summary>
    private const int Blink = 5;

    /// <summary>How many batches beyond <see cref="From"/> and <see cref="Until"/> are tried.</summary>
    private const int Reach = 4;

    private readonly SurrogateObjective surrogate = schedule.Surrogate;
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

        if (best.Shifts)
        {
            schedule.Time(sequence, best.Position);
        }
        else
        {
            sequence.Joined(best.Position, least);
        }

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
            schedule.Work += 2;
            if (!host.Admits(unit, oven) || Blinks())
            {
                continue;
            }

            var longer = Branchless.Positive(unit.Longest - host.Longest);
            var shifts = longer > 0 || unit.Release > after.Start;
            double cost;
            if (!shifts)
            {
                var dearer = surrogate.OvenTimePrice(oven.Index, host.Size + size) - surrogate.OvenTimePrice(oven.Index, host.Size);
                cost = surrogate.OfJobs(unit, oven.Index, after.Free) + (dearer * after.Length);
            }
            else
            {
                var (length, longest) = (after.Length + longer, host.Longest + longer);
                var release = Math.Max(host.Release, unit.Release);
                var own = surrogate.OfBatch(oven.Index, host.Size + size, length, longest, family, states[position].Family) - after.Cost;
                var end = oven.End(after.Start, release, length, longest);
                cost = surrogate.OfJobs(unit, oven.Index, end) + own + surrogate.OfJobs(host, oven.Index, end);
                cost += Delay(sequence, position + 1, end, family, least - cost);
                if (waits && after.Free - length >= release)
                {
                    var held = surrogate.OfJobs(unit, oven.Index, after.Free) + own + surrogate.OfJobs(host, oven.Index, after.Free);
                    cost = Math.Min(cost, held + Advance(sequence, position, after.Free - length, Math.Min(cost, least) - held));
                }
            }

            // Of equal places it takes the shortest batch, which leaves the long ones for jobs that need them.
            if (cost < least || (cost == least && after.Length < best.Length))
            {
                (least, best) = (cost, new(sequence, position, Joins: true, shifts, after.Length));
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
        for (var position = sequence.Count; position >= first; position = Math.Min(position - 1, last))
        {
            ref readonly var before = ref states[position];
            var limit = Math.Min(least, bar);
            schedule.Work++;
            if (!waits && (price + before.Push) * shortest >= limit)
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
            cost += Delay(sequence, position, end, unit.Family, limit - cost);
            if (waits && end > next && next - length >= unit.Release && surrogate.OfJobs(unit, oven.Index, next) + ofBatch is var held)
            {
                cost = Math.Min(cost, held + Advance(sequence, position, next - length, Math.Min(cost, limit) - held));
            }

            if (cost < least && cost + (JoinerWeight * own) < bar && !Blinks())
            {
                (bar, best) = (cost + (JoinerWeight * own), new(sequence, position, Joins: false, Shifts: true, length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Blinks() => random is not null && random.Next(256) < Blink;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Last) Range(OvenSequence sequence) => sequence.Count <= 2 * Reach
        ? (0, sequence.Count)
        : (Math.Max(0, sequence.PositionAt(From) - Reach), Math.Min(sequence.Count, sequence.PositionAt(Until) + Reach));

    /// <summary>What the batches from this position on lose if the oven is not free until then, or any amount past the allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Delay(OvenSequence sequence, int position, long free, int family, double allowance)
    {
        var states = sequence.Boundaries;
        var batches = sequence.Batches;
        var oven = sequence.Oven;
        double rise = 0;
        for (var followed = 0; position < batches.Length; followed++, position++)
        {
            ref readonly var before = ref states[position];
            var rest = (free - before.Free) * before.Push;

            // After a batch of another family, the next may be spared its changeover, and so be delayed less than it seems.
            var isSettled = family == before.Family
                ? free == before.Free || rise + rest > allowance || followed >= Followed
                : rise + rest > allowance + (before.Push * states[position + 1].Length);
            if (isSettled)
            {
                return rise + rest;
            }

            var batch = batches[position];
            ref readonly var after = ref states[position + 1];
            var length = oven.Length(batch.Longest, batch.Family, family);
            free = oven.End(Math.Max(free, after.Start), batch.Release, length, batch.Longest);
            rise += surrogate.OfJobs(batch, oven.Index, free) + surrogate.OfBatch(batch, oven.Index, length, family) - after.Cost;
            family = batch.Family;
            schedule.Work += 2;
        }

        return rise;
    }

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
            rise += surrogate.Of(batch, sequence.Oven.Index, position - 1, free, after.Length, family) - after.Cost;
            free -= after.Length;
            schedule.Work += 2;
        }

        return rise;
    }

    /// <param name="Shifts">Whether any batch's times change.</param>
    private readonly record struct Place(OvenSequence? Sequence, int Position, bool Joins, bool Shifts, long Length);
}

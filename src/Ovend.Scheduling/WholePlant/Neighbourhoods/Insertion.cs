using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.WholePlant.Costs;
using Ovend.Scheduling.WholePlant.Facts;
using Ovend.Scheduling.WholePlant.Schedules;

namespace Ovend.Scheduling.WholePlant.Neighbourhoods;

/// <summary>Puts jobs that are in no batch where the guide finds them cheapest, on the schedule's staged lines.</summary>
/// <param name="random">Null if no place is to be overlooked.</param>
internal sealed class Insertion(Schedule schedule, SeededRandom? random)
{
    /// <summary>How many delayed batches are priced one by one. The slopes stand in for the rest.</summary>
    private const int Followed = 8;

    /// <summary>In 256, how often a place is overlooked, so that the same jobs do not always go back the same way.</summary>
    private const int Blink = 5;

    /// <summary>How many batches beyond <see cref="From"/> and <see cref="Until"/> are tried.</summary>
    private const int Reach = 4;

    private readonly Guide guide = schedule.Guide;
    private readonly bool waits = schedule.Cost.RewardsWaiting;
    private Place best;
    private double least;

    /// <summary>Only places from a little before this time to a little after <see cref="Until"/> are tried, and the ovens' ends.</summary>
    public long From { get; set; }

    public long Until { get; set; }

    /// <summary>A new batch is placed as if its jobs cost this many times more, for the sake of those that may yet join it.</summary>
    public double Foresight { get; set; }

    /// <summary>What it adds to the guide; infinity, with nothing placed, if that would pass the allowance everywhere.</summary>
    /// <param name="unit">A draft of jobs that stay together.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Insert(Load unit, ReadOnlySpan<int> ovens, double allowance)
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

        if (best.Line is null)
        {
            return double.PositiveInfinity;
        }

        var line = schedule.Staged(best.Line.Oven.Index);
        var before = line.Guided;
        if (best.Joins)
        {
            var host = line[best.Position];
            line[best.Position] = host.IsDraft ? host.With(unit.Jobs) : unit.With(host.Jobs);
        }
        else
        {
            line.Insert(best.Position, unit);
        }

        if (best.Shifts)
        {
            schedule.Time(line, best.Position);
        }
        else
        {
            line.Joined(best.Position, least);
        }

        return line.Guided - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryJoining(Load unit, Line line)
    {
        var oven = line.Oven;
        var states = line.Boundaries;
        var (first, last) = Range(line);
        var (family, size) = (unit.Family, unit.Size);
        schedule.Work += 1 + ((last - first) >> 2);
        for (var position = first; position < last; position++)
        {
            ref readonly var after = ref states[position + 1];
            if ((after.Family != family) | (after.Room < size))
            {
                continue;
            }

            var host = line[position];
            schedule.Work += 2;
            if (!host.Admits(unit) || Blinks())
            {
                continue;
            }

            var longer = Branchless.Positive(unit.Longest - host.Longest);
            var shifts = longer > 0 || unit.Release > after.Start;
            var price = guide.OvenTimePrice(oven.Index, host.Size + size);
            double cost;
            if (!shifts)
            {
                cost = guide.Of(unit, after.Free) + ((price - guide.OvenTimePrice(oven.Index, host.Size)) * after.Length);
            }
            else
            {
                var length = after.Length + longer;
                var release = Math.Max(host.Release, unit.Release);
                var own = (price * length) - after.Cost;
                var end = oven.End(after.Start, release, length);
                cost = guide.Of(unit, end) + own + guide.Of(host, end);
                cost += Delay(line, position + 1, end, family, least - cost);
                if (waits && after.Free - length >= release)
                {
                    var held = guide.Of(unit, after.Free) + own + guide.Of(host, after.Free);
                    cost = Math.Min(cost, held + Advance(line, position, after.Free - length, Math.Min(cost, least) - held));
                }
            }

            // Of equal places it takes the shortest batch, which leaves the long ones for jobs that need them.
            if (cost < least || (cost == least && after.Length < best.Length))
            {
                (least, best) = (cost, new(line, position, Joins: true, shifts, after.Length));
            }
        }
    }

    /// <param name="bar">The least cost with foresight so far.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryOpening(Load unit, Line line, ref double bar)
    {
        var oven = line.Oven;
        var price = guide.OvenTimePrice(oven.Index, unit.Size);
        var shortest = oven.Length(unit.Longest, unit.Family, unit.Family);
        if (!oven.Takes(unit) || price * shortest >= Math.Min(least, bar))
        {
            return;
        }

        var states = line.Boundaries;
        var (first, last) = Range(line);
        for (var position = line.Count; position >= first; position = Math.Min(position - 1, last))
        {
            ref readonly var before = ref states[position];
            var limit = Math.Min(least, bar);
            schedule.Work++;
            if (!waits && (price + before.Push) * shortest >= limit)
            {
                continue;
            }

            var length = oven.Length(unit.Longest, unit.Family, before.Family);
            var end = oven.End(before.Free, unit.Release, length);
            var next = position < line.Count ? states[position + 1].Start : long.MaxValue;
            end = waits ? Math.Max(end, Math.Min(next, unit.FirstDue)) : end;
            var own = guide.Of(unit, end);
            var cost = own + (price * length);
            schedule.Work += 2;
            cost += Delay(line, position, end, unit.Family, limit - cost);
            if (waits && end > next && next - length >= unit.Release && guide.Of(unit, next) + (price * length) is var held)
            {
                cost = Math.Min(cost, held + Advance(line, position, next - length, Math.Min(cost, limit) - held));
            }

            if (cost < least && cost + (Foresight * own) < bar && !Blinks())
            {
                (bar, best) = (cost + (Foresight * own), new(line, position, Joins: false, Shifts: true, length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Blinks() => random is not null && random.Next(256) < Blink;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Last) Range(Line line) => line.Count <= 2 * Reach
        ? (0, line.Count)
        : (Math.Max(0, line.PositionAt(From) - Reach), Math.Min(line.Count, line.PositionAt(Until) + Reach));

    /// <summary>What the batches from this position on lose if the oven is not free until then, or any amount past the allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Delay(Line line, int position, long free, int family, double allowance)
    {
        var states = line.Boundaries;
        var loads = line.Loads;
        var oven = line.Oven;
        double rise = 0;
        for (var followed = 0; position < loads.Length; followed++, position++)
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

            var load = loads[position];
            ref readonly var after = ref states[position + 1];
            var length = oven.Length(load.Longest, load.Family, family);
            (free, family) = (oven.End(free, after.Start, length), load.Family);
            rise += guide.Of(load, free) + (guide.OvenTimePrice(oven.Index, load.Size) * length) - after.Cost;
            schedule.Work += 2;
        }

        return rise;
    }

    /// <summary>What the batches before this position lose if they must be out by then. It is blind to downtime.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(Line line, int position, long free, double allowance)
    {
        var states = line.Boundaries;
        double rise = 0;
        for (var followed = 0; free < states[position].Free; followed++, position--)
        {
            ref readonly var after = ref states[position];
            var rest = (after.Free - free) * after.Pull;
            if (position == 0 || free - after.Length < line[position - 1].Release)
            {
                return double.PositiveInfinity;
            }

            if (rise + rest > allowance || followed >= Followed)
            {
                return rise + rest;
            }

            rise += guide.Of(line[position - 1], line.Oven.Index, position - 1, free, after.Length) - after.Cost;
            free -= after.Length;
            schedule.Work += 2;
        }

        return rise;
    }

    /// <param name="Shifts">Whether any batch's times change.</param>
    private readonly record struct Place(Line? Line, int Position, bool Joins, bool Shifts, long Length);
}

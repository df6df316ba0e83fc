using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>
/// Ruin and recreate: takes the jobs out of a few related batches and puts them back one by one, each where it is cheapest. In one step it
/// can regroup long jobs or send them to another oven, which small moves reach only by way of far worse plans.
/// </summary>
internal sealed class RuinAndRecreate(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : INeighbourhood
{
    /// <summary>The most batches that are drawn to go with the first.</summary>
    private const int MostBatches = 12;

    /// <summary>No more are drawn once they hold this many jobs.</summary>
    private const int EnoughJobs = 64;

    /// <summary>The jobs go back to the ovens that they came from, and to others at random up to this number.</summary>
    private const int MostOvens = 6;

    // In percent: the batches that are drawn from the same family; that are taken out in one piece; that are taken apart altogether;
    // and the steps in which one job is sent elsewhere.
    private const int SameFamily = 65;
    private const int Intact = 8;
    private const int Whole = 60;
    private const int Forced = 15;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly PositionSelector positions = new(schedule, neighbours, random);
    private readonly JobSelector selector = new(schedule, random);
    private readonly Insertion insertion = new(schedule, random);
    private readonly BatchState[] ruined = new BatchState[MostBatches + 2];
    private readonly BatchState[] rests = new BatchState[MostBatches + 2];
    private readonly int[] ovens = [.. Enumerable.Range(0, schedule.Sequences.Length)];
    private BatchState[] units = new BatchState[16];
    private Ranked[] order = new Ranked[16];
    private int ruinedCount;
    private int unitCount;
    private int ovenCount;
    private int sorting;

    public bool BeginTurn() => !schedule.Surrogate.CountsTurns;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStage(double temperature)
    {
        var allowance = random.NextAllowance(temperature);
        schedule.Discard();
        (ruinedCount, unitCount, ovenCount, sorting) = (0, 0, 0, random.Next(5));
        (insertion.From, insertion.Until) = (long.MaxValue, 0);
        insertion.JoinerWeight = random.NextDouble() * (schedule.Cost.Instance.JobsPerBatch - 1);
        var leader = selector.Job();
        var first = schedule.Members[leader].Batch;
        Choose(first);

        // Greed alone would put a long batch back much where it was, so at times its longest job is sent elsewhere unasked.
        OvenSequence? target = null;
        var to = 0;
        if (random.Next(100) < Forced)
        {
            foreach (var job in first.Jobs)
            {
                leader = jobs[job].Duration > jobs[leader].Duration ? job : leader;
            }

            target = positions.Near(leader, first, out to);
            target = target.Oven.CanRun(jobs[leader].Totals) ? target : null;
        }

        if (target is not null)
        {
            Include(target, to);
            if (to < target.Count && random.Next(2) == 0)
            {
                Choose(target[to]);
            }
        }

        ChooseRelated();
        for (var index = 0; index < ruinedCount; index++)
        {
            rests[index] = Remove(ruined[index], index == 0 && target is not null ? leader : -1);
            schedule.Staged(ruined[index].Oven)[ruined[index].Position] = rests[index];
        }

        if (target is not null)
        {
            schedule.Staged(target.Oven.Index).Insert(to, schedule.Change.Draft().With([leader]));
        }

        var rise = CloseGaps();
        while (ovenCount < Math.Min(ovens.Length, MostOvens))
        {
            var drawn = random.Next(ovenCount, ovens.Length);
            (ovens[ovenCount], ovens[drawn]) = (ovens[drawn], ovens[ovenCount]);
            ovenCount++;
        }

        random.Shuffle(ovens.AsSpan(0, ovenCount));
        Ranked.Sort(order.AsSpan(0, unitCount));
        schedule.Work += 20 + (8 * unitCount);
        for (var index = 0; index < unitCount && rise <= allowance; index++)
        {
            rise += insertion.Insert(units[order[index].Index], ovens.AsSpan(0, ovenCount), allowance - rise);
        }

        return rise <= allowance && schedule.StagedRise() <= allowance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseRelated()
    {
        var taken = 0;
        for (var more = random.Next(1, MostBatches + 1); more > 0 && taken < EnoughJobs; more--)
        {
            positions.Vary();
            var from = ruined[random.Next(ruinedCount)];
            var job = from[random.Next(from.Count)];
            var other = random.Next(100) < SameFamily ? positions.Partner(job, from, out _)
                : positions.Near(job, from, out var position) is var sequence && position < sequence.Count ? sequence[position] : null;
            if (other is not null)
            {
                Choose(other);
                taken += other.Count;
            }

            schedule.Work += 6;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Choose(BatchState batch)
    {
        for (var index = 0; index < ruinedCount; index++)
        {
            if (ruined[index] == batch)
            {
                return;
            }
        }

        ruined[ruinedCount++] = batch;
        Include(schedule.Sequences[batch.Oven], batch.Position);
    }

    /// <summary>Makes sure that the jobs may go back to this place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Include(OvenSequence sequence, int position)
    {
        var (oven, at) = (sequence.Oven.Index, 0);
        while (ovens[at] != oven)
        {
            at++;
        }

        if (at >= ovenCount)
        {
            ovens[at] = ovens[ovenCount];
            ovens[ovenCount++] = oven;
        }

        var time = sequence.Boundaries[position].Free;
        (insertion.From, insertion.Until) = (Math.Min(insertion.From, time), Math.Max(insertion.Until, time));
    }

    /// <summary>Takes out all the jobs, together or singly; or the longer ones, the shorter ones or any half. Returns the rest.</summary>
    /// <param name="leader">A job that is placed already, or -1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BatchState Remove(BatchState batch, int leader)
    {
        var rest = schedule.Change.Draft();
        var draw = leader >= 0 ? Intact : random.Next(100);
        if (draw < Intact)
        {
            AddUnit(schedule.Change.Draft().With(batch.Jobs));
            return rest;
        }

        var (pivot, kind) = (jobs[batch[random.Next(batch.Count)]].Duration, draw < Intact + Whole ? 3 : random.Next(3));
        foreach (var job in batch.Jobs)
        {
            if (kind switch { 0 => jobs[job].Duration < pivot, 1 => jobs[job].Duration > pivot, 2 => random.Next(2) == 0, _ => false })
            {
                rest.Add(job);
            }
            else if (job != leader)
            {
                var unit = schedule.Change.Draft();
                unit.Add(job);
                AddUnit(unit);
            }
        }

        return rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnit(BatchState unit)
    {
        if (unitCount == units.Length)
        {
            Array.Resize(ref units, 2 * unitCount);
            Array.Resize(ref order, 2 * unitCount);
        }

        var noise = (long)(random.NextBits() >> 1);
        var (key, secondKey) = sorting switch
        {
            0 => (-unit.Longest, noise),
            1 => (-unit.Longest, -unit.Size),
            2 => (Ranked.Descending((double)unit.Size * unit.Longest), noise),
            _ => (unit.FirstDue - unit.Longest, noise),
        };
        order[unitCount] = new(unit.HotCount > 0 ? long.MinValue : key, secondKey, unitCount);
        units[unitCount++] = unit;
    }

    /// <summary>Drops the batches that are now empty, and returns what the ruin has added to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CloseGaps()
    {
        double rise = 0;
        foreach (var oven in ovens.AsSpan(0, ovenCount))
        {
            var sequence = schedule.Staged(oven);
            for (var position = sequence.Count - 1; position >= sequence.Kept; position--)
            {
                if (sequence[position].Count == 0)
                {
                    sequence.RemoveAt(position);
                }
            }

            schedule.Time(sequence);
            rise += sequence.SurrogateCost - schedule.Sequences[oven].SurrogateCost;
        }

        return rise;
    }
}

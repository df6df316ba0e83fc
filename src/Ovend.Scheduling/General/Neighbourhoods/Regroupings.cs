using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>The small changes to several jobs at once. Each writes a valid <see cref="ScheduleChange"/> or fails.</summary>
internal sealed class Regroupings(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : INeighbourhood
{
    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly BatchRules[] ovens = schedule.Cost.Instance.Ovens;
    private readonly BatchRules unlimitedOven = schedule.Cost.Instance.UnlimitedOven;
    private readonly ScheduleChange change = schedule.Change;
    private readonly PositionSelector positions = new(schedule, neighbours, random);
    private readonly JobSelector selector = new(schedule, random);
    private Ranked[] pooled = new Ranked[16];
    private int move;
    private int variant;

    public bool BeginTurn()
    {
        (move, variant) = (random.Next(schedule.Cost.RewardsWaiting ? 60 : 30), random.Next(48));
        positions.Vary();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStage(double temperature)
    {
        schedule.Discard();
        var job = selector.Job();
        var batch = schedule.Members[job].Batch;
        schedule.Work += 10 + batch.Count;
        var isValid = move switch
        {
            < 7 => Split(job, batch),
            < 15 => Repack(job, batch),
            < 19 => Displace(job, batch),
            < 23 => Dissolve(job, batch),
            _ => Trade(job, batch),
        };
        return isValid && schedule.Allows(random.NextAllowance(temperature));
    }

    /// <summary>Moves the job to another batch, or swaps it with a job there. More jobs change sides until both batches fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Trade(int job, BatchState batch)
    {
        if (positions.Partner(job, batch, out var otherFirst) is not { } other)
        {
            return false;
        }

        var given = new JobExchange(batch, ovens[batch.Oven].Capacity - batch.Size, schedule.Members[job].Index, 1);
        var taken = new JobExchange(other, ovens[other.Oven].Capacity - other.Size, otherFirst, variant & 1);
        if (!JobExchange.TryBalance(jobs, ref given, ref taken))
        {
            return false;
        }

        var (mine, theirs) = (change.Without(batch, given.First, given.Count), change.Without(other, taken.First, taken.Count));
        if (!TryAdd(theirs, other.Oven, given) || !TryAdd(mine, batch.Oven, taken))
        {
            return false;
        }

        change.Replace(batch, mine);
        change.Replace(other, theirs);
        return true;
    }

    /// <summary>Moves the job to another batch, from which one job moves on to a third batch or to one of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Displace(int job, BatchState batch)
    {
        if (positions.Partner(job, batch, out var index) is not { } other
            || other.Size + jobs[job].Size - jobs[other[index]].Size > ovens[other.Oven].Capacity)
        {
            return false;
        }

        var displaced = other[index];
        if ((variant & 3) == 0)
        {
            if (!TryInsert(change.Draft().With([displaced]), displaced, other))
            {
                return false;
            }
        }
        else if (Host(displaced, other, 3) is { } third && third != batch)
        {
            change.Replace(third, change.Draft().With(third.Jobs).With([displaced]));
        }
        else
        {
            return false;
        }

        var theirs = change.Without(other, index, 1);
        if (!theirs.TryAdd(job, ovens[other.Oven]))
        {
            return false;
        }

        change.Replace(other, theirs);
        change.Replace(batch, change.Without(batch, schedule.Members[job].Index, 1));
        return true;
    }

    /// <summary>Starts a new batch with the job: alone, with those of its batch that are like it, or with a job of another batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Split(int job, BatchState batch)
    {
        var (leaving, staying) = (change.Draft(), change.Draft());
        var kind = variant & 7;
        ref readonly var lead = ref jobs[job];
        foreach (var index in batch.Jobs)
        {
            ref readonly var other = ref jobs[index];
            var follows = kind switch
            {
                0 => other.Duration <= lead.Duration,
                1 => other.Duration >= lead.Duration,
                2 => other.Release >= lead.Release && lead.Release > 0,
                3 => random.Next(2) == 0,
                _ => false,
            };
            (index == job || follows ? leaving : staying).Add(index);
        }

        if (kind >= 6 && positions.Partner(job, batch, out var at) is { } donor && leaving.TryAdd(donor[at], unlimitedOven))
        {
            change.Replace(donor, change.Without(donor, at, 1));
        }

        change.Replace(batch, staying);
        return TryInsert(leaving, job, batch);
    }

    /// <summary>Pools two batches and fills one first, by duration, due time, release or weight for size. It may take all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Repack(int job, BatchState batch)
    {
        if (positions.Partner(job, batch, out _) is not { } other)
        {
            return false;
        }

        var count = batch.Count + other.Count;
        if (pooled.Length < count)
        {
            pooled = new Ranked[2 * count];
        }

        var kind = variant % 6;
        for (var index = 0; index < count; index++)
        {
            var member = index < batch.Count ? batch[index] : other[index - batch.Count];
            ref readonly var data = ref jobs[member];
            var key = kind switch
            {
                0 => -data.Duration,
                1 => data.Duration,
                2 => data.Due,
                3 => data.Release,
                4 => Ranked.Descending(data.Weight / data.Size),
                _ => 0,
            };
            pooled[index] = new(key, (long)random.NextBits(), member);
        }

        var order = pooled.AsSpan(0, count);
        Ranked.Sort(order);
        schedule.Work += 2 * count;
        var (filled, rest) = (change.Draft(), change.Draft());
        var moved = 0;
        foreach (var ranked in order)
        {
            var isFirst = filled.TryAdd(ranked.Index, ovens[other.Oven]);
            if (!isFirst && !rest.TryAdd(ranked.Index, ovens[batch.Oven]))
            {
                return false;
            }

            moved += schedule.Members[ranked.Index].Batch == (isFirst ? other : batch) ? 0 : 1;
        }

        change.Replace(other, filled);
        change.Replace(batch, rest);
        return moved > 0;
    }

    /// <summary>Sends each job of the batch that is at least as long as this one to a batch with room for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Dissolve(int job, BatchState batch)
    {
        var staying = change.Draft();
        foreach (var member in batch.Jobs)
        {
            if (jobs[member].Duration < jobs[job].Duration)
            {
                staying.Add(member);
                continue;
            }

            if (Host(member, batch, 6) is not { } host)
            {
                return false;
            }

            if (change.ReplacementOf(host) is not { } grown)
            {
                change.Replace(host, grown = change.Draft().With(host.Jobs));
            }

            if (!grown.TryAdd(member, ovens[host.Oven]))
            {
                return false;
            }
        }

        change.Replace(batch, staying);
        return true;
    }

    /// <summary>Another batch that has room for the job and would not be longer for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BatchState? Host(int job, BatchState batch, int tries)
    {
        while (tries-- > 0)
        {
            schedule.Work += 3;
            if (positions.Partner(job, batch, out _) is { } host && host.Admits(job, ovens[host.Oven])
                && (host.Longest >= jobs[job].Duration || tries == 0))
            {
                return host;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryInsert(BatchState fresh, int job, BatchState origin)
    {
        var oven = positions.Near(job, origin, out var position).Oven;
        change.Insert(oven.Index, position, fresh);
        return oven.CanRun(fresh.Totals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAdd(BatchState draft, int oven, in JobExchange part)
    {
        for (var index = 0; index < part.Count; index++)
        {
            if (!draft.TryAdd(part.Batch.Cyclic(part.First + index), ovens[oven]))
            {
                return false;
            }
        }

        return true;
    }
}

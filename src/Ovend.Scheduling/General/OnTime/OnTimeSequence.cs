using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.OnTime;

/// <summary>A place where a job can go without making any job late.</summary>
/// <param name="Time">The oven time that it adds.</param>
/// <param name="Misfit">Decides between places that add the same time.</param>
internal readonly record struct InsertionPoint(int Oven, int Position, long Time, long Misfit)
{
    public static InsertionPoint None { get; } = new(-1, 0, long.MaxValue, 0);
}

/// <summary>One oven's batches, every job in them on time. The batches never change, so sequences may share them.</summary>
internal sealed class OnTimeSequence(BatchRules oven)
{
    private BatchState[] batches = new BatchState[8];

    /// <summary>The oven before each batch, and after the last.</summary>
    private Boundary[] states = [new(oven.AvailableFrom, oven.Family, 0, 0), .. new Boundary[8]];

    public int Count { get; private set; }

    public ReadOnlySpan<BatchState> Batches => new(batches, 0, Count);

    public long OvenTime { get; private set; }

    public void Copy(OnTimeSequence other)
    {
        Reserve(other.Count);
        (Count, OvenTime) = (other.Count, other.OvenTime);
        Array.Copy(other.batches, batches, Count);
        Array.Copy(other.states, states, Count + 1);
    }

    /// <summary>Call <see cref="Time"/> afterwards.</summary>
    public void Replace(int position, int count, BatchState? batch)
    {
        var added = batch is null ? 0 : 1;
        Reserve(Count + added);
        Array.Copy(batches, position + count, batches, position + added, Count - position - count);
        Count += added - count;
        if (batch is not null)
        {
            batches[position] = batch;
        }
    }

    /// <summary>How many batches are out by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountBy(long time)
    {
        var count = 0;
        while (count < Count && states[count + 1].Free <= time)
        {
            count++;
        }

        return count;
    }

    /// <summary>The nearest position, from this one back, that does not part two batches of one family.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChangeoverBefore(int position)
    {
        while (position > 0 && position < Count && batches[position - 1].Family == batches[position].Family)
        {
            position--;
        }

        return position;
    }

    /// <summary>Times the batches. Any that would be late is taken out: a removal can hand a changeover to the next batch.</summary>
    /// <param name="evicted">Gets their jobs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Time(List<int> evicted)
    {
        var (free, family, kept, ovenTime) = (oven.AvailableFrom, oven.Family, 0, 0L);
        foreach (var batch in Batches)
        {
            var length = oven.Length(batch.Longest, batch.Family, family);
            var end = oven.End(free, batch.Release, length, batch.Longest);
            if (end > batch.FirstDue)
            {
                evicted.AddRange(batch.Jobs);
                continue;
            }

            (states[kept].Free, states[kept].Family, states[kept].Length) = (free, family, length);
            if (batches[kept] != batch)
            {
                batches[kept] = batch;
            }

            (free, family, ovenTime, kept) = (end, batch.Family, ovenTime + length, kept + 1);
        }

        (Count, OvenTime, states[kept].Free, states[kept].Family) = (kept, ovenTime, free, family);
        var latest = long.MaxValue;
        for (var position = kept - 1; position >= 0; position--)
        {
            states[position].LatestEnd = latest = Math.Min(latest, batches[position].FirstDue);
            latest = oven.LatestStart(latest, states[position].Length);
        }
    }

    /// <summary>Makes <paramref name="best"/> the best place here for a batch of one job, if there is a better one than it.</summary>
    /// <returns>How many positions it looked at.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(BatchState job, ref InsertionPoint best)
    {
        if (!oven.CanRun(job.Totals))
        {
            return 0;
        }

        var (family, due, position) = (job.Family, job.FirstDue, 0);
        var (latestStart, earliestEnd) = (due - job.Longest, job.Release + job.Longest);
        for (; position <= Count && states[position].Free <= latestStart; position++)
        {
            ref readonly var state = ref states[position];
            var next = position < Count ? batches[position] : null;
            if (next is not null && state.LatestEnd < earliestEnd)
            {
                continue;
            }

            var length = oven.Length(job.Longest, family, state.Family);
            var nextLength = next is null ? 0 : oven.Length(next.Longest, next.Family, family);
            var time = length + (next is null ? 0 : nextLength - state.Length);
            if (time <= best.Time && oven.End(state.Free, job.Release, length, job.Longest) is var end && end <= due
                && (next is null || oven.End(end, next.Release, nextLength, next.Longest) <= state.LatestEnd))
            {
                // As late as it can go, but not behind a batch of its family that is due after it.
                var overtaken = position > 0 && state.Family == family && batches[position - 1].FirstDue > due;
                Keep(ref best, new(oven.Index, position, time, overtaken ? long.MaxValue : due - end));
            }
        }

        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(ref InsertionPoint best, in InsertionPoint other)
    {
        if (other.Time < best.Time || (other.Time == best.Time && other.Misfit < best.Misfit))
        {
            best = other;
        }
    }

    private void Reserve(int count)
    {
        if (count > batches.Length)
        {
            Array.Resize(ref batches, 2 * count);
            Array.Resize(ref states, (2 * count) + 1);
        }
    }

    /// <param name="Length">Of the batch that follows.</param>
    /// <param name="LatestEnd">For that batch, if it and all after it are to stay on time.</param>
    private record struct Boundary(long Free, int Family, long Length, long LatestEnd);
}

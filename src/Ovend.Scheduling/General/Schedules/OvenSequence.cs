using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>One oven's batches in order, with their times and costs. It notes where it is edited, and retimes only from there.</summary>
internal sealed class OvenSequence(BatchRules oven)
{
    private BatchState[] batches = new BatchState[8];
    private Boundary[] boundaries = [new() { Free = oven.AvailableFrom, Family = oven.Family }, .. new Boundary[8]];
    private Score? score;
    private int changes = -1;

    /// <summary>The first position that has been edited since the last timing.</summary>
    private int firstEdited;

    /// <summary>The first position from which all the batches are as they were then. It may have a new changeover.</summary>
    private int firstUnedited;

    public BatchRules Oven { get; } = oven;

    public int Count { get; private set; }

    public ReadOnlySpan<BatchState> Batches => new(batches, 0, Count);

    /// <summary>Entry i is the state before batch i, and so after batch i - 1. Valid after <see cref="Time"/>.</summary>
    public Span<Boundary> Boundaries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(boundaries, 0, Count + 1);
    }

    /// <summary>The surrogate's total, but for changes to the previous plan.</summary>
    public double SurrogateCost { get; private set; }

    /// <summary>How many batches at its head have not been edited since <see cref="Copy"/>.</summary>
    public int Kept { get; private set; }

    public BatchState this[int position]
    {
        get => batches[position];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            (batches[position], boundaries[position + 1].Jobs) = (value, LinearCost.Unknown);
            Edited(position, position + 1);
        }
    }

    public long EndOf(int position) => boundaries[position + 1].Free;

    public long StartOf(int position) => boundaries[position + 1].Start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(BatchState batch) => Insert(Count, batch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int position, BatchState batch)
    {
        Reserve(Count + 1);
        batches.AsSpan(position, Count - position).CopyTo(batches.AsSpan(position + 1));
        boundaries.AsSpan(position + 1, Count++ - position).CopyTo(boundaries.AsSpan(position + 2));
        boundaries[position + 1].Cost = 0;
        firstUnedited += firstUnedited > position ? 1 : 0;
        this[position] = batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveAt(int position)
    {
        SurrogateCost -= boundaries[position + 1].Cost;
        batches.AsSpan(position + 1, --Count - position).CopyTo(batches.AsSpan(position));
        boundaries.AsSpan(position + 2, Count - position).CopyTo(boundaries.AsSpan(position + 1));
        firstUnedited -= firstUnedited > position ? 1 : 0;
        Edited(position, position);
    }

    /// <param name="edits">Of this oven, in order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Edit> edits)
    {
        for (var index = edits.Length - 1; index >= 0; index--)
        {
            ref readonly var edit = ref edits[index];
            if (edit.Batch is null)
            {
                RemoveAt(edit.Position);
            }
            else if (edit.Removes)
            {
                this[edit.Position] = edit.Batch;
            }
            else
            {
                Insert(edit.Position, edit.Batch);
            }
        }
    }

    public void Clear()
    {
        (Count, firstUnedited, SurrogateCost) = (0, 0, 0);
        Edited(0, 0);
    }

    /// <summary>Forgets all prices, as after the surrogate has been aimed anew.</summary>
    public void ForgetPrices()
    {
        foreach (ref var state in Boundaries)
        {
            (state.Jobs, state.Cost) = (LinearCost.Unknown, 0);
        }

        SurrogateCost = 0;
        Edited(0, Count);
    }

    /// <summary>Becomes like another sequence of its oven, which has been timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(OvenSequence other)
    {
        Reserve(other.Count);
        other.Batches.CopyTo(batches);
        other.Boundaries.CopyTo(boundaries);
        (Count, SurrogateCost, score, changes) = (other.Count, other.SurrogateCost, null, -1);
        (Kept, firstEdited, firstUnedited) = (Count, Count, 0);
    }

    /// <summary>The position of the first batch that ends after this time; <see cref="Count"/> if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionAt(long time)
    {
        var states = boundaries;
        var position = 0;
        for (var span = Count + 1; span > 1; span -= span >> 1)
        {
            position += (span >> 1) & ~(int)((time - states[position + (span >> 1)].Free) >> 63);
        }

        return position;
    }

    /// <summary>Times and prices the batches from the first edit on, until one ends as it did. Returns the work done.</summary>
    /// <param name="idleTime">Delays batches where that pays, and may move any; null starts each as early as it can.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Time(SurrogateObjective surrogate, IdleTimeInsertion? idleTime)
    {
        var oven = Oven;
        var states = Boundaries;
        var all = Batches;
        var (from, unedited) = idleTime is null ? (firstEdited, firstUnedited) : (0, Count);
        var (free, family, position) = (states[from].Free, states[from].Family, from);
        while (position < all.Length)
        {
            var batch = all[position];
            ref var after = ref states[position + 1];
            if (position <= unedited)
            {
                (after.Length, after.NotBefore) = (oven.Length(batch.Longest, batch.Family, family), 0);
                after.Own = surrogate.OfBatch(batch, oven.Index, after.Length, family);
                (after.Family, after.Room) = (family = batch.Family, (int)(oven.Capacity - batch.Size));
            }

            var before = after.Free;
            (after.Start, after.Free) = oven.Place(free, batch.Release, after.Length, batch.Longest);
            free = after.Free;
            if ((position++ >= unedited) & (free == before))
            {
                break;
            }
        }

        (firstEdited, firstUnedited) = (Count, 0);
        idleTime?.Delay(this);
        return (idleTime is null ? 1 : 3) * (position - from) + Price(surrogate, from, position, mayWait: idleTime is not null);
    }

    /// <summary>Prices some batches at the times that they have. Returns the work done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Price(SurrogateObjective surrogate, int from, int until, bool mayWait)
    {
        var oven = Oven;
        var states = Boundaries;
        var all = Batches;
        double rise = 0;
        for (var position = from; position < until; position++)
        {
            ref var after = ref states[position + 1];
            if (!after.Jobs.Covers(after.Free))
            {
                surrogate.Around(all[position], oven.Index, after.Free, out after.Jobs);
            }

            var cost = after.Own + after.Jobs.At(after.Free);
            (rise, after.Cost) = (rise + (cost - after.Cost), cost);
        }

        (SurrogateCost, score, changes) = (SurrogateCost + rise, null, -1);
        if (mayWait)
        {
            Sensitivity.FindPulls(this, surrogate);
        }

        return 4 + until - from + Sensitivity.FindPushes(this, from, until);
    }

    /// <summary>All but the changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score Score(Cost cost)
    {
        if (score is not { } total)
        {
            total = cost.Nothing;
            var states = Boundaries;
            for (var position = 0; position < Count; position++)
            {
                ref readonly var after = ref states[position + 1];
                cost.Add(ref total, batches[position], Oven, after.Free, after.Length, states[position].Family);
            }

            score = total;
        }

        return total;
    }

    /// <summary>Counted apart, since few plans tie on everything else.</summary>
    public int Changes(PreviousPlan previous)
    {
        if (changes < 0)
        {
            changes = 0;
            for (var position = 0; position < Count; position++)
            {
                changes += previous.Changes(batches[position], Oven.Index, position);
            }
        }

        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Edited(int from, int until) =>
        (Kept, firstEdited, firstUnedited) = (Math.Min(Kept, from), Math.Min(firstEdited, from), Math.Max(firstUnedited, until));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count > batches.Length)
        {
            Array.Resize(ref batches, 2 * count);
            Array.Resize(ref boundaries, batches.Length + 1);
        }
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>One oven's batches in order, with the times and costs from which a change is priced.</summary>
internal sealed class OvenSequence(BatchRules oven)
{
    /// <summary>The pull on batches that cannot start any sooner. Finite, so that nothing times it is still nothing.</summary>
    private const double Blocked = 1e200;

    private BatchState[] batches = new BatchState[8];
    private Boundary[] boundaries = new Boundary[9];
    private Score? score;
    private int changes = -1;

    public BatchRules Oven { get; } = oven;

    public int Count { get; private set; }

    public ReadOnlySpan<BatchState> Batches => new(batches, 0, Count);

    /// <summary>Entry i is the state before batch i, and so after batch i - 1. Valid after <see cref="Time"/>.</summary>
    public Span<Boundary> Boundaries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(boundaries, 0, Count + 1);
    }

    /// <summary>The surrogate's total.</summary>
    public double SurrogateCost { get; private set; }

    public BatchState this[int position]
    {
        get => batches[position];
        set => batches[position] = value;
    }

    public long EndOf(int position) => boundaries[position + 1].Free;

    public long StartOf(int position) => boundaries[position + 1].Start;

    /// <summary>Keeps only the first batches.</summary>
    public void Cut(int count) => Count = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(BatchState batch)
    {
        Reserve(1);
        batches[Count++] = batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<BatchState> more)
    {
        Reserve(more.Length);
        more.CopyTo(batches.AsSpan(Count));
        Count += more.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int position, BatchState batch)
    {
        Reserve(1);
        batches.AsSpan(position, Count++ - position).CopyTo(batches.AsSpan(position + 1));
        batches[position] = batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int position) => batches.AsSpan(position + 1, --Count - position).CopyTo(batches.AsSpan(position));

    /// <summary>Becomes the first batches of another sequence of its oven, with their times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(OvenSequence other, int count)
    {
        Count = 0;
        Append(other.Batches[..count]);
        other.Boundaries[..(count + 1)].CopyTo(boundaries);
        (SurrogateCost, score, changes) = (other.SurrogateCost, null, -1);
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

    /// <summary>Gives the batches their times and prices them.</summary>
    /// <param name="idleTime">Delays batches where that pays; null starts each as early as it can.</param>
    /// <param name="from">The first position that has changed; 0 with <paramref name="idleTime"/>, which may move any batch.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Time(SurrogateObjective surrogate, IdleTimeInsertion? idleTime, int from)
    {
        var oven = Oven;
        var states = Boundaries;
        var all = Batches;
        (states[0].Free, states[0].Family) = (oven.AvailableFrom, oven.Family);
        var (free, family) = (states[from].Free, states[from].Family);
        for (var position = from; position < all.Length; position++)
        {
            var batch = all[position];
            ref var after = ref states[position + 1];
            after.Length = oven.Length(batch.Longest, batch.Family, family);
            (after.Start, after.Free) = oven.Place(free, batch.Release, after.Length, batch.Longest);
            (free, after.NotBefore) = (after.Free, 0);
            after.Family = family = batch.Family;
            after.Room = (int)(oven.Capacity - batch.Size);
        }

        idleTime?.Delay(this);
        Price(surrogate, from, mayWait: idleTime is not null);
    }

    /// <summary>Prices the batches from a position on at the times that they have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(SurrogateObjective surrogate, int from, bool mayWait)
    {
        var oven = Oven;
        var states = Boundaries;
        var all = Batches;
        for (var position = from; position < all.Length; position++)
        {
            var batch = all[position];
            ref var after = ref states[position + 1];
            after.Cost = surrogate.Of(batch, oven.Index, position, after.Free, after.Length, states[position].Family, out var slope);
            after.Slope = slope;
        }

        if (mayWait)
        {
            FindPulls(surrogate);
        }

        double total = 0, push = states[all.Length].Push = 0;
        for (var position = all.Length - 1; position >= 0; position--)
        {
            ref var after = ref states[position + 1];
            states[position].Push = push = after.Free - after.Length > states[position].Free ? 0 : push + after.Slope;
            total += after.Cost;
        }

        (SurrogateCost, score, changes) = (total, null, -1);
    }

    /// <summary>Notes that jobs have joined a batch and left its times as they were. Until the next timing, slopes are too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Joined(int position, double cost)
    {
        boundaries[position + 1].Cost += cost;
        boundaries[position + 1].Room = (int)(Oven.Capacity - batches[position].Size);
        (SurrogateCost, score, changes) = (SurrogateCost + cost, null, -1);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPulls(SurrogateObjective surrogate)
    {
        var states = Boundaries;
        var pull = states[0].Pull = Blocked;
        for (var position = 0; position < Count; position++)
        {
            ref var after = ref states[position + 1];
            var (batch, slope, idles) = (batches[position], after.Slope, after.Start > states[position].Free);
            if (after.Free >= batch.FirstDue && after.Free <= batch.LastDue)
            {
                surrogate.OfJobs(batch, Oven.Index, after.Free - 1, out slope);
            }

            after.Pull = pull = after.Start <= batch.Release ? Blocked : (idles ? 0 : pull) - slope;
            after.Gaps = states[position].Gaps + (idles ? 1 : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int more)
    {
        if (Count + more > batches.Length)
        {
            Array.Resize(ref batches, 2 * (Count + more));
            Array.Resize(ref boundaries, batches.Length + 1);
        }
    }

    /// <summary>The oven between two batches, and the batch that has just ended.</summary>
    internal struct Boundary
    {
        public long Start;
        public long Free;

        /// <summary>Without the wait for someone to unload.</summary>
        public long Length;

        /// <summary>The start that the batch is kept back for, where waiting pays; otherwise 0.</summary>
        public long NotBefore;

        /// <summary>The batch's place in the order in which all the ovens' batches get their boards. Kept only with boards.</summary>
        public long Turn;

        /// <summary>The surrogate's price of the batch.</summary>
        public double Cost;

        /// <summary>What each tick of delay would add to that, at the least.</summary>
        public double Slope;

        /// <summary>What each tick would cost all the later batches, at the least, if the oven were not free so soon.</summary>
        public double Push;

        /// <summary>Likewise for this batch and the earlier ones, if it had to be free sooner. Kept only where batches may wait.</summary>
        public double Pull;

        /// <summary>How often the oven has stood idle so far. Kept only where batches may wait.</summary>
        public int Gaps;

        public int Family;

        /// <summary>The batch's empty slots.</summary>
        public int Room;
    }
}

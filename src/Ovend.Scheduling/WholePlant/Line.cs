using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.WholePlant;

/// <summary>One oven's batches in order, with the times and running costs from which a change is priced.</summary>
internal sealed class Line(OvenFacts oven)
{
    private Load[] loads = new Load[8];
    private Boundary[] boundaries = new Boundary[9];
    private int changes = -1;

    public OvenFacts Oven { get; } = oven;

    public int Count { get; private set; }

    public ReadOnlySpan<Load> Loads => new(loads, 0, Count);

    /// <summary>Entry i is the state before batch i, and so after batch i - 1. Valid after <see cref="Time"/>.</summary>
    public Span<Boundary> Boundaries => new(boundaries, 0, Count + 1);

    /// <summary>All but the changes. Valid after <see cref="Time"/>.</summary>
    public Score Score { get; private set; }

    public double Guided => boundaries[Count].Guided;

    public Load this[int position] => loads[position];

    public long EndOf(int position) => boundaries[position + 1].Free;

    public long StartOf(int position) => boundaries[position + 1].Free - boundaries[position + 1].Length;

    /// <summary>Keeps only the first batches.</summary>
    public void Cut(int count) => Count = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(Load load)
    {
        Reserve(1);
        loads[Count++] = load;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<Load> more)
    {
        Reserve(more.Length);
        more.CopyTo(loads.AsSpan(Count));
        Count += more.Length;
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
    /// <param name="waiting">Delays batches where that pays; null starts each as early as it can.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Time(Cost cost, Guide guide, Waiting? waiting)
    {
        var (oven, states) = (Oven, boundaries);
        var (free, family) = (oven.AvailableFrom, oven.Family);
        states[0] = new() { Free = free, Family = family };
        for (var position = 0; position < Count; position++)
        {
            var load = loads[position];
            ref var after = ref states[position + 1];
            after.Length = oven.Length(load.Longest, load.Family, family);
            after.Free = free = oven.End(free, load.Release, after.Length);
            after.Family = family = load.Family;
        }

        waiting?.Delay(this);
        var score = cost.Nothing;
        double guided = 0;
        for (var position = 0; position < Count; position++)
        {
            var load = loads[position];
            ref var after = ref states[position + 1];
            after.Guided = guided += guide.Of(load, oven.Index, position, after.Free, after.Length);
            score = cost.Add(score, cost.Of(load, after.Free, after.Length));
        }

        (Score, changes) = (score, -1);
    }

    /// <summary>Counted only on demand, since few plans tie on everything else.</summary>
    public int Changes(PreviousPlan previous)
    {
        if (changes < 0)
        {
            changes = 0;
            for (var position = 0; position < Count; position++)
            {
                changes += previous.Changes(loads[position], Oven.Index, position);
            }
        }

        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int more)
    {
        if (Count + more > loads.Length)
        {
            Array.Resize(ref loads, 2 * (Count + more));
            Array.Resize(ref boundaries, loads.Length + 1);
        }
    }

    /// <summary>The oven between two batches.</summary>
    internal struct Boundary
    {
        public long Free;

        /// <summary>Of the batch that has just ended.</summary>
        public long Length;

        /// <summary>The guide's total so far.</summary>
        public double Guided;

        public int Family;
    }
}

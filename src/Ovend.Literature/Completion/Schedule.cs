namespace Ovend.Literature.Completion;

/// <summary>Batches on ovens, each started as early as it can be. A batch's position is its rank by start, whatever its oven.</summary>
internal sealed class Schedule
{
    private readonly Slot[] slots;
    private Slot[]? byStart;

    /// <param name="slots">Each oven runs its batches in this order. Their starts are set here, in place.</param>
    public Schedule(ParallelProblem problem, Slot[] slots)
    {
        this.slots = slots;
        var free = new long[problem.OvenCount];
        foreach (ref var slot in slots.AsSpan())
        {
            slot = slot with { Start = Math.Max(free[slot.Oven], slot.Trip.Release) };
            free[slot.Oven] = slot.End;
            Cost += slot.Trip.Weight * slot.End;
        }
    }

    public double Cost { get; }

    /// <summary>In order of position. Most schedules are rejected on their cost, and never sorted.</summary>
    public IReadOnlyList<Slot> Slots => byStart ??= [.. slots.OrderBy(slot => slot.Start)];
}

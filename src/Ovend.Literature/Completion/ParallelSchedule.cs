namespace Ovend.Literature.Completion;

/// <summary>Batches on ovens, each started as early as it can be. A batch's position is its rank by start, whatever its oven.</summary>
internal sealed class ParallelSchedule
{
    private readonly ScheduledBatch[] batches;
    private ScheduledBatch[]? byStart;

    /// <param name="batches">Each oven runs its batches in this order. Their starts are set here, in place.</param>
    public ParallelSchedule(ParallelProblem problem, ScheduledBatch[] batches)
    {
        this.batches = batches;
        var free = new long[problem.OvenCount];
        foreach (ref var placed in batches.AsSpan())
        {
            placed = placed with { Start = Math.Max(free[placed.Oven], placed.Batch.Release) };
            free[placed.Oven] = placed.End;
            Cost += placed.Batch.Weight * placed.End;
        }
    }

    public double Cost { get; }

    /// <summary>In order of position. Most schedules are rejected on their cost, and never sorted.</summary>
    public IReadOnlyList<ScheduledBatch> Batches => byStart ??= [.. batches.OrderBy(placed => placed.Start)];
}

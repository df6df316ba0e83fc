using Ovend.Model;

namespace Ovend.Planning.Myopic;

/// <summary>The batches that some ovens are to begin with, and the problem that is left behind them.</summary>
internal sealed class FixedBatches(Problem problem)
{
    private readonly Oven[] ovens = [.. problem.Ovens];
    private readonly List<Batch> batches = [];

    public Timetable Timetable { get; } = new(problem);

    public IReadOnlyList<Batch> Batches => batches;

    /// <summary>As the batches leave them, in the problem's order.</summary>
    public IReadOnlyList<Oven> Ovens => ovens;

    public bool Has(string oven) => batches.Exists(batch => batch.Oven == oven);

    /// <inheritdoc cref="Timetable.Place"/>
    public Batch? Place(int oven, IReadOnlyList<string> ids, long notBefore = 0) => Timetable.Place(ovens[oven], ids, batches, notBefore);

    public void Add(int oven, Batch batch)
    {
        batches.Add(batch);
        ovens[oven] = Timetable.After(ovens[oven], batch);
    }

    public Problem Rest() => problem with
    {
        Jobs = [.. problem.Jobs.ExceptBy(batches.SelectMany(batch => batch.Jobs), job => job.Id)],
        Ovens = [.. ovens],
        BoardsInUse = [.. Timetable.BoardsInUse(batches)],
    };

    /// <summary>The plan for the whole problem.</summary>
    /// <param name="behind">A plan for <see cref="Rest"/>.</param>
    /// <param name="free">One for the whole problem with nothing fixed. Its bound holds if it plans the same jobs.</param>
    public Plan Join(Plan behind, Plan? free)
    {
        var plansSameJobs = free?.Unschedulable.Select(job => job.Id).ToHashSet().SetEquals(behind.Unschedulable.Select(job => job.Id));
        var bound = plansSameJobs == true ? free!.LowerBound : null;
        return Timetable.Replace(behind with { LowerBound = bound }, [.. batches, .. behind.Batches]);
    }
}

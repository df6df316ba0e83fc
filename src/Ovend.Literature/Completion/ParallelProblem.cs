using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Completion;

/// <summary>Cakici et al., section 2: identical ovens, families that never mix and have one duration each, weighted completion.</summary>
internal sealed class ParallelProblem(Problem problem)
{
    public IReadOnlyList<Job> Jobs { get; } = problem.Jobs;

    public int OvenCount { get; } = problem.Ovens.Count;

    public int Capacity { get; } = problem.Ovens[0].Capacity;

    public int[] Families { get; } = problem.Jobs.FamilyNumbers();

    public double[] Weights { get; } = [.. problem.Jobs.Select(job => (double)job.Weight)];

    public Plan ToPlan(ParallelSchedule schedule)
    {
        var batches = schedule.Batches.Select(placed => new Batch(
            problem.Ovens[placed.Oven].Id, placed.Start, placed.End, [.. placed.Batch.Jobs.Order().Select(job => Jobs[job].Id)]));
        return new([.. batches], schedule.Batches.Sum(placed => placed.End * placed.Batch.Jobs.Sum(job => Jobs[job].Weight)));
    }
}

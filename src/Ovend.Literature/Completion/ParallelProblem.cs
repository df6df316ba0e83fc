using Ovend.Scheduling.Model;

namespace Ovend.Literature.Completion;

/// <summary>Cakici et al., section 2: identical ovens, families that never mix and have one duration each, weighted completion.</summary>
internal sealed class ParallelProblem(Problem problem)
{
    public IReadOnlyList<Job> Jobs { get; } = problem.Jobs;

    public int OvenCount { get; } = problem.Ovens.Count;

    public int Capacity { get; } = problem.Ovens[0].Capacity;

    public int[] Families { get; } = problem.Jobs.FamilyNumbers();

    public double[] Weights { get; } = [.. problem.Jobs.Select(job => (double)job.Weight)];

    public Plan ToPlan(Schedule schedule)
    {
        var batches = schedule.Slots.Select(slot =>
            new Batch(problem.Ovens[slot.Oven].Id, slot.Start, slot.End, [.. slot.Trip.Jobs.Order().Select(job => Jobs[job].Id)]));
        return new([.. batches], schedule.Slots.Sum(slot => slot.End * slot.Trip.Jobs.Sum(job => Jobs[job].Weight)));
    }
}

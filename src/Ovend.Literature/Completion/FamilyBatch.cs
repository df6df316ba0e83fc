namespace Ovend.Literature.Completion;

/// <summary>The jobs of one batch, with their totals. Cakici et al. call it a trip.</summary>
/// <param name="Release">When the last of its jobs is on hand.</param>
internal sealed record FamilyBatch(int[] Jobs, int Family, long Duration, long Size, long Release, double Weight)
{
    /// <param name="jobs">At least one, all of one family.</param>
    public static FamilyBatch Of(ParallelProblem problem, params int[] jobs)
    {
        var (size, release, weight) = (0L, 0L, 0.0);
        foreach (var job in jobs)
        {
            size += problem.Jobs[job].Size;
            release = Math.Max(release, problem.Jobs[job].Release);
            weight += problem.Weights[job];
        }

        return new(jobs, problem.Families[jobs[0]], problem.Jobs[jobs[0]].Duration, size, release, weight);
    }
}

internal readonly record struct ScheduledBatch(FamilyBatch Batch, int Oven, long Start = 0)
{
    public long End => Start + Batch.Duration;
}

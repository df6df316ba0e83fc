using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Possani, section 5.5.2, after Brucker et al.: with room for every job, some best plan runs the jobs shortest first. On that
/// order the section's recursion is the batching program with no limit on a batch.
/// </summary>
internal static class UnlimitedCapacity
{
    public static Plan Solve(Problem source)
    {
        var problem = new LatenessProblem(source);
        var plan = problem.ToPlan(new BatchingProgram(problem).Batches(problem.ShortestFirst()));
        return plan with { LowerBound = plan.Value };
    }
}

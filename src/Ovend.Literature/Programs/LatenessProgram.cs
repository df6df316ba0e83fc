using Ovend.Model;

namespace Ovend.Literature.Programs;

/// <summary>Cabo et al., section 2.</summary>
internal static class LatenessProgram
{
    public static string Write(Problem problem, decimal tick, LpWriter lp)
    {
        BatchAssignment.Describe(lp);
        lp.Comment("L: the maximum lateness.");
        lp.Minimize([new(1, "L")]);
        BatchAssignment.Constrain(problem, tick, lp);
        var latestEnd = 0L;
        foreach (var (k, longest) in BatchAssignment.Numbers(problem).Zip(problem.Jobs.Select(job => job.Duration).OrderDescending()))
        {
            latestEnd += longest;
            lp.Exactly($"end_{k}", 0, BatchAssignment.IdleBefore(k));
            foreach (var (j, job) in BatchAssignment.Numbers(problem).Zip(problem.Jobs))
            {
                // For a job outside the batch, this says only that it is at least as late as if it ran first.
                var slack = (latestEnd - job.Duration) * tick;
                lp.AtLeast($"late_{j}_{k}", (-job.Due!.Value * tick) - slack, [new(1, "L"), new(-1, $"C_{k}"), new(-slack, $"x_{j}_{k}")]);
            }
        }

        return lp.Finish(BatchAssignment.Binaries(problem), free: "L");
    }
}

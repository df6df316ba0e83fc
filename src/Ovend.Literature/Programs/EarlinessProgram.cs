using Ovend.Model;

namespace Ovend.Literature.Programs;

/// <summary>Rafiee Parsa et al., section 3.</summary>
internal static class EarlinessProgram
{
    public static string Write(Problem problem, decimal tick, LpWriter lp)
    {
        var numbers = BatchAssignment.Numbers(problem);
        var (due, farthest) = (problem.Jobs[0].Due!.Value * tick, problem.Jobs.Sum(job => job.Duration) * tick);
        BatchAssignment.Describe(lp);
        lp.Comment("B_k, J_j: how far batch k and job j end from the due time.");
        lp.Minimize(numbers.Select(j => new Term(1, $"J_{j}")));
        BatchAssignment.Constrain(problem, tick, lp);
        foreach (var k in numbers)
        {
            lp.AtLeast($"end_{k}", 0, BatchAssignment.IdleBefore(k));
            lp.AtLeast($"soon_{k}", due, [new(1, $"B_{k}"), new(1, $"C_{k}")]);
            lp.AtLeast($"late_{k}", -due, [new(1, $"B_{k}"), new(-1, $"C_{k}")]);
            foreach (var j in numbers)
            {
                lp.AtLeast($"off_{j}_{k}", -farthest, [new(1, $"J_{j}"), new(-1, $"B_{k}"), new(-farthest, $"x_{j}_{k}")]);
            }
        }

        return lp.Finish(BatchAssignment.Binaries(problem));
    }
}

using Ovend.Model;

namespace Ovend.Literature.Programs;

/// <summary>What the two programs for one oven share: n batches in a row, some of them empty, and each job in one.</summary>
internal static class BatchAssignment
{
    /// <summary>The numbers of the jobs, and of the batches, from 1.</summary>
    public static IEnumerable<int> Numbers(Problem problem) => Enumerable.Range(1, problem.Jobs.Count);

    public static IEnumerable<string> Binaries(Problem problem) =>
        Numbers(problem).SelectMany(j => Numbers(problem).Select(k => $"x_{j}_{k}"));

    public static void Describe(LpWriter lp) => lp.Comment("x_j_k: job j is in batch k. P_k, C_k: the length and the end of batch k.");

    public static void Constrain(Problem problem, decimal tick, LpWriter lp)
    {
        var numbers = Numbers(problem);
        foreach (var j in numbers)
        {
            lp.Exactly($"once_{j}", 1, numbers.Select(k => new Term(1, $"x_{j}_{k}")));
        }

        foreach (var k in numbers)
        {
            lp.AtMost($"room_{k}", problem.Ovens[0].Capacity, numbers.Select(j => new Term(problem.Jobs[j - 1].Size, $"x_{j}_{k}")));
            foreach (var j in numbers)
            {
                lp.AtLeast($"length_{j}_{k}", 0, new Term(1, $"P_{k}"), new Term(-problem.Jobs[j - 1].Duration * tick, $"x_{j}_{k}"));
            }
        }
    }

    /// <summary>The time for which the oven stands idle before batch k.</summary>
    public static Term[] IdleBefore(int k) => [new(1, $"C_{k}"), new(k > 1 ? -1 : 0, $"C_{k - 1}"), new(-1, $"P_{k}")];
}

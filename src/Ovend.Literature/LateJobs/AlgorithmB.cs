using Ovend.Scheduling.Numerics;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 2, Algorithm B: a random solution. Its random choices are also the chromosome of section 6: for each job,
/// family after family, whether it is meant to be early and whether a run ends with it.
/// </summary>
internal static class AlgorithmB
{
    public static List<int> Build(FamilyProblem problem, AlgorithmInsert insert, SeededRandom random) =>
        insert.Fill(Decode(problem, Draw(problem, random, earlyChance: 0.5, splitChance: 0.5)));

    public static bool[] Draw(FamilyProblem problem, SeededRandom random, double earlyChance, double splitChance) =>
        [.. Enumerable.Range(0, 2 * problem.Count).Select(gene => random.NextDouble() < (gene % 2 == 0 ? earlyChance : splitChance))];

    /// <summary>The jobs that really can be early, in sequence.</summary>
    public static List<int> Decode(FamilyProblem problem, bool[] genes)
    {
        var (chosen, endsRun) = (new List<int>(problem.Count), new bool[problem.Count]);
        for (var index = 0; index < problem.Count; index++)
        {
            if (genes[2 * index])
            {
                endsRun[chosen.Count] = genes[(2 * index) + 1];
                chosen.Add(problem.ByFamily[index]);
            }
        }

        return Composite.KeepMostEarly(chosen, Composite.Partition(problem, chosen, place => endsRun[place - 1]));
    }
}

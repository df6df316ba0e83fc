using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 4: simulated annealing in which the chance of accepting one more late job falls in equal steps from level
/// to level. The defaults are SAJ(N/10) of table 5.
/// </summary>
internal sealed class LateAnnealing(FamilyProblem problem, Variant variant, Run run)
    : NeighbourhoodSearch(problem, run, variant.Text(Neighbourhood))
{
    private static readonly Parameter Neighbourhood = NeighbourhoodParameter("job", "batch");
    private static readonly Parameter Trials = TrialsParameter("n/10");
    private static readonly Parameter Levels = LevelsParameter("n/2");
    private static readonly Parameter FirstChance =
        Parameter.Real("first-chance", "Of accepting one more late job, at the first level.", "0.5");
    private static readonly Parameter LastChance = Parameter.Real("last-chance", "The same at the last level.", "0.0001");

    private readonly double first = variant.Real(FirstChance);
    private readonly double last = variant.Real(LastChance);

    public static IReadOnlyList<Parameter> Parameters { get; } = [Neighbourhood, Trials, Levels, FirstChance, LastChance, Method.Runs];

    public static Plan Solve(Problem problem, Variant variant, Run run) => new LateAnnealing(new(problem), variant, run)
        .Search(variant.Whole(Trials, problem.Jobs.Count / 10), variant.Whole(Levels, problem.Jobs.Count / 2));

    protected override List<int> Level(List<int> current, int level, int levels)
    {
        var chance = first + ((last - first) * level / Math.Max(1, levels - 1));

        // At the paper's temperature, -1 / ln(chance), exp(-loss / temperature) is the chance to the power of the loss.
        return Scan(current, loss => loss <= 0 || Enumerable.Range(0, loss).All(_ => Run.Random.NextDouble() < chance));
    }
}

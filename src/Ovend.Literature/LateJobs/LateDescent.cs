using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>Crauwels et al., section 3: multi-start descent that also takes neutral moves. The defaults are DJ(N/3) of table 5.</summary>
internal sealed class LateDescent(FamilyProblem problem, Variant variant, Run run)
    : NeighbourhoodSearch(problem, run, variant.Text(Neighbourhood))
{
    private static readonly Parameter Neighbourhood = NeighbourhoodParameter("job", "batch");
    private static readonly Parameter Trials = TrialsParameter("n/3");
    private static readonly Parameter Levels = LevelsParameter("n/10");

    public static IReadOnlyList<Parameter> Parameters { get; } = [Neighbourhood, Trials, Levels, Method.Runs];

    public static Plan Solve(Problem problem, Variant variant, Run run) => new LateDescent(new(problem), variant, run)
        .Search(variant.Whole(Trials, problem.Jobs.Count / 3), variant.Whole(Levels, problem.Jobs.Count / 10));

    protected override List<int> Level(List<int> current, int level, int levels) => Scan(current, loss => loss <= 0);
}

using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 5: tabu search that takes the first improving move allowed, or else the best. The defaults are
/// TSBJ(N/10) of table 5.
/// </summary>
internal sealed class LateTabu(FamilyProblem problem, Variant variant, Run run)
    : NeighbourhoodSearch(problem, run, variant.Text(Neighbourhood))
{
    private static readonly Parameter Neighbourhood = NeighbourhoodParameter("batch", "job");
    private static readonly Parameter Trials = TrialsParameter("n/10");
    private static readonly Parameter Levels = LevelsParameter("n");
    private static readonly Parameter ListKind = Parameter.Choice(
        "list", "Jobs that became early must stay so, or whole sets of early jobs may not return.", "jobs", "early-sets");

    private static readonly Parameter Tenure =
        Parameter.Whole("tenure", "Levels that an entry stays listed.", "7; levels/2 for early-sets");

    private readonly bool listsSets = variant.Text(ListKind) == "early-sets";
    private readonly Queue<HashSet<int>> entries = [];

    public static IReadOnlyList<Parameter> Parameters { get; } = [Neighbourhood, Trials, Levels, ListKind, Tenure, Method.Runs];

    public static Plan Solve(Problem problem, Variant variant, Run run) => new LateTabu(new(problem), variant, run)
        .Search(variant.Whole(Trials, problem.Jobs.Count / 10), variant.Whole(Levels, problem.Jobs.Count));

    protected override List<int> Level(List<int> current, int level, int levels)
    {
        while (entries.Count > Math.Min(level, variant.Whole(Tenure, listsSets ? levels / 2 : 7)))
        {
            entries.Dequeue();
        }

        List<int>? chosen = null;
        for (var index = 0; !(chosen?.Count > current.Count) && Neighbour(current, index) is { } neighbour; index++)
        {
            if (!(neighbour.Count <= chosen?.Count) && (neighbour.Count > Best.Count || !IsTabu([.. neighbour])))
            {
                chosen = neighbour;
            }
        }

        // With every move tabu it stays put, and the list ages.
        chosen ??= current;
        entries.Enqueue(listsSets ? [.. current] : [.. chosen.Except(current)]);
        return Keep(chosen);
    }

    private bool IsTabu(HashSet<int> early) => entries.Any(entry => listsSets ? entry.SetEquals(early) : !entry.IsSubsetOf(early));
}

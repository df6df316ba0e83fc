using System.Globalization;
using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Completion;

/// <summary>
/// Cakici et al., section 4: variable neighbourhood descent from the constructive heuristic. A gain sends it back to the nearest
/// neighbourhood, and it ends when the widest gives none. An iteration is one round of the local searches in one neighbourhood.
/// </summary>
internal static class Vnd
{
    // Table 1: the local searches of MH1 and MH2, of MH3 and MH4, and so on. The even one of each pair makes the check.
    private static readonly int[][] Rounds = [[], [1], [2], [1, 2], [2, 1], [3], [4], [3, 4], [4, 3], [2, 1, 4, 3], [4, 3, 2, 1]];

    private static readonly Parameter Kind = Parameter.Choice(
        "variant",
        "The local searches of the paper's table 1; even numbers make the accept-or-reject check.",
        [.. Enumerable.Range(1, 2 * Rounds.Length).Select(number => $"MH{number}")]) with
    {
        Values = "MH1 to MH22",
        Default = "MH20",
    };

    private static readonly Parameter Widest = Parameter.Whole("neighbourhoods", "The farthest reach of a move.", "3", most: 10_000);
    private static readonly Parameter Moves = Parameter.Whole("moves", "Random moves that each local search tries in a round.", "100");

    public static IReadOnlyList<Parameter> Parameters { get; } = [Kind, Widest, Moves, Method.Runs];

    public static Plan Solve(Problem source, Variant variant, Run run)
    {
        var problem = new ParallelProblem(source);
        var number = int.Parse(variant.Text(Kind).AsSpan("MH".Length), CultureInfo.InvariantCulture);
        var (widest, moves) = (variant.Whole(Widest), variant.Whole(Moves));
        var searches = new LocalSearches(problem, run.Random);
        var best = new ConstructiveHeuristic(problem, checks: number % 2 == 0, run).Best();
        for (var k = 1; k <= widest && run.TryIterate();)
        {
            var before = best;
            foreach (var search in Rounds[(number - 1) / 2])
            {
                for (var move = 0; move < moves && !run.IsOverAfter(10L * problem.Jobs.Count); move++)
                {
                    var neighbour = searches.Neighbour(best, (LocalSearch)search, k);
                    best = neighbour?.Cost < best.Cost ? neighbour : best;
                }
            }

            k = best == before ? k + 1 : 1;
            run.Report(problem.ToPlan(best).Value);
        }

        return problem.ToPlan(best);
    }
}

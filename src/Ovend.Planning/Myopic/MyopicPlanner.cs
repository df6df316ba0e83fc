using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Planning.Myopic;

internal static class MyopicPlanner
{
    /// <summary>The best plan for the waiting jobs alone.</summary>
    public static Plan Plan(Problem problem, SearchOptions options, CancellationToken stop) =>
        IdleOvens.FillGaps(problem, Solver.Solve(problem, options, stop));
}

using Ovend.Model;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General;

/// <summary>
/// The runtime takes a tenth of a second or more to compile the search, which could be all of a short time limit. So before a process's
/// first short search, and before its clock starts, the engine plans a toy problem.
/// </summary>
internal static class JitWarmUp
{
    private static readonly TimeSpan ShortLimit = TimeSpan.FromSeconds(1);
    private static readonly bool[] IsWarm = new bool[Objective.Names.Count];

    public static void Before(Problem problem, SearchOptions options, CancellationToken stop)
    {
        if (options.TimeLimit is null || options.TimeLimit.Length >= ShortLimit || options.Iterations == 0
            || IsWarm[(int)problem.Objective.Terms[0].Criterion])
        {
            return;
        }

        IsWarm[(int)problem.Objective.Terms[0].Criterion] = true;
        var jobs = Enumerable.Range(0, 16).Select(job => new Job($"{job}", 1 + (job % 5)) { Due = job, Size = 1 + (job % 3) });
        var toy = new Problem([.. jobs], [new("a", 5), new("b", 3) { Downtime = [new(6, 7)] }]) { Objective = problem.Objective };
        var brief = new SearchOptions { Iterations = 20 };
        GeneralSolver.Solve(toy, brief, new(brief, stop));
    }
}

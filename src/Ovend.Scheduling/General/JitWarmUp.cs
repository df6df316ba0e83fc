using Ovend.Model;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General;

/// <summary>
/// The runtime takes a fifth of a second or so to compile the search, which could be all of a short time limit. So before a process's
/// first short search, and before its clock starts, the engine plans a toy problem.
/// </summary>
internal static class JitWarmUp
{
    private static readonly TimeSpan ShortLimit = TimeSpan.FromSeconds(1);

    /// <summary>By the leading criterion.</summary>
    private static readonly Lazy<Plan>?[] Toys = new Lazy<Plan>?[Objective.Names.Count];

    /// <summary>Starts on another core, for a caller that has yet to read its problem.</summary>
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Solve(Objective.MaxLateness)) { IsBackground = true, Name = "ovend warm-up" }.Start();
        }
    }

    public static void Before(Problem problem, SearchOptions options)
    {
        if (options.TimeLimit?.Length < ShortLimit && options.Iterations != 0)
        {
            Solve(problem.Objective);
        }
    }

    private static void Solve(Objective objective) =>
        _ = LazyInitializer.EnsureInitialized(ref Toys[(int)objective.Terms[0].Criterion], () => new(() =>
        {
            var jobs = Enumerable.Range(0, 16).Select(job => new Job($"{job}", 1 + (job % 5)) { Due = job, Size = 1 + (job % 3) });
            var toy = new Problem([.. jobs], [new("a", 5), new("b", 3) { Downtime = [new(6, 7)] }]) { Objective = objective };
            var brief = new SearchOptions { Iterations = 20 };
            return GeneralSolver.Solve(toy, brief, new(brief, default));
        })).Value;
}

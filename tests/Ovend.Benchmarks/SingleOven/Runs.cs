using System.CommandLine;
using System.Diagnostics;
using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>What the one-oven benchmarks share: a timed and checked solve, and their options.</summary>
internal static class Runs
{
    /// <summary>One thread, for so much processor time.</summary>
    public static SearchOptions For(double seconds) => new() { TimeLimit = new(TimeSpan.FromSeconds(seconds), ProcessorClock.Instance) };

    public static SearchOptions OnAllCores(double seconds) =>
        new() { TimeLimit = new(TimeSpan.FromSeconds(seconds), TimeProvider.System), Threads = Environment.ProcessorCount };

    public static (Plan Plan, TimeSpan Time) Solve(Problem problem, SearchOptions options)
    {
        var start = Stopwatch.GetTimestamp();
        var plan = Solver.Solve(problem, options);
        var time = Stopwatch.GetElapsedTime(start);
        PlanChecker.Check(problem, plan);
        return (plan, time);
    }

    /// <summary>Has the runtime compile every method first, as it has in a daemon that has run for a while.</summary>
    public static void WarmUp()
    {
        foreach (var largest in (int[])[1, 4, 1, 4])
        {
            var problem = PaperProblems.Draw(300, 6, slack: 1, seed: 0, largest: largest);
            Solve(problem, For(0.1) with { Previous = Solve(problem, For(0.05)).Plan.Batches });
        }
    }

    public static Option<T> Option<T>(string name, T usual, string description) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };

    public static Option<int> Seed() => Option("--seed", 1, "Chooses the draws.");

    public static void PrintHeader(params string[] columns)
    {
        PrintRow(columns);
        PrintRow([.. columns.Select(_ => "---")]);
    }

    public static void PrintRow(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}

using System.CommandLine;
using System.Diagnostics;
using Ovend.Benchmarks.SingleOven;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Search;

namespace Ovend.Benchmarks.General;

/// <summary>The short calls that the daemon and the simulator wait for, each the median of a few.</summary>
internal static class PlantLatency
{
    public static Command Create()
    {
        var seed = Runs.Seed();
        var command = new Command("plant-latency", "A rule's plan, the quick repair, a brief search and cancelling.") { seed };
        command.SetAction(parsed =>
        {
            Runs.PrintHeader("Jobs", "Ovens", "`edd-fit`, ms", "One new job, ms", "A tenth new, ms", "200 iterations, ms", "Cancel, ms");
            foreach (var (jobs, ovens) in ((int, int)[])[(1000, 4), (1000, 1), (30, 3), (5000, 20)])
            {
                Measure(PlantProblems.Draw(jobs, ovens, Objective.WeightedTardiness, parsed.GetValue(seed)));
            }
        });
        return command;
    }

    private static void Measure(Problem problem)
    {
        SearchOptions After(int arrivals) => new()
        {
            Iterations = 0,
            Previous = Solver.Solve(problem with { Jobs = [.. problem.Jobs.Skip(arrivals)] }, new() { Iterations = 10_000 }).Batches,
        };
        var (one, tenth) = (After(1), After(problem.Jobs.Count / 10));
        Runs.PrintRow(
            $"{problem.Jobs.Count:N0}",
            $"{problem.Ovens.Count}",
            Median(() => Time(() => Dispatcher.Plan(DispatchingRule.EddFit, problem))),
            Median(() => Time(() => Solver.Solve(problem, one))),
            Median(() => Time(() => Solver.Solve(problem, tenth))),
            Median(() => Time(() => Solver.Solve(problem, one with { Iterations = 200 }))),
            Median(() => Scale.TimeToCancel(problem, afterSeconds: 0.05, threads: 2) ?? TimeSpan.Zero));
    }

    private static string Median(Func<TimeSpan> measure) =>
        $"{Enumerable.Range(0, 15).Select(_ => measure()).Order().ElementAt(7).TotalMilliseconds:0.0}";

    private static TimeSpan Time(Func<Plan> plan)
    {
        var start = Stopwatch.GetTimestamp();
        plan();
        return Stopwatch.GetElapsedTime(start);
    }
}

using System.CommandLine;
using System.Diagnostics;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;
using Ovend.Scheduling.SingleOven.Starting;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>Long queues of jobs from a second to 10,000 hours: the plan, the limit, the quick repair, cancelling and memory.</summary>
internal static class Scale
{
    private const int Hour = 3600;

    public static Command Create()
    {
        var (seed, seconds) = (Runs.Seed(), Runs.Option("--seconds", 1.0, "The time limit, by the wall clock."));
        var threads = Runs.Option("--threads", 2, "The threads of each search.");
        var command = new Command("scale", "Queues of 1,000 to 50,000 jobs, in ovens of 1 to 1,000 slots.") { seconds, threads, seed };
        command.SetAction(parsed => Run(parsed.GetValue(seconds), parsed.GetValue(threads), parsed.GetValue(seed)));
        return command;
    }

    private static void Run(double seconds, int threads, int seed)
    {
        var limited = new SearchOptions { TimeLimit = new(TimeSpan.FromSeconds(seconds), TimeProvider.System), Threads = threads };
        Runs.WarmUp();
        Runs.PrintHeader("Jobs", "Capacity", "Sizes", "Greedy by due, h", "ovend, h", "Bound, h", "Time, s", "Repair, ms", "Cancel, ms");
        foreach (var jobs in (int[])[1000, 10_000, 50_000])
        {
            foreach (var (capacity, largest) in ((int, int)[])[(1, 1), (5, 1), (50, 20), (1000, 1), (1000, 100)])
            {
                var problem = PaperProblems.Draw(jobs, capacity, slack: 1, seed, longest: 10_000 * Hour, largest);
                var (plan, time) = Runs.Solve(problem, limited);
                var arrival = problem with { Jobs = [.. problem.Jobs, problem.Jobs[0] with { Id = "new" }] };
                var quick = new SearchOptions { Iterations = 0, Previous = plan.Batches };
                var repair = Enumerable.Range(0, 5).Select(_ => Runs.Solve(arrival, quick).Time);
                Runs.PrintRow(
                    $"{jobs:N0}",
                    $"{capacity:N0}",
                    largest == 1 ? "1" : $"1 to {largest}",
                    $"{Greedy.ByDue(new Reduction(problem).Workload).Lateness() / (decimal)Hour:N0}",
                    $"{plan.Value / Hour:N0}",
                    $"{plan.LowerBound / Hour:N0}",
                    $"{time.TotalSeconds:0.000}",
                    $"{repair.Order().ElementAt(2).TotalMilliseconds:0.0}",
                    TimeToCancel(problem, seconds / 4, threads) is { } wait ? $"{wait.TotalMilliseconds:0.0}" : "");
            }
        }

        Console.WriteLine($"\nPeak working set of this process: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
    }

    /// <summary>From cancelling to having the plan; null if the search had ended by itself.</summary>
    public static TimeSpan? TimeToCancel(Problem problem, double afterSeconds, int threads)
    {
        using var stop = new CancellationTokenSource();
        var returned = Task.Run(() =>
        {
            Solver.Solve(problem, new() { Threads = threads }, stop.Token);
            return Stopwatch.GetTimestamp();
        });
        if (returned.Wait(TimeSpan.FromSeconds(afterSeconds)))
        {
            return null;
        }

        var cancelled = Stopwatch.GetTimestamp();
        stop.Cancel();
        return Stopwatch.GetElapsedTime(cancelled, returned.Result);
    }
}

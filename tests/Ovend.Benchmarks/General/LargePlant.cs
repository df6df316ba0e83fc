using System.CommandLine;
using System.Diagnostics;
using Ovend.Benchmarks.SingleOven;
using Ovend.Model;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Search;

namespace Ovend.Benchmarks.General;

/// <summary>The search beside the best rule under each objective. The status is 1 if it neither wins nor meets the bound.</summary>
internal static class LargePlant
{
    public static Command Create()
    {
        var (jobs, ovens) = (Runs.Option("--jobs", 5000, "The number of jobs."), Runs.Option("--ovens", 20, "The number of ovens."));
        var (seconds, threads) = (Runs.Option("--seconds", 5.0, "The time limit."), Runs.Option("--threads", 2, "The search's threads."));
        var (seed, floor) = (Runs.Seed(), Runs.Option("--floor", false, "With shifts, boards and the rest of a real floor."));
        var command = new Command("plant", "A large plant, beside the best dispatching rule.")
        {
            jobs, ovens, seconds, threads, seed, floor,
        };
        command.SetAction(parsed =>
        {
            var beatsAll = true;
            Runs.PrintHeader("Objective", "Best rule", "Its value", "ovend", "Share", "Bound", "Time, s");
            foreach (var objective in Objective.Plain.Where(objective => !objective.Has(Criterion.ChangeoverCost)))
            {
                var problem = PlantProblems.Draw(parsed.GetValue(jobs), parsed.GetValue(ovens), objective, parsed.GetValue(seed));
                problem = parsed.GetValue(floor) ? PlantProblems.OnRealFloor(problem, parsed.GetValue(seed)) : problem;
                beatsAll &= Compare(problem, parsed.GetValue(seconds), parsed.GetValue(threads));
            }

            Console.WriteLine($"\nTimes are in hours. Peak working set: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
            return beatsAll ? 0 : 1;
        });
        return command;
    }

    private static bool Compare(Problem problem, double seconds, int threads)
    {
        var limit = new TimeLimit(TimeSpan.FromSeconds(seconds), TimeProvider.System);
        var (plan, time) = Runs.Solve(problem, new() { TimeLimit = limit, Threads = threads });
        var (value, rule) = Enum.GetValues<DispatchingRule>().Min(rule => (Dispatcher.Plan(rule, problem).Value, rule));
        var unit = problem.Objective.IsTime() ? PlantProblems.Hour : 1;
        Runs.PrintRow(
            $"`{problem.Objective.Name()}`",
            $"`{rule.Name()}`",
            $"{value / unit:N0}",
            $"{plan.Value / unit:N0}",
            value > 0 ? $"{plan.Value / value:0.00}" : "",
            $"{plan.LowerBound / unit:N0}",
            $"{time.TotalSeconds:0.00}");
        return plan.Value < value || plan.Optimal;
    }
}

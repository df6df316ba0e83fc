using System.CommandLine;
using Ovend.Benchmarks.SingleOven;
using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Dispatching;

namespace Ovend.Benchmarks.General;

/// <summary>ovend and CP-SAT on whole plants, each in turn with all the cores. Both start from the best dispatching rule.</summary>
internal static class PlantComparison
{
    public static Command Create()
    {
        var (seconds, seed) = (Runs.Option("--seconds", 60.0, "CP-SAT's wall time for a problem."), Runs.Seed());
        var draws = Runs.Option("--draws", 2, "The problems of each size and objective.");
        var command = new Command("plant-compare", "ovend and CP-SAT on whole plants.") { seconds, draws, seed };
        command.SetAction(parsed =>
        {
            double[] moments = [parsed.GetValue(seconds) / 1000, parsed.GetValue(seconds) / 20, parsed.GetValue(seconds)];
            var ours = moments[..^1];
            Runs.PrintHeader(
            [
                "Jobs", "Objective", "Best rule", .. moments[1..].Select(moment => $"CP-SAT, {GapPlot.Label(moment)}"),
                .. ours.Select(moment => $"ovend, {GapPlot.Label(moment)}"),
            ]);
            var problems =
                from size in ((int Jobs, int Ovens)[])[(60, 3), (200, 6)]
                from objective in (Objective[])[Objective.MaxLateness, Objective.WeightedTardiness]
                from draw in Enumerable.Range(parsed.GetValue(seed), parsed.GetValue(draws))
                select Exact(PlantProblems.Draw(size.Jobs, size.Ovens, objective, draw));
            Ours(problems.First(), 1);
            foreach (var problem in problems)
            {
                var rule = Enum.GetValues<DispatchingRule>().Select(rule => Dispatcher.Plan(rule, problem)).MinBy(plan => plan.Value)!;
                decimal?[] values = [rule.Value, .. Theirs(problem, rule, moments[1..]), .. ours.Select(moment => Ours(problem, moment))];
                var hours = values.Select(value => $"{value / PlantProblems.Hour:N0}");
                Runs.PrintRow([$"{problem.Jobs.Count}", $"`{problem.Objective.Name()}`", .. hours]);
            }
        });
        return command;
    }

    /// <summary>As far as the model states it exactly.</summary>
    private static Problem Exact(Problem problem) => problem with
    {
        Ovens = [.. problem.Ovens.Select(oven => oven with { Downtime = [] })],
        Floor = problem.Floor with { SetupAhead = true },
    };

    private static decimal Ours(Problem problem, double seconds) => Runs.Solve(problem, Runs.OnAllCores(seconds)).Plan.Value;

    private static decimal?[] Theirs(Problem problem, Plan hint, double[] moments)
    {
        var reached = new List<(decimal? Value, double Seconds)>();
        using var listener = new CpSat.Listener((value, seconds) => reached.Add((value, seconds)));
        var plan = new PlantCpSat(problem, hint).Solve(moments[^1], Environment.ProcessorCount, listener);
        if (plan is not null)
        {
            PlanChecker.Check(problem, plan);
        }

        return [.. moments[..^1].Select(moment => reached.Where(one => one.Seconds <= moment).Min(one => one.Value)), plan?.Value];
    }
}

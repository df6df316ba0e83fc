using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using Ovend.Literature;
using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>
/// Gap against wall time on the paper's own kind of problem, with all the machine's cores for each solver in turn. ovend plans its work by
/// its limit, so it runs once for each. The others run once, and what they had at each moment counts.
/// </summary>
internal static class Comparison
{
    private static readonly double[] Moments = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];
    private static readonly string[] Names = ["ovend", "The paper's split-merge", "CP-SAT"];

    public static Command Create()
    {
        var (jobs, seed) = (Runs.Option("--jobs", 100, "The size of each problem."), Runs.Seed());
        var seconds = Runs.Option("--seconds", 10.0, "The wall time that a solver gets for a problem.");
        var plot = new Option<FileInfo>("--plot") { Description = "Where to draw the gaps, as SVG." };
        var command = new Command("compare", "ovend, the paper's method and CP-SAT, side by side.") { jobs, seconds, seed, plot };
        command.SetAction(parsed =>
        {
            double[] moments = [.. Moments.Where(moment => moment <= parsed.GetValue(seconds))];
            Runs.WarmUp();
            var results = PaperProblems.Suite(parsed.GetValue(jobs), parsed.GetValue(seed))
                .Select(problem => (Result[])[Ours(problem, moments), Paper(problem, moments), OrTools(problem, moments)])
                .ToList();
            var gaps = Report(results, moments);
            if (parsed.GetValue(plot) is { } file)
            {
                GapPlot.Save(file, $"{results.Count} problems of {parsed.GetValue(jobs)} jobs", moments, Names.Zip(gaps));
            }
        });
        return command;
    }

    private static Result Ours(Problem problem, double[] moments)
    {
        var plans = new List<Plan>();
        foreach (var moment in moments)
        {
            plans.Add(plans is [.., { Optimal: true } proven] ? proven : Runs.Solve(problem, Runs.OnAllCores(moment)).Plan);
        }

        return new([.. plans.Select(plan => (decimal?)plan.Value)], plans[^1].Optimal);
    }

    /// <summary>The method is sequential, so each core runs it with a seed of its own.</summary>
    private static Result Paper(Problem problem, double[] moments) => Trace(moments, onImproved =>
    {
        var clock = Stopwatch.StartNew();
        Parallel.For(0, Environment.ProcessorCount, seed => new Variant(Methods.Named("split-merge"), []).Solve(
            problem,
            Runs.OnAllCores(moments[^1]) with { Seed = seed, OnImproved = value => onImproved(value, clock.Elapsed.TotalSeconds) },
            default));
        return false;
    });

    private static Result OrTools(Problem problem, double[] moments) =>
        Trace(moments, onImproved => CpSat.Solve(problem, moments[^1], Environment.ProcessorCount, onImproved));

    /// <param name="solve">Tells each value that it reaches, and when. Returns whether it has a proof.</param>
    private static Result Trace(double[] moments, Func<Action<decimal, double>, bool> solve)
    {
        var reached = new ConcurrentBag<(decimal? Value, double Seconds)>();
        var proven = solve((value, seconds) => reached.Add((value, seconds)));
        return new([.. moments.Select(moment => reached.Where(one => one.Seconds <= moment).Min(one => one.Value))], proven);
    }

    /// <summary>A gap is the excess over the problems' best values, as a share of their total; none while a plan is missing.</summary>
    private static double?[][] Report(List<Result[]> results, double[] moments)
    {
        decimal[] best = [.. results.Select(solvers => solvers.Min(result => result.Values.Min())!.Value)];
        double? Gap(int solver, int moment) => results.Exists(solvers => solvers[solver].Values[moment] is null) ? null
            : (double)(100 * (results.Sum(solvers => solvers[solver].Values[moment]!.Value) - best.Sum()) / best.Sum(Math.Abs));
        double?[][] gaps = [.. Names.Select((_, solver) => moments.Select((_, moment) => Gap(solver, moment)).ToArray())];

        Runs.PrintHeader(["Gap after", .. moments.Select(GapPlot.Label), "Proven"]);
        foreach (var (solver, name) in Names.Index())
        {
            var proven = results.Count(solvers => solvers[solver].Proven);
            Runs.PrintRow([name, .. gaps[solver].Select(gap => gap is null ? "" : $"{gap:0.##}%"), $"{proven} of {results.Count}"]);
        }

        return gaps;
    }

    /// <param name="Values">At each moment; null before the first plan.</param>
    private sealed record Result(decimal?[] Values, bool Proven);
}

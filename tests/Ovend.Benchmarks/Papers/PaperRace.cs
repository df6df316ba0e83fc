using System.CommandLine;
using System.Diagnostics;
using Ovend.Checking;
using Ovend.Literature;
using Ovend.Literature.Common;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Benchmarks.Papers;

/// <summary>
/// Repeats the papers' experiments on fresh draws. On each problem a paper's method runs by its own rule, and auto then gets the
/// time that it took; both have one thread. The best known value is the least of all those runs and one longer run of auto.
/// </summary>
internal static class PaperRace
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.3);
    private static readonly TimeSpan LongerRun = TimeSpan.FromSeconds(0.1);

    public static Command Create()
    {
        var names = new Argument<string[]>("STUDY") { Description = "Which experiments to repeat. [default: all]" }
            .AcceptOnlyFromAmong([.. Studies.All.Select(study => study.Name)]);
        var seed = new Option<int>("--seed") { Description = "Chooses the draws.", DefaultValueFactory = _ => 1 };
        var command = new Command("papers", "Each paper's reported figure, its method as built here, and auto in the same time.")
        {
            names, seed,
        };
        command.SetAction(parsed =>
        {
            Console.WriteLine("| Study | Method | Reported | As built | `auto` | ms: method, `auto` | `auto` better, worse |");
            Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
            foreach (var study in Studies.All.Where(study => parsed.GetValue(names) is not [_, ..] chosen || chosen.Contains(study.Name)))
            {
                Repeat(study, [.. study.Draw(parsed.GetValue(seed))]);
            }
        });
        return command;
    }

    private static void Repeat(Study study, Problem[] problems)
    {
        var heats = Array.ConvertAll(study.Contestants, contestant => Race(contestant, problems, TimeSpan.FromSeconds(study.Seconds)));
        decimal[] best = [.. problems.Select((problem, index) => Math.Min(
            Timed(Solver.Solve, problem, LongerRun).Value, heats.Min(heat => Math.Min(heat[index].Paper, heat[index].Auto))))];
        foreach (var (contestant, heat) in study.Contestants.Zip(heats))
        {
            string Score(Func<Heat, decimal> valueOf) => Summary(problems[0].Objective, [.. heat.Select(valueOf).Zip(best)]);
            Console.WriteLine(
                $"| {study.Name} | `{contestant.Variant}` | {contestant.Reported} | {Score(one => one.Paper)} | {Score(one => one.Auto)} "
                + $"| {heat.Average(one => one.Time.TotalMilliseconds):0.#}, {heat.Average(one => one.TimeOfAuto.TotalMilliseconds):0.#} "
                + $"| {heat.Count(one => one.Auto < one.Paper)}, {heat.Count(one => one.Auto > one.Paper)} |");
        }
    }

    private static Heat[] Race(Contestant contestant, Problem[] problems, TimeSpan most)
    {
        var words = contestant.Variant.Split(' ');
        var variant = new Variant(Methods.Named(words[0]), words[1..]);
        Heat Run(Problem problem, TimeSpan limit)
        {
            var (value, time) = Timed(variant.Solve, problem, limit);
            var (byAuto, timeOfAuto) = Timed(Solver.Solve, problem, time);
            return new(value, byAuto, time, timeOfAuto);
        }

        // Until the runtime has compiled both searches for speed.
        for (var (start, index) = (Stopwatch.GetTimestamp(), 0); Stopwatch.GetElapsedTime(start) < 2 * WarmUp; index++)
        {
            Run(problems[index % problems.Length], WarmUp);
        }

        return Array.ConvertAll(problems, problem => Run(problem, most));
    }

    private static (decimal Value, TimeSpan Time) Timed(
        Func<Problem, SearchOptions, CancellationToken, Plan> solve, Problem problem, TimeSpan limit)
    {
        var start = Stopwatch.GetTimestamp();
        var plan = solve(problem, new() { TimeLimit = new(limit, TimeProvider.System) }, default);
        var time = Stopwatch.GetElapsedTime(start);
        PlanChecker.Check(problem, plan);
        return (plan.Value, time);
    }

    /// <summary>
    /// The papers' own measures: the mean gap, how many are at the best known, and how many are two or more jobs from it.
    /// </summary>
    private static string Summary(Objective objective, (decimal Value, decimal Best)[] results)
    {
        var atBest = $"{results.Count(result => result.Value == result.Best)} of {results.Length}";
        return objective == Objective.LateJobs
            ? $"{atBest}, {results.Count(result => result.Value >= result.Best + 2)} far"
            : $"{100 * results.Average(result => (result.Value - result.Best) / Math.Max(1, Math.Abs(result.Best))):0.#}%, {atBest}";
    }

    private readonly record struct Heat(decimal Paper, decimal Auto, TimeSpan Time, TimeSpan TimeOfAuto);
}

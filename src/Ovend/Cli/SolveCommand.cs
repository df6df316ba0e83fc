using System.CommandLine;
using System.Diagnostics;
using Ovend.Checking;
using Ovend.Cli.Literature;
using Ovend.Cli.Options;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Model;
using Ovend.Scheduling.Search;

namespace Ovend.Cli;

/// <summary><c>ovend solve</c>: plans the problems in a file.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var command = new Command("solve", "Plan the jobs in a file.");
        ProblemOptions.AddTo(command);
        SearchFlags.AddTo(command);
        MethodFlags.AddTo(command);
        PlanPrinter.AddTo(command);
        command.SetAction(Run);
        return command.WithExamples(
            "ovend solve jobs.csv --capacity 4",
            "ovend solve jobs.xlsx --config appsettings.json --gantt plan.svg",
            "ovend solve problem.json --objective late-jobs --time-limit 10s",
            "ovend solve problem.json --objective late-jobs=100,burn-time=4",
            "ovend solve problems.jsonl --iterations 1000 --seed 7 --format json");
    }

    private static int Run(ParseResult parsed)
    {
        var options = SearchFlags.Read(parsed);
        var problems = ProblemOptions.Read(parsed);
        var planner = MethodFlags.Read(parsed, problems);
        using var printer = new PlanPrinter(parsed, problems);
        using var interrupt = new Interrupt();
        var status = ExitStatus.Done;
        foreach (var source in problems)
        {
            var start = Stopwatch.GetTimestamp();
            var plan = Search(planner, source, options, interrupt.Token);
            var elapsed = Stopwatch.GetElapsedTime(start);
            PlanChecker.Check(source.Problem, plan);
            printer.Print(source, plan, elapsed);
            printer.Draw(source, plan);
            status = plan.Unschedulable.Count > 0 ? ExitStatus.Unschedulable : status;
        }

        return status;
    }

    private static Plan Search(PlanMaker planner, NamedProblem source, SearchOptions options, CancellationToken stop)
    {
        if (Console.IsErrorRedirected)
        {
            return planner(source.Problem, options, stop);
        }

        // Boxed, so that the timer's thread never reads half a value.
        object? best = null;
        using var progress = new ProgressLine(elapsed =>
            $"{elapsed.TotalSeconds:0.0} s{(options.TimeLimit is { } limit ? $" of {limit.Length.TotalSeconds:0.#}" : "")}: "
            + $"{(best is decimal value ? source.NamedValue(value) : "...")} (Ctrl+C takes the best so far)");
        return planner(source.Problem, options with { OnImproved = value => best = value }, stop);
    }
}

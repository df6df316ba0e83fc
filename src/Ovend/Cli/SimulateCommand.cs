using System.CommandLine;
using System.Diagnostics;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Scheduling.Search;
using Ovend.Simulation;

namespace Ovend.Cli;

/// <summary><c>ovend simulate</c>: replays the jobs of a file as arrivals, under ovend and under the dispatching rules.</summary>
internal static class SimulateCommand
{
    private static readonly string[] PolicyNames = [.. Policy.All.Select(policy => policy.Name)];

    private static readonly Option<string> PolicyName =
        CommandLine.Option("--policy", string.Join('|', PolicyNames), "Whose run to give as JSON, CSV or a chart. [default: ovend]");

    private static readonly Option<string> LookAhead =
        CommandLine.Option("--look-ahead", "true|false", "As Planning:LookAhead in the daemon. [default: that of --config, else true]");

    private static readonly Option<string> Method = CommandLine.Option("--method", "auto", "The daemon plans by no other method.");

    public static Command Create()
    {
        var command = new Command("simulate", "Replay a file's jobs as arrivals, under ovend and under the usual dispatching rules.");
        ProblemOptions.AddTo(command);
        command.AddAll(PolicyName, LookAhead);
        SearchFlags.AddTo(command);
        command.Add(Method);
        PlanPrinter.AddTo(command);
        command.SetAction(Run);
        return command.WithExamples(
            "ovend simulate last-quarter.csv --capacity 4",
            "ovend simulate stream.json --policy fifo --format json --gantt fifo.svg",
            "ovend simulate stream.json --look-ahead false --iterations 500 --seed 7");
    }

    private static int Run(ParseResult parsed)
    {
        // Every arrival and every batch starts a search, so a quarter's lots take hundreds.
        var options = SearchFlags.Read(parsed, usualSeconds: 0.05);
        var chosen = parsed.Read(PolicyName, cell => cell.AsChoice(PolicyNames), 0);
        parsed.Read(Method, cell => cell.AsChoice(["auto"]), 0);
        var problems = ProblemOptions.Read(parsed, startsAtFirstRelease: true);
        var looksAhead = parsed.Read(LookAhead, cell => cell.AsBoolean(), ProblemOptions.GivenSettings(parsed)?.Plant.LookAhead ?? true);
        using var printer = new PlanPrinter(parsed, problems);
        var status = ExitStatus.Done;
        foreach (var (index, source) in problems.Index())
        {
            Outcome Play(Policy policy) => Simulate(source, policy with { LookAhead = looksAhead }, options);
            var start = Stopwatch.GetTimestamp();
            var outcome = Play(Policy.All[chosen]);
            if (printer.Format == OutputFormat.Table)
            {
                Outcome[] all = [.. Policy.All.Select((policy, place) => place == chosen ? outcome : Play(policy))];
                Console.Write(index > 0 ? Environment.NewLine : "");
                OutcomeTable.Write(Console.Out, source, all);
            }
            else if (printer.Format == OutputFormat.Json)
            {
                Console.WriteLine(OutcomeJson.Of(source, outcome, Stopwatch.GetElapsedTime(start)));
            }
            else
            {
                printer.Print(source, outcome.Ran, Stopwatch.GetElapsedTime(start));
            }

            printer.Draw(source with { Name = $"{source.Name} under {outcome.Policy.Name}" }, outcome.Ran);
            status = outcome.Ran.Unschedulable.Count > 0 ? ExitStatus.Unschedulable : status;
        }

        return status;
    }

    private static Outcome Simulate(NamedProblem source, Policy policy, SearchOptions options)
    {
        var loaded = 0;
        using var progress = new ProgressLine(elapsed =>
            $"{elapsed.TotalSeconds:0} s: {policy.Name} has loaded {loaded} of {source.Problem.Jobs.Count} jobs ({source.Name})");
        return InputException.At(source.Name, () => Simulator.Run(source.Problem, policy, options, count => loaded = count));
    }
}

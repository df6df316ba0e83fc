using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Gantt;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Literature.Common;
using Ovend.Literature.Lots;
using Ovend.Scheduling.Search;

namespace Ovend.Cli.Literature;

/// <summary><c>ovend lots</c>: cuts the jobs of a flow line into sublots, and orders them.</summary>
internal static class LotsCommand
{
    private static readonly Argument<string> Source = new("FILE") { Description = "The jobs in JSON, or - for standard input." };
    private static readonly Option<string> Format =
        CommandLine.Option("--format", "table|json", "How to print the answer. [default: table]");
    private static readonly Option<string> Gantt = CommandLine.Option("--gantt", "FILE.svg", "Also draw the plan.");
    private static readonly Option<string> Limit = CommandLine.Option("--time-limit", "TIME", "For sharing out sublots. [default: 1s]");
    private static readonly Option<string> Sharing = CommandLine.Option(
        "--method", "auto|marginal", "How to share out totalSublots: by an exact search, or by the thesis's heuristic. [default: auto]");

    public static Command Create()
    {
        var command = new Command("lots", "Cut the jobs of a flow line into sublots, for the shortest makespan.")
        {
            Source, Sharing, Limit, Format, Gantt,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var asJson = parsed.Read(Format, cell => cell.AsChoice(["table", "json"]) == 1, false);
        var isMarginal = parsed.Read(Sharing, cell => cell.AsChoice([MethodFlags.Auto, "marginal"]) == 1, false);
        var limitMs = parsed.Read(Limit, cell => Math.Min(Durations.ParseExactMs(cell.Text), int.MaxValue), 1000);
        var options = new SearchOptions { TimeLimit = new(TimeSpan.FromMilliseconds((double)limitMs), TimeProvider.System) };
        var chartPath = parsed.Read<string?>(Gantt, cell => OutputPath.InExistingFolder(cell.Text), null);
        var line = LotsReader.Read(new(parsed.GetRequiredValue(Source)), CommandLine.PrintError);
        if (chartPath is not null && line.Operations > LotsChart.MostBars)
        {
            throw new InputException(
                $"{Gantt.Name}: the chart would have {line.Operations} bars, and {LotsChart.MostBars} is the most; leave it out");
        }

        var plan = Solve(line, isMarginal, options);
        if (asJson)
        {
            Console.WriteLine(LotsReport.Json(line.Name, plan));
        }
        else
        {
            LotsReport.WriteTable(Console.Out, line.Name, plan);
        }

        if (chartPath is not null)
        {
            File.WriteAllText(chartPath, GanttSvg.Draw(LotsChart.Of(line.Name, plan)));
        }

        return ExitStatus.Done;
    }

    private static LotPlan Solve(FlowLine line, bool isMarginal, SearchOptions options)
    {
        if (line.TotalSublots is not { } total)
        {
            return line.Jobs[0].Times.Count == 2 ? TwoMachines.Solve(line.Jobs) : ManyMachines.Solve(line.Jobs[0]);
        }

        using var interrupt = new Interrupt();
        var (allocation, run) = (new Allocation(line.Jobs, total), new Run(options, interrupt.Token));
        var plan = isMarginal ? MarginalDecrease.Solve(allocation, run) : ExactAllocation.Solve(allocation, run);
        if (isMarginal && run.IsOver)
        {
            CommandLine.PrintError(
                "time ran out, and the last sublots were dealt out evenly; a longer --time-limit lets the heuristic finish");
        }

        return plan;
    }
}

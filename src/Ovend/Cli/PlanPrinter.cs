using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Gantt;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Cli;

/// <summary>Gives plans to the user as <c>--format</c> and <c>--gantt</c> ask.</summary>
internal sealed class PlanPrinter : IDisposable
{
    private static readonly Option<string> Gantt =
        CommandLine.Option("--gantt", "FILE.svg", "Also draw the plan. Several plans get numbered files.");

    private readonly ParseResult parsed;
    private readonly IReadOnlyList<NamedProblem> problems;
    private CsvOutput? csv;
    private PlanCsv? rows;
    private int printed;
    private int drawn;

    public PlanPrinter(ParseResult parsed, IReadOnlyList<NamedProblem> problems)
    {
        (this.parsed, this.problems) = (parsed, problems);
        Format = parsed.Format();

        // Found now, not after a long search.
        if (parsed.GetValue(Gantt) is { } path)
        {
            InputException.At(Gantt.Name, () => OutputPath.InExistingFolder(path));
        }
    }

    public OutputFormat Format { get; }

    public static void AddTo(Command command) => command.AddAll(FormatOption.Option, Gantt);

    public void Print(NamedProblem source, Plan plan, TimeSpan elapsed)
    {
        switch (Format)
        {
            case OutputFormat.Json:
                Console.WriteLine(JsonOutput.Object(json => PlanJson.WriteFields(json, source, plan, elapsed)));
                break;
            case OutputFormat.Csv:
                (rows ??= new(csv = new(Console.Out), problems)).WriteRows(source, plan);
                break;
            default:
                Console.Write(printed > 0 ? Environment.NewLine : "");
                PlanTable.Write(Console.Out, source, plan, elapsed, ProblemOptions.TimeZone(parsed));
                break;
        }

        printed++;
    }

    public void Draw(NamedProblem source, Plan plan)
    {
        if (parsed.GetValue(Gantt) is { } path)
        {
            var numbered = problems.Count == 1 ? path : $"{Path.ChangeExtension(path, null)}-{++drawn}{Path.GetExtension(path)}";
            File.WriteAllText(numbered, GanttSvg.Draw(PlanChart.Of(source, plan, ProblemOptions.TimeZone(parsed))));
        }
    }

    public void Dispose() => csv?.Dispose();
}

using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Gantt;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Cli.Audit;

/// <summary><c>--gantt</c>, for a stored or a tried plan.</summary>
internal static class ChartOption
{
    public static Option<string> Option { get; } = CommandLine.Option("--gantt", "FILE.svg", "Also draw the plan.");

    public static void Draw(AuditInvocation invocation, NamedProblem source, Plan plan)
    {
        if (invocation.Parsed.GetValue(Option) is not { } path)
        {
            return;
        }

        InputException.At(Option.Name, () => OutputPath.InExistingFolder(path));
        if (Path.GetFullPath(path) == invocation.DatabasePath)
        {
            throw new InputException($"{Option.Name}: that is the database; name a file like plan.svg");
        }

        File.WriteAllText(path, GanttSvg.Draw(PlanChart.Of(source, plan, invocation.Formatter.Zone)));
    }
}

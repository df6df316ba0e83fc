using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Simulation;

/// <summary>The policies side by side, for people.</summary>
internal static class OutcomeTable
{
    public static void Write(TextWriter output, NamedProblem source, IReadOnlyList<Outcome> outcomes)
    {
        var (objective, left) = (source.Problem.Objective, outcomes[0].Ran.Unschedulable);
        output.WriteLine(
            $"{Display.Printable(source.Name)}: {Display.Count(source.Problem.Jobs.Count - left.Count, "job")} "
            + $"on {Display.Count(source.Problem.Ovens.Count, "oven")}, each job unknown until its release");
        output.WriteLine();
        var table = new TextTable(["Policy", .. outcomes.Select(outcome => $"{outcome.Policy.Name}>")]);
        void Row(string name, Func<Outcome, string> cell) => table.Add([name, .. outcomes.Select(cell)]);
        if (objective != Objective.MaxLateness)
        {
            Row(objective.Name(), outcome => source.Value(outcome.Ran.Value));
        }

        Row("Worst lateness", outcome => outcome.Measures.WorstLateness is { } worst ? source.Span(worst) : "-");
        Row("Total tardiness", outcome => source.Span(outcome.Measures.TotalTardiness));
        Row("On time", outcome => outcome.Measures.OnTimeShare is { } share ? $"{Math.Floor(100 * share):0}%" : "-");
        Row("Mean wait", outcome => source.Span(decimal.Round(outcome.Measures.MeanWait, 1)));
        Row("Oven fill", outcome => $"{100 * outcome.Measures.Fill:0}%");
        Row("Batches", outcome => $"{outcome.Ran.Batches.Count}");
        Row("Restagings", outcome => $"{outcome.Restagings}");
        if (outcomes.Any(outcome => outcome.Ran.Unschedulable.Count != left.Count))
        {
            Row("Jobs not run", outcome => $"{outcome.Ran.Unschedulable.Count}");
        }

        table.WriteTo(output);
        PlanTable.WriteUnschedulable(output, left, "Not run");
    }
}

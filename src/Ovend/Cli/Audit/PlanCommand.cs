using System.CommandLine;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Plans;
using Ovend.Formats.Values;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend plan</c>: a plan as it stood, or how it differs from another.</summary>
internal static class PlanCommand
{
    private const int MostChanges = 200;

    private static readonly Option<string> At = CommandLine.Option("--at", "TIME", "The plan that stood then. [default: the latest]");
    private static readonly Option<string> Id = CommandLine.Option("--id", "N", "The plan with this number.");
    private static readonly Option<string> Diff =
        CommandLine.Option("--diff", "PLAN", "What changed since another: a number, a time, or previous.");

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
                new("plan", "A plan as it stood, and what changed from another.") { At, Id, Diff, ChartOption.Option }, clock, Run)
            .WithExamples(
                "ovend plan --at \"2027-03-02 14:00\" --gantt tuesday.svg", "ovend plan --diff previous", "ovend plan --id 812 --diff 790");

    private static int Run(AuditInvocation invocation)
    {
        var (at, id) = (invocation.Time(At), invocation.Parsed.Read<long?>(Id, cell => cell.AsWholeNumber(1, int.MaxValue), null));
        if (at is not null && id is not null)
        {
            throw new InputException($"{At.Name} and {Id.Name} both choose the plan; give one");
        }

        var (view, source, plan, diff) = invocation.Read(database =>
        {
            var stored = StoredPlan.Require(database, id, at);
            var other = invocation.Parsed.Read<StoredPlan?>(Diff, cell => Other(invocation, database, stored, cell), null);
            return (stored.ToView(), stored.Source, stored.Plan, other is null ? null : PlanComparison.Diff(other, stored));
        });
        ChartOption.Draw(invocation, source, plan);
        return diff is not null ? Print(invocation, diff) : invocation.Print(
            view,
            ViewJson.Plain.PlanView,
            csv =>
            {
                new PlanCsv(csv, source).WriteRows(source, plan);
            },
            renderer =>
            {
                renderer.Line($"Plan {view.PlanId} of {invocation.Formatter.Time(view.CreatedAt)}, after: {view.Cause}");
                renderer.Line(view.Note ?? "");
                renderer.Gap();
                var elapsed = TimeSpan.FromSeconds((double)view.ElapsedSeconds);
                PlanTable.Write(renderer.Output, source, plan, elapsed, invocation.Formatter.Zone);
            });
    }

    private static StoredPlan Other(AuditInvocation invocation, AuditDatabase database, StoredPlan plan, Cell cell) =>
        cell.Text.Equals("previous", StringComparison.OrdinalIgnoreCase)
            ? StoredPlan.Before(database, plan.Row.Id) ?? throw new InputException($"plan {plan.Row.Id} is the first in this database")
        : cell.TryNumber() < Instants.LeastEpochSeconds ? StoredPlan.Require(database, cell.AsWholeNumber(1, int.MaxValue), null)
        : StoredPlan.Require(database, null, invocation.Time(cell));

    private static int Print(AuditInvocation invocation, PlanDiff diff) =>
        invocation.Print(
            diff, ViewJson.Plain.PlanDiff, csv => DiffPrinter.WriteCsv(csv, diff.Changes), renderer => Write(renderer, diff, invocation));

    private static void Write(TextRenderer renderer, PlanDiff diff, AuditInvocation invocation)
    {
        DiffPrinter.WriteTotals(
            renderer, invocation.Formatter, ($"Plan {diff.Before.PlanId}", diff.Before), ($"Plan {diff.After.PlanId}", diff.After));
        DiffPrinter.WriteJobs(renderer, invocation.Formatter, "Jobs that changed", diff.Changes, MostChanges);
        renderer.Paragraph(diff.Changes.Count == 0 ? "No job changed its oven or its end." : $"Times in {invocation.Formatter.Zone.Id}.");
    }
}

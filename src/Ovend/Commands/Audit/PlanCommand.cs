using System.CommandLine;
using Ovend.Audit;
using Ovend.Audit.Views;
using Ovend.Input;
using Ovend.Output;

namespace Ovend.Commands.Audit;

/// <summary><c>ovend plan</c>: a plan as it stood, or how it differs from another.</summary>
internal static class PlanCommand
{
    private const int MostChanges = 200;

    private static readonly Option<string> At = CommandLine.Option("--at", "TIME", "The plan that stood then. [default: the latest]");
    private static readonly Option<string> Id = CommandLine.Option("--id", "N", "The plan with this number.");
    private static readonly Option<string> Diff =
        CommandLine.Option("--diff", "PLAN", "What changed since another: a number, a time, or previous.");

    public static Command Create(TimeProvider clock) =>
        Inquiry.Define(new("plan", "A plan as it stood, and what changed from another.") { At, Id, Diff, ChartOption.Option }, clock, Run)
            .WithExamples(
                "ovend plan --at \"2027-03-02 14:00\" --gantt tuesday.svg", "ovend plan --diff previous", "ovend plan --id 812 --diff 790");

    private static int Run(Inquiry inquiry)
    {
        var (at, id) = (inquiry.Time(At), inquiry.Parsed.Read<long?>(Id, cell => cell.AsWholeNumber(1, int.MaxValue), null));
        if (at is not null && id is not null)
        {
            throw new InputException($"{At.Name} and {Id.Name} both choose the plan; give one");
        }

        var (view, source, plan, diff) = inquiry.Read(database =>
        {
            var stored = StoredPlan.Require(database, id, at);
            var other = inquiry.Parsed.Read<StoredPlan?>(Diff, cell => Other(inquiry, database, stored, cell), null);
            return (stored.ToView(), stored.Source, stored.Plan, other is null ? null : PlanComparison.Diff(other, stored));
        });
        ChartOption.Draw(inquiry, source, plan);
        return diff is not null ? Print(inquiry, diff) : inquiry.Print(
            view,
            ViewJson.Plain.PlanView,
            csv =>
            {
                PlanCsv.WriteHeader(csv);
                PlanCsv.WriteRows(csv, source, plan);
            },
            renderer =>
            {
                renderer.Line($"Plan {view.PlanId} of {inquiry.Words.Time(view.CreatedAt)}, after: {view.Cause}");
                renderer.Line(view.Note ?? "");
                renderer.Gap();
                PlanTable.Write(renderer.Output, source, plan, TimeSpan.FromSeconds((double)view.ElapsedSeconds), inquiry.Words.Zone);
            });
    }

    private static StoredPlan Other(Inquiry inquiry, AuditDatabase database, StoredPlan plan, Cell cell) =>
        cell.Text.Equals("previous", StringComparison.OrdinalIgnoreCase)
            ? StoredPlan.Before(database, plan.Row.Id) ?? throw new InputException($"plan {plan.Row.Id} is the first in this database")
        : cell.TryNumber() < Instants.LeastEpochSeconds ? StoredPlan.Require(database, cell.AsWholeNumber(1, int.MaxValue), null)
        : StoredPlan.Require(database, null, inquiry.Time(cell));

    private static int Print(Inquiry inquiry, PlanDiff diff) =>
        inquiry.Print(
            diff, ViewJson.Plain.PlanDiff, csv => Changes.WriteCsv(csv, diff.Changes), renderer => Write(renderer, diff, inquiry));

    private static void Write(TextRenderer renderer, PlanDiff diff, Inquiry inquiry)
    {
        Changes.WriteTotals(
            renderer, inquiry.Words, ($"Plan {diff.Before.PlanId}", diff.Before), ($"Plan {diff.After.PlanId}", diff.After));
        Changes.WriteJobs(renderer, inquiry.Words, "Jobs that changed", diff.Changes, MostChanges);
        renderer.Paragraph(diff.Changes.Count == 0 ? "No job changed its oven or its end." : $"Times in {inquiry.Words.Zone.Id}.");
    }
}

using Ovend.Audit.Views;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Audit.Queries;

/// <summary>How the jobs fare in one plan against another.</summary>
internal static class PlanComparison
{
    public static PlanDiff Diff(StoredPlan before, StoredPlan after) => new(
        Totals(before.Source, before.Plan) with { PlanId = before.Row.Id },
        Totals(after.Source, after.Plan) with { PlanId = after.Row.Id },
        Changes(before.Source, before.Plan, after.Source, after.Plan));

    public static PlanTotals Totals(NamedProblem source, Plan plan)
    {
        var places = Places(source, plan).Values;
        return new(
            source.Problem.Objective.Name(),
            source.ValueInUserUnit(plan.Value),
            places.Count,
            plan.Batches.Count,
            places.Count(place => place.LatenessSeconds > 0),
            places.Sum(place => Math.Max(0, place.LatenessSeconds ?? 0)),
            places.Max(place => (DateTime?)place.End));
    }

    /// <summary>
    /// The jobs whose oven or end differs: those added, those that end later (the most first) or sooner, and those removed.
    /// </summary>
    public static List<JobChangeView> Changes(NamedProblem beforeSource, Plan beforePlan, NamedProblem afterSource, Plan afterPlan)
    {
        var (before, after) = (Places(beforeSource, beforePlan), Places(afterSource, afterPlan));
        return
        [
            .. after.Keys.Union(before.Keys)
                .Select(id => new JobChangeView(id, before.GetValueOrDefault(id), after.GetValueOrDefault(id)))
                .Where(job => job.ShiftSeconds != 0 || job.Before?.Oven != job.After?.Oven)
                .OrderBy(job => (job.Before is not null, job.After is null, -job.ShiftSeconds))
                .ThenBy(job => job.Id, StringComparer.Ordinal),
        ];
    }

    public static Dictionary<string, Place> Places(NamedProblem source, Plan plan)
    {
        DateTime At(long ticks) => source.Frame.FromTicks(ticks).ToInstant();

        var dues = source.Problem.Jobs.ToDictionary(job => job.Id, job => job.Due);
        return plan.Batches
            .SelectMany(
                batch => batch.Jobs, (batch, id) => (id, new Place(batch.Oven, At(batch.Start), At(batch.End), batch.End - dues[id])))
            .ToDictionary();
    }
}

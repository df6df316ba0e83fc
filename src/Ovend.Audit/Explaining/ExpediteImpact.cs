using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Plans;
using Ovend.Formats.Writing;
using Ovend.Planning;
using Ovend.Scheduling.Search;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>
/// What it would cost to put a job first: the solver replans with the job hot, as the request <c>expedite</c> would have it.
/// </summary>
internal static class ExpediteImpact
{
    private const int MostListed = 200;

    /// <summary>Bounded by work, so that an auditor gets the same answer twice. The time is only a backstop for a huge queue.</summary>
    private static readonly SearchOptions Options =
        new() { Iterations = 100, TimeLimit = new(TimeSpan.FromSeconds(2), TimeProvider.System) };

    /// <summary>Null if the plan does not have the job in a batch.</summary>
    /// <param name="isPast">The plan is one that the job was passed over in.</param>
    public static CostOfLoading? Cost(StoredPlan stored, string id, bool isPast, AuditFormatter formatter, CancellationToken stop)
    {
        var (basis, source, plan) = (stored.Request, stored.Source, stored.Plan);
        if (!PlanComparison.Places(source, plan).TryGetValue(id, out var place))
        {
            return null;
        }

        var expedited = stored.Jobs.Values.Select(job => job.Id == id ? job with { Expedited = true } : job);
        var request = new PlanRequest(basis.Options, basis.Now, [.. expedited], basis.Ovens) { Previous = plan.Batches };
        var tried = Planner.Plan(request, Options, stop).Plan;
        var job = new JobChangeView(id, place, PlanComparison.Places(source, tried)[id]);
        var before = PlanComparison.Totals(source, plan) with { PlanId = stored.Row.Id };
        var opening = isPast ? $"Put first in plan {stored.Row.Id} of {formatter.Time(stored.Row.CreatedAt)}" : "Put first now";
        if (job.ShiftSeconds >= 0)
        {
            return new($"{opening}, it would end no sooner.", job with { After = place }, before, before, [], 0);
        }

        var after = PlanComparison.Totals(source, tried);
        var later = PlanComparison.Changes(source, plan, source, tried).FindAll(other => other.ShiftSeconds > 0);
        var newlyLate = later.Count(other => other.BecomesLate);
        var summary = $"{opening}, it would go into {job.After!.Oven} at {formatter.Time(job.After.Start)} and end "
            + $"{Span(-job.ShiftSeconds ?? 0)} sooner. "
            + (later is [var worst, ..]
                ? $"{Display.Count(later.Count, "job")} would end later, by up to {Span(worst.ShiftSeconds ?? 0)}, and "
                    + $"{(newlyLate == 0 ? "none" : newlyLate)} of them would become late. "
                : "No job would end later. ")
            + (after.Value == before.Value
                ? $"The plan's {before.Objective} would stay {Value(before.Objective, before.Value)}."
                : $"The plan's {before.Objective} would go from {Value(before.Objective, before.Value)} "
                    + $"to {Value(before.Objective, after.Value)}.");
        return new(summary, job, before, after, [.. later.Take(MostListed)], later.Count);
    }
}

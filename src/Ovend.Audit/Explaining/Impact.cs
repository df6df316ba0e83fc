using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Plans;
using Ovend.Formats.Writing;
using Ovend.Planning;
using Ovend.Scheduling.Search;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>What a request would cost: the solver plans as the request would have it, and the two plans are compared.</summary>
internal static class Impact
{
    private const int MostListed = 200;

    /// <summary>Bounded by work, so that an auditor gets the same answer twice. The time is only a backstop for a huge queue.</summary>
    private static readonly SearchOptions Options =
        new() { Iterations = 100, TimeLimit = new(TimeSpan.FromSeconds(2), TimeProvider.System) };

    /// <summary>Null if the plan does not have the job in a batch.</summary>
    /// <param name="isPast">The plan is one that the job was passed over in.</param>
    public static CostOfLoading? OfExpediting(StoredPlan stored, string id, bool isPast, AuditFormatter formatter, CancellationToken stop)
    {
        var (basis, source, plan) = (stored.Request, stored.Source, stored.Plan);
        if (!PlanComparison.Places(source, plan).TryGetValue(id, out var place))
        {
            return null;
        }

        var expedited = stored.Jobs.Values.Select(job => job.Id == id ? job with { Expedited = true } : job);
        var request = new PlanRequest(basis.Options, basis.Now, [.. expedited], basis.Ovens)
        {
            Previous = plan.Batches,
            BoardsInUse = basis.BoardsInUse,
            Pins = basis.Pins,
        };
        var tried = Planner.Plan(request, Options, stop).Plan;
        var job = new JobChangeView(id, place, PlanComparison.Places(source, tried).GetValueOrDefault(id));
        var before = PlanComparison.Totals(source, plan) with { PlanId = stored.Row.Id };
        var opening = isPast ? $"Put first in plan {stored.Row.Id} of {formatter.Time(stored.Row.CreatedAt)}" : "Put first now";
        if (job.ShiftSeconds is not < 0)
        {
            return new($"{opening}, it would end no sooner.", job with { After = place }, before, before, [], 0);
        }

        var after = PlanComparison.Totals(source, tried);
        var later = PlanComparison.Changes(source, plan, source, tried).FindAll(other => other.ShiftSeconds > 0);
        var summary = $"{opening}, it would go into {job.After!.Oven} at {formatter.Time(job.After.Start)} and end "
            + $"{Span(-job.ShiftSeconds ?? 0)} sooner. {Consequences(before, after, later)}";
        return new(summary, job, before, after, [.. later.Take(MostListed)], later.Count);
    }

    /// <summary>Against the present queue with no pin on that oven. The pins on the others stay.</summary>
    public static CostOfPin OfPinning(AuditDatabase database, string oven, IReadOnlyList<string> jobs, CancellationToken stop)
    {
        var plant = new PresentPlant(database);
        if (plant.WhyNotPin(oven, jobs) is { } rule)
        {
            return new(false, rule);
        }

        var present = plant.Under(plant.Options);
        var others = present.Pins.Where(pin => pin.Key != oven).ToDictionary();
        var pinned = present with { Pins = new Dictionary<string, IReadOnlyList<string>>(others) { [oven] = jobs } };
        var (answer, source, plan) = (present with { Pins = others }).Against(pinned, Options, stop);
        var later = answer.Changes.Where(job => job.ShiftSeconds > 0).ToList();
        var dropped = answer.Changes.Where(job => job.After is null).Select(job => job.Id).ToList();
        var summary = plan.Batches.FirstOrDefault(batch => batch.Oven == oven) is { } first && first.Jobs.ToHashSet().SetEquals(jobs)
            ? $"The batch would go into {oven} at {database.Formatter.Time(source.Frame.FromTicks(first.Start))}. "
                + (dropped.Count > 0 ? $"{List(dropped)} could no longer be planned. " : "")
                + Consequences(answer.Present, answer.WhatIf, later)
            : $"No plan can have this batch in {oven} at present, so the cost of the pin is unknown.";
        return new(true, summary)
        {
            Before = answer.Present,
            After = answer.WhatIf,
            Later = [.. later.Take(MostListed)],
            LaterCount = later.Count,
        };
    }

    private static string Consequences(PlanTotals before, PlanTotals after, List<JobChangeView> later)
    {
        var newlyLate = later.Count(other => other.BecomesLate);
        return (later is [var worst, ..]
                ? $"{Display.Count(later.Count, "job")} would end later, by up to {Span(worst.ShiftSeconds ?? 0)}, and "
                    + $"{(newlyLate == 0 ? "none" : newlyLate)} of them would become late. "
                : "No job would end later. ")
            + (after.Value == before.Value
                ? $"The plan's {before.Objective} would stay {Value(before.Objective, before.Value)}."
                : $"The plan's {before.Objective} would go from {Value(before.Objective, before.Value)} "
                    + $"to {Value(before.Objective, after.Value)}.");
    }
}

using Ovend.Audit.Queries;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>Sentences about a batch, for its own explanation and for those of its jobs.</summary>
internal static class BatchReasons
{
    /// <param name="job">The job that is being explained, if any.</param>
    public static string Length(ExplainedBatch batch, string? job)
    {
        var longest = batch.Longest;
        var own = batch.Jobs.FirstOrDefault(other => other.Id == job);
        var extraMs = batch.BurnEnd - batch.Start - longest.Duration;
        var setter = own?.Duration == longest.Duration
            ? $"Its own {SpanMs(own.Duration)} sets the batch's length"
            : $"{longest.Id} sets the batch's length with its {SpanMs(longest.Duration)}"
                + (own is null ? "" : $", {SpanMs(longest.Duration - own.Duration)} more than this job needs");
        return setter
            + (extraMs >= 1000 ? $"; handling and changeover add {SpanMs(extraMs)}" : "")
            + $". The batch fills {batch.Jobs.Sum(other => other.Size)} of {Display.Count(batch.Oven.Capacity, "slot")}.";
    }

    /// <summary>Why the plan leaves the oven empty ahead of the job's batch, if it does.</summary>
    public static string? Idling(StoredPlan stored, string job, AuditFormatter formatter)
    {
        if (stored.Batches.FirstOrDefault(batch => batch.Jobs.Contains(job)) is not { } own)
        {
            return null;
        }

        var plan = new AdoptedPlan(stored.Row.Id, stored.Row.CreatedAt, stored.Row.Cause, new(stored.Request, stored.Plan));
        while (!plan.Next(own.Oven)!.Jobs.Contains(job))
        {
            plan.Take(own.Oven);
        }

        var cause = plan.Next(own.Oven)!.WaitReason switch
        {
            null => null,
            WaitReasons.Release => $"for the release of {own.Jobs.MaxBy(id => stored.Jobs[id].Spec.Release)}",
            WaitReasons.Downtime => "because the batch does not fit in before the oven's downtime",
            WaitReasons.TooEarly => "because ending early costs under earliness-tardiness",
            WaitReasons.FullerBatch => "for a fuller batch",

            // FloorReasons tells of these, with their ends.
            var rule when rule == Obstacle.Staffing.Name() || rule == Obstacle.Boards.Name() => null,
            var rule => $"because of the rule {rule}",
        };
        return cause is null ? null : $"The plan leaves {own.Oven} empty until {formatter.Time(stored.InEpochMs(own).Start)}, {cause}.";
    }

    /// <summary>Where a batch came from that went, or will go, into an oven.</summary>
    /// <param name="batch">Null while it is only planned.</param>
    public static IEnumerable<string?> Source(AuditDatabase database, StoredPlan? plan, BatchRecord? batch, string job)
    {
        if (batch is { IsOwn: true })
        {
            var advice = plan?.Batches.FirstOrDefault(advised => advised.Oven == batch.Oven);
            return ["The plant formed the batch itself." + (advice is null ? "" : $" Plan {batch.PlanId} advised {List(advice.Jobs)}.")];
        }

        return plan is null
            ? [$"It was commanded from plan {batch?.PlanId}, which is in {database.ArchiveOf(batch?.CommandedAt ?? 0) ?? "an archive"}."]
            : [Idling(plan, job, database.Formatter), Origin(plan.Row, database.Formatter)];
    }

    public static string Origin(PlanRow plan, AuditFormatter formatter) =>
        $"Plan {plan.Id} of {formatter.Time(plan.CreatedAt)} ({plan.Cause}) has {Display.Count(plan.JobCount, "job")} and "
        + NamedValue(plan.Objective, plan.Value)
        + (plan.LowerBound == plan.Value ? ", which no plan can beat."
            : plan.LowerBound is { } bound ? $", at most {Value(plan.Objective, plan.Value - bound)} above the best possible."
            : ".")
        + (plan.Method == "fallback" ? " The search had failed, so it goes by due time alone." : "")
        + (plan.Note is { } note ? $" {note}" : "");
}

using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Handlers;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>Explains a job or a batch from the plans as they stood.</summary>
internal static class Explainer
{
    private const int MostLeftWaiting = 10;

    /// <param name="projection">The moment to look back and ahead from.</param>
    /// <exception cref="NotFoundException">No job or batch had that id by then.</exception>
    public static Explanation Explain(AuditDatabase database, ProjectedSchedule projection, string id, CancellationToken stop)
    {
        var (journal, entry) = (database.Journal, projection.Snapshot.Entry);
        return journal.About(JournalRow.Job, id, upTo: entry) is { Count: > 0 } entries
            ? new JobExplainer(database, projection, entries).Explain(stop) with { Overruling = OverrulingRequests(journal, id, entry) }
            : journal.About(JournalRow.Batch, id, upTo: entry).Count > 0
                ? OfBatch(database, projection, journal.Batches([id], entry)[0])
            : throw database.Unknown("job or batch", id);
    }

    private static string[] OverrulingRequests(Journal journal, string id, long entry)
    {
        var job = journal.Jobs([id], entry)[0];
        var parts = journal.Jobs(job.PartIds, entry);
        return [.. Enum.GetValues<RequestAction>().Where(action => Overruling.Applies(action, job, parts)).Select(action => action.Name())];
    }

    private static Explanation OfBatch(AuditDatabase database, ProjectedSchedule projection, BatchRecord batch)
    {
        var (formatter, preceding) = (database.Formatter, new PrecedingBatches(database, projection));
        var command = preceding.CommandOf(batch);
        var jobs = database.Journal.Jobs(batch.Jobs, command).ToDictionary(job => job.Id);
        var ready = jobs.Values.Max(job => job.ReceivedAt);
        var (explained, plan) = (preceding.AsChosen(batch, command, ready), StoredPlan.Find(database, batch.PlanId));
        var view = projection.ViewOf(batch, jobs);
        var waiting = database.Journal.Jobs(plan?.JobIds.Except(batch.Jobs) ?? [], command)
            .FindAll(job => job.State == JobState.Pending && BatchRules.CanTake(explained.Oven, job.Spec with { Ovens = null }));
        var sooner = waiting.Count(job => job.Spec.Due < explained.MostUrgent?.Due);
        string?[] reasons =
        [
            Pinning.Reason(database, explained, batch.PlanId),
            view.Hot.Count > 0 ? $"It has hot jobs, which go ahead of the objective: {List(view.Hot)}." : null,
            explained.MostUrgent is { Due: { } due } urgent
                ? $"Its most urgent job is {urgent.Id}, due {formatter.Time(due)}"
                    + (waiting.Count == 0 ? "." : $"; it left {waiting.Count} waiting, {(sooner == 0 ? "none" : sooner)} due sooner.")
                : null,
            view.Late.Count > 0 ? $"Late in it: {List(view.Late)}." : null,
            BatchReasons.Length(explained, null),
            .. new FloorReasons(explained, isPlanned: false, formatter).All(ready, null),
            batch.LeftOut.Count > 0 ? $"The controller did not load {List(batch.LeftOut)}." : null,
            batch.TakenOut.Count > 0 ? $"Taken out before its end, or seen in another oven: {List(batch.TakenOut)}." : null,
            batch.HadOutage ? $"{batch.Oven} was down or out of touch with the batch inside." : null,
            batch is { IsLive: false, CountedMs: > 0 and var burntMs } ? $"Its burn time was {SpanMs(burntMs)}." : null,
            .. BatchReasons.Source(database, plan, batch, batch.Jobs[0]),
        ];
        var outcome = batch.IsLive ? $"is {batch.State.Name()}, and should end" : $"ended as {batch.State.Name()}";
        var summary = $"Batch {batch.Id} was {(batch.IsOwn ? "started in" : "commanded to")} {batch.Oven} "
            + $"at {formatter.Time(batch.CommandedAt)} with {List(batch.Jobs)}. It {outcome} at {formatter.Time(view.End)}.";
        return new(batch.Id, "batch", summary, [.. reasons.OfType<string>()])
        {
            Batch = view,
            PlanId = batch.PlanId,
            LeftWaiting =
            [
                .. waiting.OrderBy(job => job.Spec.Due ?? long.MaxValue).Take(MostLeftWaiting)
                    .Select(job => Exclusion.Of(job.Id, job, explained, formatter)),
            ],
        };
    }
}

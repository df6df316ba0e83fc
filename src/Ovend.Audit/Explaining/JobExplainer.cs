using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>Where a job's time went, or will go, between its arrival and its end.</summary>
internal sealed class JobExplainer
{
    private const int MostOutages = 5;

    private readonly AuditDatabase database;
    private readonly ProjectedSchedule projection;
    private readonly PrecedingBatches preceding;
    private readonly AuditFormatter formatter;
    private readonly List<(JournalRow Entry, JobRecord Job)> versions;
    private readonly JobRecord job;
    private readonly JobView view;

    /// <summary>The batch that it is in or was finished by.</summary>
    private readonly BatchRecord? batch;
    private readonly Batch? planned;

    /// <param name="entries">The job's own, up to the projection's moment.</param>
    public JobExplainer(AuditDatabase database, ProjectedSchedule projection, List<JournalRow> entries)
    {
        (this.database, this.projection, preceding, formatter) = (database, projection, new(database, projection), database.Formatter);
        versions = entries.ConvertAll(entry => (entry, Journal.Parse(entry.Record, StoredJson.Types.JobRow).ToRecord()));
        job = versions[^1].Job;
        batch = job is { BatchId: { } id, State: not (JobState.Held or JobState.Cancelled) }
            ? database.Journal.Batches([id], projection.Snapshot.Entry).FirstOrDefault()
            : null;
        planned = projection.PlannedBatchOf(job.Id);
        view = JobView.Of(job, batch is null ? planned : projection.PlaceOf(batch));
    }

    public JobView View => view;

    public Explanation Explain(CancellationToken stop)
    {
        if (job.Parts > 0)
        {
            return SplitLotExplainer.Explain(database, projection, job, stop);
        }

        if (batch is null && planned is null)
        {
            var limits = job.IsWaiting ? OvenLimits(long.MaxValue).Concat(BoardsInDoubt()) : [];
            return new(job.Id, "job", Summary(), [.. limits, .. Delays(projection.Now)]) { Job = view };
        }

        var planId = batch?.PlanId ?? projection.Snapshot.Plan!.Id;
        var plan = StoredPlan.Find(database, planId);
        var command = batch is null ? projection.Snapshot.Entry : preceding.CommandOf(batch);
        var since = Math.Max(job.Spec.Release, batch is null ? projection.Now : job.ReceivedAt);
        var explained = batch is null ? preceding.AsChosen(planned!, since) : preceding.AsChosen(batch, command, since);
        var batchJobs = database.Journal.Jobs(explained.Jobs.Select(other => other.Id), command).ToDictionary(other => other.Id);
        var commanded = preceding.Commanded(job, batch?.CommandedAt ?? projection.Now + 1);
        var toCome = planned is null ? [] : preceding.Planned(job, planned);
        var ahead = preceding.Describe(job, commanded, toCome, explained.End, plan?.Options.Objective ?? Objective.MaxLateness);
        string?[] reasons =
        [
            WhyNeverOnTime(explained),
            Wait(explained.Start, commanded.Count + toCome.Count),
            Pinning.Reason(database, explained, planId),
            .. new FloorReasons(explained, isPlanned: batch is null, formatter).All(since, job.Spec),
            .. OvenLimits(explained.End),
            .. Delays(batch?.CommandedAt ?? projection.Now),
            BatchReasons.Length(explained, job.Id),
            batch?.EndedAt - explained.End is > 60_000 and var overMs ? $"The batch ended {SpanMs(overMs)} after its planned end." : null,
            .. BatchReasons.Source(database, plan, batch, job.Id),
        ];
        var basis = batch is null ? plan : FirstChance(commanded);
        return new(job.Id, "job", Summary(), [.. reasons.OfType<string>()])
        {
            Job = view,
            Batch = batch is null ? projection.ViewOf(planned!) : projection.ViewOf(batch, batchJobs),
            PlanId = planId,
            Ahead = ahead,
            AheadCount = commanded.Count + toCome.Count,
            IfLoadedNow = basis is null ? null : Impact.OfExpediting(basis, job.Id, isPast: batch is not null, formatter, stop),
        };
    }

    public string Summary()
    {
        var last = versions[^1].Entry;
        var end = formatter.Time(view.End) + (view.LatenessSeconds is null ? "" : $", {Lateness(view.LatenessSeconds)}");
        return job.State switch
        {
            JobState.Cancelled => $"{job.Id} was cancelled at {formatter.Time(last.At)}{Asked(last)}.",
            JobState.Held => $"{job.Id} is held, and in no plan until it is resumed or requeued.",
            JobState.Completed when last.Cause != "completed" => $"{job.Id} was completed on request{Asked(last)} at {end}.",
            JobState.Completed => $"{job.Id} was completed in batch {job.BatchId} in {view.Oven} at {end}.",
            JobState.Pending when job.InOven is { } oven => $"{job.Id} is in {oven}, and is planned again if that oven says idle.",
            JobState.Pending when planned is null => $"{job.Id} is pending, and in no plan. " + (projection.Snapshot.Plant.Alarms
                .FirstOrDefault(alarm => alarm.Subject == job.Id && alarm.Code == AlarmCodes.Stranded)?.Message
                ?? "The next plan will have it, if an oven that can take it is in use."),
            JobState.Pending => $"{job.Id} is planned for {view.Oven} at {formatter.Time(view.Start)}, to end at {end}.",
            _ => $"{job.Id} is {job.State.Name()} in batch {job.BatchId} in {view.Oven}, and should end at {end}.",
        };
    }

    private string? WhyNeverOnTime(ExplainedBatch explained)
    {
        var ready = Math.Max(job.ReceivedAt, job.Spec.Release);
        var neededMs = job.Spec.Duration + explained.Oven.Handling;
        return view.LatenessSeconds > 0 && job.Spec.Due is { } due && ready + neededMs > due
            ? $"No plan could have it on time: it needs {SpanMs(neededMs)} in {explained.Oven.Id}, and was ready only "
                + (due > ready ? $"{SpanMs(due - ready)} before its due time." : "after its due time.")
            : null;
    }

    private string Wait(long start, int aheadCount)
    {
        var waitMs = Math.Max(0, start - Math.Max(job.ReceivedAt, job.Spec.Release));
        return $"It arrived at {formatter.Time(job.ReceivedAt)}"
            + (job.Spec.Release > job.ReceivedAt ? $" with its release at {formatter.Time(job.Spec.Release)}" : "")
            + (waitMs < 1000 && aheadCount > 0 ? $", and {(batch is null ? "goes" : "went")} in as soon as it could."
                : $", and {(batch is null ? "waits" : "waited")} {SpanMs(waitMs)}"
                    + (aheadCount == 0 ? ", with no batch ahead of it." : $" behind {Display.Count(aheadCount, "batch")}."))
            + (job.Remaining().Hot ? " It is hot, so it goes as soon as it can." : "");
    }

    /// <summary>The ovens that are closed to it, or will be before it ends.</summary>
    private IEnumerable<string> OvenLimits(long end)
    {
        if (job.Spec.Ovens is { } own)
        {
            yield return $"It may use only {List(own)}.";
        }

        var ovens = projection.Snapshot.Ovens.Select(oven => oven.Spec);
        foreach (var oven in ovens.Where(oven => oven.AvailableUntil < end && BatchRules.CanTake(oven, job.Spec)).Take(MostOutages))
        {
            yield return $"No batch in {oven.Id} may end after {formatter.DayAndTime(oven.AvailableUntil ?? 0)}, its last usable time.";
        }
    }

    /// <summary>A plan does not count on the boards in an oven that is overdue or out of touch.</summary>
    private IEnumerable<string> BoardsInDoubt()
    {
        var stock = Eligibility.BoardsFor(job.Spec, projection.Snapshot.Floor);
        var counted = Eligibility.BoardsFor(job.Spec, database.FloorOf(projection.Snapshot.Plan?.Id ?? 0) ?? ShopFloor.Plain);
        if (counted < job.Spec.Size)
        {
            yield return $"It needs {Boards(job.Spec.Size, job.Spec.Board)}, and the plant has {stock}"
                + (counted < stock ? $", {stock - counted} of them in an oven for which nobody can say when it is unloaded." : ".");
        }
    }

    /// <summary>What cost it time besides the queue: changes, holds, failed batches, and ovens out of use.</summary>
    private IEnumerable<string> Delays(long until)
    {
        foreach (var (index, (entry, version)) in versions.Index().Skip(1))
        {
            var previous = versions[index - 1].Job;
            if (version.Hold is { } hold && previous.State != JobState.Held)
            {
                var lifted = versions.Skip(index).FirstOrDefault(later => later.Job.State != JobState.Held).Entry;
                var cause = hold.Cause == Hold.OnRequest ? "on request"
                    : $"for {hold.Cause}{(version.BatchId is { } id ? $" of batch {id}" : "")}";
                yield return $"It was held {cause}{Asked(entry)} at {formatter.Time(entry.At)}, "
                    + (lifted is null ? "and still is." : $"and {lifted.Cause}{Asked(lifted)} {SpanMs(lifted.At - entry.At)} later.");
                if (lifted is null && HeldJobs.AlarmMessage(database, hold, entry.At) is { } message)
                {
                    yield return $"The alarm said: {message}";
                }
            }
            else if (version.State == JobState.Pending && !previous.IsWaiting)
            {
                yield return $"It came back from batch {previous.BatchId} at {formatter.Time(entry.At)}: {entry.Cause}{Asked(entry)}.";
            }
            else if (version.Spec.Due != previous.Spec.Due)
            {
                yield return $"At {formatter.Time(entry.At)} its due time was changed from {DueOf(previous)} to {DueOf(version)}.";
            }
            else if (entry.Cause is "expedited" or "unexpedited")
            {
                yield return $"It was {entry.Cause}{Asked(entry)} at {formatter.Time(entry.At)}.";
            }
        }

        var outages = (job.State == JobState.Cancelled ? [] : preceding.OvensFor(job))
            .SelectMany(oven => Timeline.Outages(database, oven, job.ReceivedAt, until, projection), (oven, outage) => (oven, outage))
            .Where(pair => pair.outage.From < until.ToInstant());
        foreach (var (oven, outage) in outages.Take(MostOutages))
        {
            yield return $"{oven}, which can take it, " + (outage.To <= projection.Now.ToInstant()
                ? $"was {outage.Kind} from {formatter.Time(outage.From)} to {formatter.Time(outage.To)}."
                : $"has been {outage.Kind} since {formatter.Time(outage.From)}.");
        }
    }

    private string DueOf(JobRecord version) => version.Spec.Due is { } due ? formatter.Time(due) : "none";

    /// <summary>The first plan by which another batch went into an oven while this job was ready for it.</summary>
    private StoredPlan? FirstChance(List<BatchRecord> commanded) => commanded
        .Where(other => versions.FindLast(version => version.Entry.At <= other.CommandedAt).Job is { State: JobState.Pending } then
            && then.Spec.Release <= other.CommandedAt)
        .Select(other => StoredPlan.Find(database, other.PlanId))
        .FirstOrDefault(plan => plan?.JobIds.Contains(job.Id) == true);
}

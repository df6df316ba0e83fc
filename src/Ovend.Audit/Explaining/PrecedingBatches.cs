using Dapper;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Explaining;

/// <summary>The batches that went, or will go, ahead of a job on the ovens that can take it.</summary>
internal sealed class PrecedingBatches(AuditDatabase database, ProjectedSchedule projection)
{
    private const int MostListed = 50;

    /// <summary>The entry that commanded a batch.</summary>
    public long CommandOf(BatchRecord batch) => database.Connection.ExecuteScalar<long>(
        "SELECT coalesce(min(id), 0) FROM journal WHERE subject = @Id AND kind = 'batch'", new { batch.Id });

    /// <summary>A commanded batch as the plan behind it saw it.</summary>
    /// <param name="since">From when the other batches matter, if that is before its command.</param>
    public ExplainedBatch AsChosen(BatchRecord batch, long command, long? since = null)
    {
        var planned = database.Connection.ExecuteScalar<string>("SELECT ovens FROM plans WHERE id = @PlanId", new { batch.PlanId });
        var oven = Array.Find(StoredPlan.OvensOf(planned ?? "[]"), oven => oven.Id == batch.Oven)
            ?? projection.Snapshot.Plant.Ovens.First(oven => oven.Id == batch.Oven).Spec;
        var floor = PlantSnapshot.WithStocks(database.FloorOf(batch.PlanId) ?? projection.Snapshot.Floor, database.Journal.Stocks(command));
        var commanded = database.Journal.Batches([batch.Id], command).FirstOrDefault() ?? batch;
        var previous = database.Connection.QueryFirstOrDefault<BatchRow>(
            """
            SELECT * FROM batches WHERE oven = @Oven AND commanded_at <= @CommandedAt AND number < @Number AND started_at NOT NULL
            ORDER BY commanded_at DESC LIMIT 1
            """,
            new { batch.Oven, batch.CommandedAt, batch.Number });
        return new(
            oven with { Family = previous is null ? oven.Family : previous.Family, AvailableFrom = previous?.EndedAt ?? 0 },
            floor,
            batch.CommandedAt,
            commanded.EndsAt,
            database.Journal.Jobs(batch.Jobs, command).ConvertAll(job => job.Remaining()))
        {
            OtherBoards = floor.Boards.Count == 0 ? [] : [.. BoardsBefore(batch, command, since ?? batch.CommandedAt)],
            Pin = Pinning.EntryFor(database, batch.Oven, batch.Jobs, command),
        };
    }

    /// <param name="since">From when the other batches matter, if that is before its start.</param>
    public ExplainedBatch AsChosen(Batch planned, long? since = null)
    {
        var snapshot = projection.Snapshot;
        var oven = snapshot.Plant.Ovens.First(oven => oven.Id == planned.Oven);
        var previous = projection.Planned.LastOrDefault(other => other.Oven == oven.Id && other.Start < planned.Start);
        var found = oven.Spec with
        {
            Downtime = ProjectedSchedule.DowntimeOf(oven),
            Family = previous is null ? snapshot.FamilyIn(oven) : snapshot.Jobs[previous.Jobs[0]].Spec.Family,
            AvailableFrom = (previous ?? (snapshot.LiveBatch(oven.Id) is { } live ? projection.PlaceOf(live) : null))?.End ?? 0,
        };
        var others = snapshot.Floor.Boards.Count == 0 ? []
            : projection.Planned.Where(other => other != planned && other.Start < planned.End && other.End > (since ?? planned.Start));
        return new(found, snapshot.Floor, planned.Start, planned.End, [.. planned.Jobs.Select(id => snapshot.Jobs[id].Remaining())])
        {
            OtherBoards = [.. projection.BoardsInUse, .. others.SelectMany(projection.BoardsOf)],
            Pin = snapshot.IsPinned(planned) ? Pinning.EntryFor(database, oven.Id, planned.Jobs, snapshot.Entry) : null,
        };
    }

    /// <summary>
    /// The batches that were in those ovens at some time from the job's arrival until <paramref name="until"/>, in order.
    /// </summary>
    public List<BatchRecord> Commanded(JobRecord job, long until) =>
    [
        .. database.Connection.Query<BatchRow>(
                """
                SELECT batches.* FROM json_each(@ovens) AS ovens CROSS JOIN batches ON oven = ovens.value
                WHERE commanded_at < @until AND coalesce(ended_at, @until) > @since AND commanded_at >= coalesce(
                    (SELECT max(commanded_at) FROM batches WHERE oven = ovens.value AND commanded_at <= @since), @since)
                ORDER BY number
                """,
                new { ovens = StoredJson.WriteIds(OvensFor(job)), since = job.ReceivedAt, until })
            .Select(row => row.ToRecord())
            .Where(batch => !batch.Jobs.Contains(job.Id)),
    ];

    public List<Batch> Planned(JobRecord job, Batch own)
    {
        var ovens = OvensFor(job);
        return [.. projection.Planned.Where(batch => batch.Start < own.Start && ovens.Contains(batch.Oven))];
    }

    public List<string> OvensFor(JobRecord job) =>
        [.. projection.Snapshot.Plant.Ovens.Where(oven => BatchRules.CanTake(oven.Spec, job.Spec)).Select(oven => oven.Id)];

    /// <summary>The nearest of them, each with its reasons.</summary>
    public List<BatchAhead> Describe(JobRecord job, List<BatchRecord> commanded, List<Batch> planned, long ownEnd, Objective objective)
    {
        BatchAhead Past(BatchRecord batch)
        {
            var command = CommandOf(batch);
            var jobs = database.Journal.Jobs(batch.Jobs, command).ToDictionary(other => other.Id);
            var then = database.Journal.Batches([batch.Id], projection.Snapshot.Entry).FirstOrDefault() ?? batch;
            var view = projection.ViewOf(then, jobs);
            var ahead = Ahead(view, database.Journal.Jobs([job.Id], command).FirstOrDefault(), AsChosen(batch, command));
            return batch.IsOwn ? ahead with { WhyFirst = "the plant chose it" } : ahead;
        }

        BatchAhead Ahead(BatchView view, JobRecord? then, ExplainedBatch explained) =>
            new(view, WhyFirst(then, explained, objective), Exclusion.Of(job.Id, then, explained, database.Formatter, ownEnd));

        return
        [
            .. commanded.TakeLast(MostListed - planned.Count).Select(Past),
            .. planned.TakeLast(MostListed).Select(batch => Ahead(projection.ViewOf(batch), job, AsChosen(batch))),
        ];
    }

    /// <summary>The boards of the batches that were commanded before this one, and were in an oven at some time since then.</summary>
    private IEnumerable<BoardUse> BoardsBefore(BatchRecord batch, long command, long since)
    {
        var ids = projection.Snapshot.Plant.Ovens
            .SelectMany(oven => Timeline.BatchIds(database, oven.Id, since, batch.CommandedAt, MostListed));
        var earlier = database.Journal.Batches(ids, projection.Snapshot.Entry).Where(other => other.Number < batch.Number);
        return earlier.SelectMany(other => BoardCount.Of(database.Journal.Jobs(other.JobsInside, command).Select(job => job.Spec))
            .Select(boards => boards.During(projection.PlaceOf(other))));
    }

    /// <summary>The search weighs whole plans. This names the fact about the two that its objective cares most for.</summary>
    private static string WhyFirst(JobRecord? record, ExplainedBatch explained, Objective objective)
    {
        if (record is not { State: JobState.Pending } || record.Spec.Release > explained.Start)
        {
            return "its jobs were ready first";
        }

        if (explained.Pin is { } pin)
        {
            return $"it was pinned{AuditFormatter.Asked(pin)}";
        }

        var job = record.Remaining();
        var weight = explained.Jobs.Sum(other => other.Weight);
        if (!job.Hot && explained.Jobs.FirstOrDefault(other => other.Hot) is { } hot)
        {
            return $"{hot.Id} is hot";
        }

        if (objective.UsesDue() && explained.MostUrgent is { } urgent && job.Due - urgent.Due is > 0 and var soonerMs)
        {
            return $"{urgent.Id} is due {AuditFormatter.SpanMs(soonerMs)} sooner";
        }

        return objective == Objective.LateJobs && job.Due < explained.Start + job.Duration ? "this job is late wherever it goes"
            : objective != Objective.MaxLateness && objective != Objective.Makespan
                && weight * job.Duration > job.Weight * explained.Longest.Duration
                ? $"it finishes a weight of {weight:0.###} in {AuditFormatter.SpanMs(explained.Longest.Duration)}"
            : $"the search found no better {objective.Name()} with this job first";
    }
}

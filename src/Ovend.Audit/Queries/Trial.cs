using Dapper;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Queries;

/// <summary>
/// A span in which the plant formed batches itself, as a problem that another policy can be played on. Times are in whole seconds
/// from its start.
/// </summary>
/// <param name="Ran">What the plant did with those jobs. A batch that is still running ends with the span.</param>
/// <param name="Judged">The jobs that neither side was kept from: those never held, cancelled or burnt again.</param>
internal sealed record Trial(
    TimeFrame Frame, long Length, Problem Problem, IReadOnlyList<Batch> Ran, IReadOnlySet<string> Judged, int LeftOut)
{
    /// <summary>Null if the plant formed no batch in the span.</summary>
    public static Trial? Read(AuditDatabase database, long since, long until)
    {
        var journal = database.Journal;
        var isTrial = database.Connection.ExecuteScalar<bool>(
            "SELECT EXISTS (SELECT 1 FROM batches WHERE is_own AND started_at BETWEEN @since AND @until)", new { since, until });
        if (!isTrial || StoredPlan.At(database, until) is not { Options: var options })
        {
            return null;
        }

        // Before the first oven was advised, ovend would be set beside itself.
        var from = Math.Max(since, database.Connection.ExecuteScalar<long>(
            "SELECT coalesce(min(at), 0) FROM journal WHERE kind = 'oven' AND record ->> 'is_advised'"));
        var (frame, entry, span) = (TimeFrame.SecondsFrom(from), journal.EntryAt(until), new { from, until });
        var batches = journal.Batches(
            database.Connection.Query<string>(
                "SELECT id FROM batches WHERE started_at <= @until AND coalesce(ended_at, @until) >= @from ORDER BY number", span),
            entry);
        var sound = batches.FindAll(batch => batch.StartedAt >= from && batch.State is BatchStatus.Running or BatchStatus.Completed);
        var inSound = sound.SelectMany(batch => batch.JobsInside).ToHashSet();
        var all = journal.Jobs(
            database.Connection.Query<string>(
                "SELECT id FROM jobs WHERE parts = 0 AND received_at <= @until AND coalesce(completed_at, @until) >= @from", span),
            entry);
        var disturbed = database.Connection.Query<string>(
            """
            SELECT DISTINCT subject FROM journal WHERE kind = 'job' AND at BETWEEN @from AND @until
                AND (cause GLOB 'held*' OR cause IN ('cancelled', 'aborted', 'requeued', 'resumed'))
            """,
            span).ToHashSet();

        // A disturbed job that ran is still work for both sides.
        var jobs = all.FindAll(job => inSound.Contains(job.Id) || (job.State == JobState.Pending && !disturbed.Contains(job.Id)));
        var ovens = journal.Ovens(entry).Where(oven => !oven.Removed || batches.Exists(batch => batch.Oven == oven.Id)).Select(oven =>
        {
            var lost = batches.Except(sound).Where(batch => batch.Oven == oven.Id)
                .Select(batch => new Window(batch.StartedAt!.Value, batch.EndedAt ?? until));
            var closed = lost.Concat(OutOfUse(journal, oven.Id, from, until)).Where(window => window.To > window.From);
            return oven.Spec with { Downtime = Window.Merged([.. oven.Spec.Downtime, .. oven.AddedDowntime, .. closed]) };
        });
        var problem = options.ProblemOf(
            jobs.ConvertAll(job => job.Remaining() with { Release = Math.Max(job.Spec.Release, job.ReceivedAt) }), [.. ovens]);
        problem = problem with { Floor = PlantSnapshot.WithStocks(problem.Floor, journal.Stocks(entry)) };
        var length = frame.Up(until - frame.Origin);
        var ran = sound.ConvertAll(batch => new Batch(
            batch.Oven,
            frame.Up(batch.StartedAt!.Value - frame.Origin),
            batch.EndedAt is { } end ? frame.Up(end - frame.Origin) : length + 1,
            [.. batch.JobsInside]));
        var judged = jobs.Select(job => job.Id).Except(disturbed).ToHashSet();
        return new(frame, length, frame.ToTicks(problem), ran, judged, disturbed.Count);
    }

    /// <summary>What the batches had achieved by the end of the span. An unfinished job is as late as it is so far.</summary>
    public TrialFigures FiguresOf(IEnumerable<Batch> batches)
    {
        var begun = batches.Where(batch => batch.Start <= Length).ToList();
        var placed = begun.SelectMany(batch => batch.Jobs, (batch, id) => (batch, id)).GroupBy(one => one.id, one => one.batch)
            .ToDictionary(same => same.Key, same => same.Last());
        var jobs = Problem.Jobs.Where(job => Judged.Contains(job.Id))
            .Select(job => (Job: job, Batch: placed.GetValueOrDefault(job.Id))).ToList();
        var tardiness = jobs.ConvertAll(one => Math.Max(0, Math.Min(one.Batch?.End ?? Length, Length) - one.Job.Due ?? 0));
        var waits = jobs.ConvertAll(one => Math.Max(0, (one.Batch?.Start ?? Length) - one.Job.Release));
        var sizes = Problem.Jobs.ToDictionary(job => job.Id, job => (long)job.Size);
        var slots = begun.Sum(batch => (long)Problem.Ovens.First(oven => oven.Id == batch.Oven).Capacity);
        return new(
            jobs.Count(one => one.Batch?.End <= Length),
            tardiness.Count(seconds => seconds > 0),
            tardiness.Sum(),
            tardiness.DefaultIfEmpty().Max(),
            Report.Ratio(waits.Sum(), waits.Count),
            begun.Count,
            Report.Ratio(begun.SelectMany(batch => batch.Jobs).Sum(sizes.GetValueOrDefault), slots));
    }

    /// <summary>When the oven was down or paused, or busy with lots that ovend does not know.</summary>
    private static IEnumerable<Window> OutOfUse(Journal journal, string oven, long from, long until)
    {
        var first = journal.EntryAt(from);
        List<(long At, OvenRecord Oven)> versions =
        [
            .. journal.Ovens([oven], first).Select(record => (from, record)),
            .. journal.About(JournalRow.Oven, oven, first, journal.EntryAt(until))
                .Select(entry => (entry.At, Journal.Parse(entry.Record, StoredJson.Types.OvenRow).ToRecord())),
        ];

        // An oven that was added later is of no use before that.
        return versions.Zip([.. versions.Skip(1).Select(next => next.At), until])
            .Where(pair => pair.First.Oven
                is { State: ControllerState.Down } or { Paused: true } or { Removed: true } or { StrayBatchId: not null })
            .Select(pair => new Window(pair.First.At, pair.Second))
            .Append(new(from, versions[0].At));
    }
}

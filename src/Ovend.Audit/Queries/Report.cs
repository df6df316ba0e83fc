using Dapper;
using Ovend.Audit.Views;
using Ovend.Formats.Writing;

namespace Ovend.Audit.Queries;

/// <summary>How the plant did over a span of time.</summary>
internal static class Report
{
    /// <summary>The span is cut to the part that this database covers, so that an oven's use is not watered down.</summary>
    public static ReportView Read(AuditDatabase database, long? since, long? until)
    {
        var first = database.HistoryStart ?? database.Now;
        var from = Math.Max(since ?? first, first);
        var to = Math.Max(from, Math.Min(until ?? database.Now, database.Now));
        var span = new { from, to };

        // A split lot counts once, with the batch of its last part.
        var jobs = database.Connection.Query<(string? Oven, long? LatenessMs, long? WaitMs)>(
            """
            SELECT oven, completed_at - due, max(0, commanded_at - max(received_at, release))
            FROM jobs LEFT JOIN batches ON batches.id = iif(parts > 0, (
                SELECT batch_id FROM jobs AS part WHERE part.id BETWEEN jobs.id || '/' AND jobs.id || '0' AND part.lot = jobs.id
                ORDER BY part.completed_at DESC LIMIT 1), batch_id)
            WHERE jobs.state = 'completed' AND lot IS NULL AND completed_at BETWEEN @from AND @to
            """,
            span).AsList();
        var batches = database.Connection.Query<(string Oven, string State, long LengthMs, long Slots)>(
            """
            SELECT oven, state, min(coalesce(ended_at, @to), @to) - max(started_at, @from),
                (SELECT coalesce(sum(size), 0) FROM batch_jobs JOIN jobs ON jobs.id = job_id
                 WHERE batch_jobs.batch_id = batches.id AND job_id NOT IN (SELECT value FROM json_each(left_out))) AS slots
            FROM batches WHERE started_at <= @to AND coalesce(ended_at, @to) >= @from
            """,
            span).ToLookup(batch => batch.Oven);
        var ovens = database.Journal.Ovens(database.Journal.EntryAt(to)).FindAll(oven => !oven.Removed || batches.Contains(oven.Id));
        var floor = new FloorReport(database, from, to);
        var (begun, unloadWaitMs) = (floor.Batches(), ovens.ToDictionary(oven => oven.Id, oven => floor.UnloadWaitMs(oven.Id)));

        Figures Sum(string? oven)
        {
            var done = jobs.FindAll(job => oven is null || job.Oven == oven);
            var lateness = done.Select(job => job.LatenessMs.ToSeconds()).OfType<decimal>().ToList();
            var waits = done.Select(job => job.WaitMs.ToSeconds()).OfType<decimal>().ToList();
            var among = ovens.FindAll(other => oven is null || other.Id == oven);
            var runs = among.SelectMany(other => batches[other.Id], (other, run) => (run.Slots, other.Spec.Capacity, run.LengthMs))
                .ToList();
            var own = begun.FindAll(batch => oven is null || batch.Oven == oven);
            return new(oven, done.Count, lateness.Count(seconds => seconds > 0))
            {
                OnTimeShare = Ratio(done.Count - lateness.Count(seconds => seconds > 0), done.Count),
                MeanLatenessSeconds = Ratio(lateness.Sum(), lateness.Count),
                MaxLatenessSeconds = lateness.Max(seconds => (decimal?)seconds),
                MeanWaitSeconds = Ratio(waits.Sum(), waits.Count),
                MaxWaitSeconds = waits.Max(seconds => (decimal?)seconds),
                Batches = runs.Count,
                FailedBatches = among.SelectMany(other => batches[other.Id]).Count(run => run.State is not ("completed" or "running")),
                Fill = Ratio(runs.Sum(run => run.Slots), runs.Sum(run => (long)run.Capacity)),
                FillByTime = OvenFill.Of(runs) is { } fill ? decimal.Round((decimal)fill, 4) : null,
                Use = Ratio(runs.Sum(run => run.LengthMs), (decimal)(to - from) * among.Count),
                BurnSeconds = own.Sum(batch => batch.BurnMs).ToSeconds(),
                Changeovers = own.Count(batch => batch.ChangeoverMs > 0 || batch.ChangeoverCost > 0),
                ChangeoverSeconds = own.Sum(batch => batch.ChangeoverMs).ToSeconds(),
                ChangeoverCost = own.Sum(batch => batch.ChangeoverCost),
                UnloadWaitSeconds = among.Sum(other => unloadWaitMs[other.Id]).ToSeconds(),
            };
        }

        return new(from.ToInstant(), to.ToInstant(), Sum(null), [.. ovens.Select(oven => Sum(oven.Id))], floor.Boards());
    }

    public static decimal? Ratio(decimal part, decimal whole) => whole == 0 ? null : decimal.Round(part / whole, 4);
}

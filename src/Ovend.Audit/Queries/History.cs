using Dapper;
using Ovend.Audit.Views;
using Ovend.Formats.Writing;
using Ovend.Storage.Rows;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Queries;

/// <summary>Picks entries of the journal, and describes them.</summary>
internal sealed record History
{
    /// <summary>Its own entries, those of its parts and its batches, and the alarms about them.</summary>
    public string? Job { get; init; }

    /// <summary>Its own entries, its alarms, and those of its jobs while they were in it.</summary>
    public string? Batch { get; init; }

    public string? Oven { get; init; }

    public long? Since { get; init; }

    public long? Until { get; init; }

    /// <summary>Up to <paramref name="limit"/> entries between two ids, in order: the first of them, or the last.</summary>
    /// <exception cref="NotFoundException">The job, batch or oven is unknown.</exception>
    public List<HistoryEntry> Read(AuditDatabase database, long after, long before, int limit, bool fromEnd)
    {
        var subjects = Subjects(database);
        string?[] conditions =
        [
            "id > @after AND id < @before",
            subjects is null ? null : "subject IN (SELECT value FROM json_each(@subjects))",
            Job is null ? null : "(kind <> 'job' OR subject = @Job OR record ->> 'lot' = @Job)",
            Job is null ? null : "(kind <> 'batch' OR subject <> @Job) AND kind <> 'oven'",
            Batch is null ? null
                : "(kind = 'job' AND (record ->> 'batch_id' = @Batch OR id IN returned) OR kind <> 'job' AND subject = @Batch)",
            Oven is null ? null : "kind IN ('oven', 'alarm')",
            Since is null ? null
                : "+at >= @Since AND id >= (SELECT min(id) FROM main.journal INDEXED BY journal_by_time WHERE at >= @Since)",
            Until is null ? null : "+at <= @Until",
        ];

        // A job that goes back to the queue forgets its batch in that very entry.
        var rows = database.Connection.Query<JournalRow>(
            $"""
            WITH returned AS (
                SELECT (SELECT min(id) FROM journal WHERE subject = inside.subject AND kind = 'job' AND id > inside.id)
                FROM batch_jobs JOIN journal AS inside ON subject = job_id
                WHERE batch_id = @Batch AND kind = 'job' AND record ->> 'batch_id' = @Batch AND record ->> 'state' <> 'completed')
            SELECT * FROM main.journal {(subjects is null ? "NOT INDEXED" : "INDEXED BY journal_by_subject")}
            WHERE {string.Join(" AND ", conditions.OfType<string>())}
            ORDER BY id {(fromEnd ? "DESC" : "")} LIMIT @limit
            """,
            new { after, before, limit, subjects = StoredJson.WriteIds(subjects ?? []), Job, Batch, Oven, Since, Until });
        return [.. rows.OrderBy(row => row.Id).Select(row => Describe(row, database.Formatter))];
    }

    private static HistoryEntry Describe(JournalRow row, AuditFormatter formatter)
    {
        var cause = row.Cause;
        var entry = new HistoryEntry(row.Id, row.At.ToInstant(), row.Kind, row.Subject, cause)
        {
            By = row.AskedBy,
            SignedInAs = row.SignedInAs,
            Reason = row.Reason,
            MessageId = row.MessageId,
        };
        switch (row.Kind)
        {
            case JournalRow.Job:
                var job = Journal.Parse(row.Record, StoredJson.Types.JobRow);
                return entry with { State = job.State, BatchId = job.BatchId, Detail = Detail(job, cause, formatter) };
            case JournalRow.Batch:
                var batch = Journal.Parse(row.Record, StoredJson.Types.BatchRow);
                return entry with { State = batch.State, BatchId = batch.Id, Oven = batch.Oven, Detail = Detail(batch, cause, formatter) };
            case JournalRow.Oven:
                var oven = Journal.Parse(row.Record, StoredJson.Types.OvenRow);
                return entry with { State = oven.State, BatchId = oven.BatchId, Oven = oven.Id, Detail = Detail(oven, cause, formatter) };
            case JournalRow.Stock:
                return entry with { Detail = Display.Count(Journal.Parse(row.Record, StoredJson.Types.StockRow).Count, "board") };
            default:
                var alarm = Journal.Parse(row.Record, StoredJson.Types.AlarmRow);
                return entry with { Detail = cause == "raised" ? $"{alarm.Code}: {alarm.Message}" : alarm.Code };
        }
    }

    private static string? Detail(JobRow job, string cause, AuditFormatter formatter) => cause switch
    {
        "accepted" or "updated" => SpanMs(job.DurationMs)
            + (job.Due is { } due ? $", due {formatter.Time(due)}" : "")
            + (job.Release > job.ReceivedAt ? $", released {formatter.Time(job.Release)}" : "")
            + (job.Size > 1 ? $", {job.Size} slots" : "")
            + (job.Family is { } family ? $", family {family}" : "")
            + (job.Board is { } board ? $", board {board}" : "")
            + (job.Temperature is null ? "" : $", {job.Temperature} °C")
            + (job.Parts > 0 ? $", in {job.Parts} parts" : "")
            + (job.Hot ? ", hot" : ""),
        _ when job.CompletedAt - job.Due is { } latenessMs => Lateness(latenessMs.ToSeconds()),
        "unexpedited" => "no longer hot",
        "update refused" => $"it asked for {job.RefusedUpdate}",
        "aborted" when job.CreditedMs > 0 => $"{SpanMs(job.CreditedMs)} credited",
        _ => job.BatchId is { } batch ? $"batch {batch}" : null,
    };

    private static string Detail(BatchRow batch, string cause, AuditFormatter formatter) => cause switch
    {
        "formed by the plant" => $"{batch.Oven}, {SpanMs(batch.BurnMs)}: {List(StoredJson.ReadIds(batch.Jobs))}",
        "commanded" => $"{batch.Oven}, {SpanMs(batch.BurnMs)}, by plan {batch.PlanId}: {List(StoredJson.ReadIds(batch.Jobs))}",
        "partly loaded" => $"{batch.Oven}, without {List(StoredJson.ReadIds(batch.LeftOut ?? "[]"))}",
        "lots taken out" => $"{batch.Oven}, without {List(StoredJson.ReadIds(batch.TakenOut ?? "[]"))}",
        "burn stopped" => $"{batch.Oven}, {SpanMs(batch.BurnCountedMs)} of burn time",
        _ when batch.EndedAt - batch.StartedAt is { } inOvenMs => $"{batch.Oven}, after {SpanMs(inOvenMs)}",
        _ => batch.EndedAt is null ? $"{batch.Oven}, to end {formatter.Time(batch.EndsAt)}" : batch.Oven,
    };

    private static string? Detail(OvenRow oven, string cause, AuditFormatter formatter) => cause switch
    {
        "downtime set" => oven.ToRecord().AddedDowntime is { Count: > 0 } windows
            ? List([.. windows.Select(window => $"{formatter.Time(window.From)} to {formatter.Time(window.To)}")], 3)
            : "none",
        "added" or "settings changed" => Display.Count(oven.ToRecord().Spec.Capacity, "slot"),
        "clock compared" => $"{SpanMs(oven.ClockAheadMs)} {(oven.ClockAheadMs < 0 ? "behind" : "ahead")}",
        "changed over" => oven.Family,
        "pinned" or "pin shortened" => List(StoredJson.ReadIds(oven.Pin!)),
        _ => oven.Until is { } until ? $"until {formatter.Time(until)}" : null,
    };

    /// <summary>All that the entries can be about; null for anything.</summary>
    private List<string>? Subjects(AuditDatabase database)
    {
        List<string>? With(string table, string noun, string? id, string related) =>
            id is null ? null
            : database.Connection.ExecuteScalar<bool>($"SELECT count(*) FROM {table} WHERE id = @id", new { id })
                ? [id, .. database.Connection.Query<string>(related, new { id })]
            : throw database.Unknown(noun, id);

        List<string>?[] lists =
        [
            With("jobs", "job", Job, """
                WITH own AS (SELECT id FROM jobs WHERE id = @id OR id BETWEEN @id || '/' AND @id || '0' AND lot = @id)
                SELECT id FROM own UNION SELECT batch_id FROM batch_jobs WHERE job_id IN own
                """),
            With("batches", "batch", Batch, "SELECT job_id FROM batch_jobs WHERE batch_id = @id"),
            With("ovens", "oven", Oven, "SELECT @id"),
        ];
        return lists.Aggregate((one, other) => one is null || other is null ? one ?? other : [.. one.Intersect(other)]);
    }
}

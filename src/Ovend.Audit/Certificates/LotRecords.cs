using System.Data;
using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Audit.Maintenance;
using Ovend.Audit.Queries;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Certificates;

/// <summary>A row of the view <c>stays</c>.</summary>
internal sealed record StayRow
{
    public string JobId { get; set; } = "";
    public string BatchId { get; set; } = "";
    public long StartedAt { get; set; }
    public long? EndedAt { get; set; }
    public long? RequiredMs { get; set; }
    public long? TimedMs { get; set; }
    public long? CountedMs { get; set; }
    public string Evidence { get; set; } = "";
}

/// <summary>All that the database and its archives hold about one lot and its parts, checked against the seals.</summary>
internal sealed class LotRecords
{
    private static readonly string[] JobAlarms = [AlarmCodes.OverBurn, AlarmCodes.BurnInDoubt, AlarmCodes.UpdateRefused];

    private static readonly string[] BatchAlarms =
    [
        AlarmCodes.ShortRun, AlarmCodes.NoOutcome, AlarmCodes.OverTemperature, AlarmCodes.LostTime, AlarmCodes.PartialLoad,
        AlarmCodes.UnexpectedJob, AlarmCodes.WithdrawnBatch, AlarmCodes.BatchOverdue,
    ];

    private readonly string id;
    private readonly TimeProvider clock;
    private readonly HashSet<string> opened = [];
    private readonly SortedDictionary<long, JournalRow> entries = [];
    private readonly Dictionary<(string Job, string Batch), StayRow> stays = [];

    private LotRecords(string id, TimeProvider clock) => (this.id, this.clock) = (id, clock);

    /// <summary>About the jobs, their batches and the alarms on them, in order.</summary>
    public IEnumerable<JournalRow> Entries => entries.Values;

    public IEnumerable<StayRow> Stays => stays.Values.OrderBy(stay => stay.StartedAt).ThenBy(stay => stay.JobId, StringComparer.Ordinal);

    public Dictionary<string, (BatchRecord Record, List<ReadingSpan> Spans)> Batches { get; } = [];

    public EntrySeal? Seal { get; private set; }

    public long? SealedLaterAt { get; private set; }

    public string? Altered { get; private set; }

    public List<string> MissingArchives { get; } = [];

    public static LotRecords Read(AuditDatabase database, string id, TimeProvider clock)
    {
        var records = new LotRecords(id, clock);
        records.Checked(() => records.AddFile(database));
        return records;
    }

    /// <summary>Records that were changed may no longer make sense. The change is then the fault to report.</summary>
    public T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (Altered is not null && fault is JsonException or FormatException or DataException or SqliteException
            or InvalidOperationException or InvalidCastException or ArgumentException or KeyNotFoundException or NotFoundException)
        {
            throw new FailureException($"The records of {InputException.Quote(id)} were altered. {Display.Printable(Altered)}", fault);
        }
    }

    /// <returns>The seal of the last entry that it added.</returns>
    private EntrySeal? AddFile(AuditDatabase database)
    {
        var connection = database.Connection;
        var archives = connection.Query<string>(
            """
            SELECT path FROM archived JOIN archives ON archives.id = archive_id
            WHERE kind = 'job' AND (archived.id = @id OR archived.id BETWEEN @id || '/' AND @id || '0' AND record ->> 'lot' = @id)
            GROUP BY archives.id ORDER BY archives.id
            """,
            new { id }).AsList();
        var seals = archives.Where(opened.Add).Select(path => AddArchive(database, path)).ToList();
        var jobs = connection.Query<string>(
            """
            SELECT id FROM jobs WHERE id = @id OR id BETWEEN @id || '/' AND @id || '0' AND lot = @id
            UNION SELECT subject FROM journal WHERE kind = 'job'
                AND (subject = @id OR subject BETWEEN @id || '/' AND @id || '0' AND iif(json_valid(record), record ->> 'lot', NULL) = @id)
            """,
            new { id }).AsList();
        return jobs is [] ? seals.LastOrDefault() : AddJobs(database, jobs);
    }

    private EntrySeal? AddArchive(AuditDatabase database, string path)
    {
        // A plant's files are often moved together.
        var beside = Path.Combine(Path.GetDirectoryName(database.Connection.DataSource) ?? "", Path.GetFileName(path));
        if (Array.Find([path, beside], File.Exists) is not { } found)
        {
            MissingArchives.Add(path);
            return null;
        }

        // An archive from before there were seals has a chain of its own.
        var seal = AuditDatabase.Read(found, clock, database.Formatter.Zone, AddFile);
        if (seal is { SealedLaterAt: null } && SealCheck.Lacks(database.Connection, Convert.FromHexString(seal.Seal)) is not null)
        {
            Altered ??= $"The archive {found} has the seal {seal.Seal}, which the database's history does not lead through.";
        }

        return seal;
    }

    private EntrySeal? AddJobs(AuditDatabase database, List<string> jobs)
    {
        var (connection, journal) = (database.Connection, database.Journal);
        var verified = LotSeal.Verify(connection, jobs);
        Altered ??= verified.FirstDifference?.Message;
        SealedLaterAt ??= verified.SealedLaterAt;

        var batches = connection.Query<string>(
            "SELECT DISTINCT batch_id FROM batch_jobs WHERE job_id IN (SELECT value FROM json_each(@ids))",
            new { ids = StoredJson.WriteIds(jobs) }).AsList();
        IEnumerable<JournalRow> About(string kind, List<string> subjects) => subjects.SelectMany(subject => journal.About(kind, subject));
        IEnumerable<JournalRow> Alarms(List<string> subjects, string[] codes) =>
            About(JournalRow.Alarm, subjects).Where(entry => codes.Contains(Journal.Parse(entry.Record, StoredJson.Types.AlarmRow).Code));
        List<JournalRow> alarms = [.. Alarms(jobs, JobAlarms), .. Alarms(batches, BatchAlarms)];
        foreach (var entry in About(JournalRow.Job, jobs).Concat(About(JournalRow.Batch, batches)).Concat(alarms))
        {
            entries[entry.Id] = entry;
        }

        // An alarm may be acknowledged long after the lot's last entry.
        var seal = verified.Seal;
        if (alarms.Max(entry => (long?)entry.Id) is { } last && last > seal?.Entry)
        {
            Altered ??= SealCheck.Across(connection, [seal.Entry, last]).FirstOrDefault()?.Message;
            seal = SealChain.Of(connection, last);
        }

        Seal = seal?.Entry < Seal?.Entry ? Seal : seal;
        AddStays(database, jobs, batches);
        return seal;
    }

    private void AddStays(AuditDatabase database, List<string> jobs, List<string> batches)
    {
        foreach (var batch in database.Journal.Batches(batches, Journal.Latest))
        {
            var (spans, isIntact) = new ReadingTables(database.Connection).Of(batch.Id, batch.ReadingsDigest);
            Altered ??= isIntact ? null : $"The readings of batch {batch.Id} are not those that ovend wrote.";
            Batches[batch.Id] = (batch, spans);
        }

        // What an archive has of a stay comes first: its entries are gone from the later file.
        Schema.SupplyView(database.Connection, "stays");
        const string OfJob = "SELECT * FROM stays WHERE job_id = @job";
        foreach (var stay in jobs.SelectMany(job => database.Connection.Query<StayRow>(OfJob, new { job })))
        {
            stays.TryAdd((stay.JobId, stay.BatchId), stay);
        }
    }
}

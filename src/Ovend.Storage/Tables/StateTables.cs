using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Storage.Rows;

namespace Ovend.Storage.Tables;

/// <summary>Reads the plant's state, on any connection.</summary>
internal sealed class StateTables(SqliteConnection database) : IPlantHistory
{
    public const string IsUnfinished = "state NOT IN ('completed', 'cancelled')";
    public const string IsLive = "state IN ('commanded', 'running')";

    public static readonly string LatestArrivals =
        $"SELECT * FROM main.jobs INDEXED BY jobs_by_arrival ORDER BY received_at DESC LIMIT {ArrivalLog.Length}";

    /// <summary>All that is under way. Its cost does not grow with the history.</summary>
    public StoredPlant Load() => new()
    {
        Jobs = [.. database.Query<JobRow>($"SELECT * FROM main.jobs INDEXED BY jobs_unfinished WHERE {IsUnfinished}")
            .Select(row => row.ToRecord()).Where(job => job.IsUnderWay)],
        Batches = [.. database.Query<BatchRow>($"SELECT * FROM main.batches INDEXED BY batches_live WHERE {IsLive}")
            .Select(row => row.ToRecord())],
        Ovens = [.. database.Query<OvenRow>("SELECT * FROM ovens").Select(row => row.ToRecord())],
        Stocks = [.. database.Query<StockRow>("SELECT * FROM stocks").Select(row => row.ToRecord())],
        Alarms = [.. database.Query<AlarmRow>("SELECT * FROM alarms").Select(row => row.ToRecord())],
        StatusDates = database.Query<(string, long)>("SELECT oven, at FROM status_dates").ToDictionary(),
        LastChangeAt = database.ExecuteScalar<long?>("SELECT at FROM journal ORDER BY id DESC LIMIT 1") ?? 0,
        LastBatchNumber = LastWritten.Found(database).BatchNumber,
        LastPlanId = database.ExecuteScalar<long>("SELECT coalesce(max(id), 0) FROM plans"),
    };

    /// <summary>The jobs that were accepted last, oldest first.</summary>
    public List<JobRecord> RecentArrivals() =>
        [.. database.Query<JobRow>(LatestArrivals).Where(row => row.Parts == 0).Reverse().Select(row => row.ToRecord())];

    public JobRecord? FindJob(string id) => Find("jobs", JournalRow.Job, id, StoredJson.Types.JobRow)?.ToRecord();

    public BatchRecord? FindBatch(string id) => Find("batches", JournalRow.Batch, id, StoredJson.Types.BatchRow)?.ToRecord();

    public bool HasContent(string jobId, string contentKey) => database.ExecuteScalar<bool>(
        "SELECT count(*) FROM job_contents WHERE job_id = @jobId AND content_key = @contentKey", new { jobId, contentKey });

    public bool HasRequest(string key) => database.ExecuteScalar<bool>("SELECT count(*) FROM requests WHERE key = @key", new { key });

    public TRow? Find<TRow>(string table, string kind, string id, JsonTypeInfo<TRow> type)
        where TRow : class =>
        database.QuerySingleOrDefault<TRow>($"SELECT * FROM {table} WHERE id = @id", new { id })
        ?? (database.ExecuteScalar<string>("SELECT record FROM archived WHERE kind = @kind AND id = @id", new { kind, id }) is { } record
            ? JsonSerializer.Deserialize(record, type)
            : null);
}

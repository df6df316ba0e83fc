using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Plant.LookAhead;
using Ovend.Plant.State;
using Ovend.Storage.Rows;

namespace Ovend.Storage;

/// <summary>Reads the floor's state, on any connection.</summary>
internal sealed class StateTables(SqliteConnection database) : IFloorHistory
{
    /// <summary>All that is unfinished. Its cost does not grow with the history.</summary>
    public StoredFloor Load() => new()
    {
        Jobs = [.. database.Query<JobRow>("SELECT * FROM jobs INDEXED BY jobs_unfinished WHERE state NOT IN ('completed', 'cancelled')").Select(row => row.ToRecord())],
        Batches = [.. database.Query<BatchRow>("SELECT * FROM batches INDEXED BY batches_live WHERE state IN ('commanded', 'running')").Select(row => row.ToRecord())],
        Ovens = [.. database.Query<OvenRow>("SELECT * FROM ovens").Select(row => row.ToRecord())],
        Alarms = [.. database.Query<AlarmRow>("SELECT * FROM alarms").Select(row => row.ToRecord())],
        StatusDates = database.Query<(string, long)>("SELECT oven, at FROM status_dates").ToDictionary(),
        LastBatchNumber = database.ExecuteScalar<long>("SELECT coalesce(max(number), 0) FROM batches"),
        LastPlanId = database.ExecuteScalar<long>("SELECT coalesce(max(id), 0) FROM plans"),
    };

    /// <summary>The jobs that were accepted last, oldest first.</summary>
    public List<JobRecord> RecentArrivals() =>
    [
        .. database.Query<JobRow>($"SELECT * FROM jobs INDEXED BY jobs_by_arrival ORDER BY received_at DESC LIMIT {ArrivalLog.Length}")
            .Reverse()
            .Select(row => row.ToRecord()),
    ];

    public JobRecord? FindJob(string id) => database.QuerySingleOrDefault<JobRow>("SELECT * FROM jobs WHERE id = @id", new { id })?.ToRecord();

    public BatchRecord? FindBatch(string id) =>
        database.QuerySingleOrDefault<BatchRow>("SELECT * FROM batches WHERE id = @id", new { id })?.ToRecord();

    public bool HasContent(string jobId, string contentKey) => database.ExecuteScalar<bool>(
        "SELECT count(*) FROM job_contents WHERE job_id = @jobId AND content_key = @contentKey", new { jobId, contentKey });

    public bool HasRequest(string key) => database.ExecuteScalar<bool>("SELECT count(*) FROM requests WHERE key = @key", new { key });
}

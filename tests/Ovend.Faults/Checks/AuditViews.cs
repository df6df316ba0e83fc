using Microsoft.Data.Sqlite;

namespace Ovend.Faults.Checks;

internal sealed record JobView(string Id, string State, string? BatchId, string? HoldCause, int Revision, long CreditedMs);

internal sealed record BatchView(string Id, string Oven, string State);

internal sealed record OvenView(string State, long Since, bool HasStray);

/// <summary>What the daemon has committed, as anyone can read it.</summary>
internal interface IAuditViews : IDisposable
{
    /// <summary>A split lot is there by its parts alone.</summary>
    List<JobView> Jobs();

    List<BatchView> LiveBatches();

    List<(string Batch, string Job)> JobsOfLiveBatches();

    string OvenOf(string batchId);

    /// <summary>By the daemon's clock, as <c>ovend status</c> gives it. No view has it, so it is read from a table.</summary>
    long ExpectedEnd(string batchId);

    /// <summary>As the page shows it, and from a table too. Null before the first start.</summary>
    OvenView? Oven(string id);
}

/// <summary>The public views, through a connection of its own, which sees only what is committed.</summary>
internal sealed class AuditViews : IAuditViews
{
    private const string Live = "state IN ('commanded', 'running')";

    private readonly SqliteConnection database;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    public AuditViews(string path)
    {
        database = new(new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly, Pooling = false }.ToString());
        database.Open();
    }

    public List<JobView> Jobs() =>
        Query("SELECT id, state, batch_id, hold_cause, revision, credited_seconds FROM audit_jobs WHERE parts IS NULL", row => new JobView(
            row.GetString(0), row.GetString(1), row[2] as string, row[3] as string, row.GetInt32(4), (long)(1000 * row.GetDouble(5))));

    public List<BatchView> LiveBatches() =>
        Query($"SELECT id, oven, state FROM audit_batches WHERE {Live}", row => new BatchView(
            row.GetString(0), row.GetString(1), row.GetString(2)));

    public List<(string Batch, string Job)> JobsOfLiveBatches() => Query(
        $"SELECT id, job_id FROM audit_batches JOIN audit_batch_jobs ON batch_id = id WHERE {Live} AND NOT left_out AND NOT taken_out",
        row => (row.GetString(0), row.GetString(1)));

    public string OvenOf(string batchId) => Query($"SELECT oven FROM audit_batches WHERE id = '{batchId}'", row => row.GetString(0))[0];

    public long ExpectedEnd(string batchId) =>
        Query("SELECT id, ends_at FROM batches", row => (Id: row.GetString(0), At: row.GetInt64(1))).Find(row => row.Id == batchId).At;

    public OvenView? Oven(string id) => Query(
        $"SELECT state, since, stray_batch_id NOT NULL FROM ovens WHERE id = '{id}'",
        row => new OvenView(row.GetString(0), row.GetInt64(1), row.GetBoolean(2))).FirstOrDefault();

    public void Dispose() => database.Dispose();

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read)
    {
        if (!prepared.TryGetValue(sql, out var command))
        {
            command = prepared[sql] = new(sql, database);
        }

        using var rows = command.ExecuteReader();
        var found = new List<T>();
        while (rows.Read())
        {
            found.Add(read(rows));
        }

        return found;
    }
}

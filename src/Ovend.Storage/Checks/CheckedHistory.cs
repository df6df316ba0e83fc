using System.Data;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Formats.Errors;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Storage.Checks;

/// <summary>
/// What the daemon looks up while it runs. These rows are too many to check at a start, and can be edited after it, so each is checked
/// when it is about to decide something. One that was altered throws a <see cref="FailureException"/>.
/// </summary>
internal sealed class CheckedHistory(SqliteConnection database, StateTables state, LiveEntries entries) : IPlantHistory
{
    public JobRecord? FindJob(string id) => Find("jobs", JournalRow.Job, id, StoredJson.Types.JobRow)?.ToRecord();

    public BatchRecord? FindBatch(string id) => Find("batches", JournalRow.Batch, id, StoredJson.Types.BatchRow)?.ToRecord();

    public bool HasContent(string jobId, string contentKey) => Copies.Has(
        database, "job_contents", "job_id = @jobId AND content_key = @contentKey", new { jobId, contentKey }, $"{jobId} {contentKey}");

    public bool HasRequest(string key) => Copies.Has(database, "requests", "key = @key", new { key }, key);

    private TRow? Find<TRow>(string table, string kind, string id, JsonTypeInfo<TRow> type)
        where TRow : class
    {
        try
        {
            var stored = state.Find(table, kind, id, type);
            if (entries.IsUnwritten(kind, id))
            {
                return stored;
            }

            // One statement, as 'ovend archive' may be moving the row at this moment.
            var (entry, record) = database.QueryFirstOrDefault<(long?, string?)>(
                """
                SELECT id, record FROM journal WHERE subject = @id AND kind = @kind
                UNION ALL SELECT NULL, record FROM archived_copy WHERE kind = @kind AND id = @id
                ORDER BY 1 DESC LIMIT 1
                """,
                new { kind, id });
            var written = record is null ? null : JsonSerializer.Deserialize(record, type);
            return Difference.Between(kind, id, entry, written, stored, type) is { } difference
                ? throw difference.Refusal(database.DataSource)
                : stored;
        }
        catch (Exception fault) when (fault is DataException or JsonException)
        {
            throw Difference.Unreadable(kind, id, fault).Refusal(database.DataSource);
        }
    }
}

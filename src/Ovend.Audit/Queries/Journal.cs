using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Records;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Queries;

/// <summary>Jobs, batches, ovens and alarms as they were just after some entry of the journal.</summary>
internal sealed class Journal(SqliteConnection database)
{
    public const long Latest = long.MaxValue;

    public static T Parse<T>(string record, JsonTypeInfo<T> type) => JsonSerializer.Deserialize(record, type)!;

    /// <summary>The last entry up to that instant; 0 if there is none.</summary>
    public long EntryAt(long at) =>
        database.ExecuteScalar<long>("SELECT id FROM journal WHERE at <= @at ORDER BY at DESC, id DESC LIMIT 1", new { at });

    public List<JobRecord> Jobs(IEnumerable<string> ids, long entry) =>
        [.. Records(JournalRow.Job, ids, entry).Select(record => Parse(record, StoredJson.Types.JobRow).ToRecord())];

    public List<BatchRecord> Batches(IEnumerable<string> ids, long entry) =>
        [.. Records(JournalRow.Batch, ids, entry).Select(record => Parse(record, StoredJson.Types.BatchRow).ToRecord())];

    public List<OvenRecord> Ovens(long entry) => Ovens(database.Query<string>("SELECT id FROM ovens ORDER BY id"), entry);

    public List<OvenRecord> Ovens(IEnumerable<string> ids, long entry) =>
        [.. Records(JournalRow.Oven, ids, entry).Select(record => Parse(record, StoredJson.Types.OvenRow).ToRecord())];

    public List<StockRecord> Stocks(long entry) =>
    [
        .. Records(JournalRow.Stock, database.Query<string>("SELECT id FROM stocks"), entry)
            .Select(record => Parse(record, StoredJson.Types.StockRow).ToRecord()),
    ];

    /// <summary>Those that stood at <paramref name="at"/>, of which <paramref name="entry"/> is the last entry.</summary>
    public List<Alarm> Alarms(long entry, long at) =>
    [
        .. database.Query<string>(
                """
                SELECT record FROM main.journal INDEXED BY journal_alarm_ends
                WHERE kind = 'alarm' AND cause <> 'raised' AND id > @entry AND json_extract(record, '$.since') <= @at
                """,
                new { entry, at })
            .Select(record => Parse(record, StoredJson.Types.AlarmRow))
            .Concat(database.Query<AlarmRow>("SELECT * FROM alarms WHERE since <= @at", new { at }))
            .Select(row => row.ToRecord())
            .DistinctBy(alarm => (alarm.Code, alarm.Subject)),
    ];

    /// <summary>Every entry about one thing, in order.</summary>
    public List<JournalRow> About(string kind, string subject, long after = 0, long upTo = Latest) =>
    [
        .. database.Query<JournalRow>(
            "SELECT * FROM journal WHERE subject = @subject AND kind = @kind AND id > @after AND id <= @upTo ORDER BY id",
            new { kind, subject, after, upTo }),
    ];

    private IEnumerable<string> Records(string kind, IEnumerable<string> ids, long entry) => database.Query<string?>(
        """
        SELECT coalesce(
            (SELECT record FROM journal WHERE subject = wanted.value AND kind = @kind AND journal.id <= @entry ORDER BY journal.id DESC),
            (SELECT record FROM archived WHERE kind = @kind AND archived.id = wanted.value))
        FROM json_each(@ids) AS wanted
        """,
        new { kind, entry, ids = StoredJson.WriteIds([.. ids]) }).OfType<string>();
}

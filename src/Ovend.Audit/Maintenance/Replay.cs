using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Maintenance;

/// <summary>The state that the journal alone leads to. A member that an entry lacks has its default.</summary>
internal sealed class Replay
{
    /// <param name="condition">For the entries to apply.</param>
    public Replay(SqliteConnection database, string condition = "true")
    {
        var journal = database.Query<JournalRow>(
            $"""
            SELECT id, CAST(kind AS TEXT) AS kind, CAST(subject AS TEXT) AS subject, CAST(cause AS TEXT) AS cause,
                CAST(record AS TEXT) AS record
            FROM journal WHERE {condition} ORDER BY id
            """,
            buffered: false);
        foreach (var entry in journal)
        {
            Entries++;
            try
            {
                Apply(entry);
            }
            catch (JsonException)
            {
                Unreadable.Add(new(entry.Kind, entry.Subject, entry.Id, null, "an entry that cannot be read", Difference.Row));
            }
        }
    }

    public long Entries { get; }

    public List<Difference> Unreadable { get; } = [];

    public Dictionary<string, (long Entry, JobRow Row)> Jobs { get; } = [];

    public Dictionary<string, (long Entry, BatchRow Row)> Batches { get; } = [];

    public Dictionary<string, (long Entry, OvenRow Row)> Ovens { get; } = [];

    public Dictionary<string, (long Entry, StockRow Row)> Stocks { get; } = [];

    public Dictionary<string, (long Entry, AlarmRow Row)> Alarms { get; } = [];

    /// <summary>Makes this the state of a database.</summary>
    public void WriteTo(SqliteConnection database)
    {
        database.Execute(
            "DELETE FROM jobs; DELETE FROM batches; DELETE FROM batch_jobs; DELETE FROM ovens; DELETE FROM stocks; DELETE FROM alarms");
        database.Execute(Sql.Insert<JobRow>("jobs"), Jobs.Values.Select(last => last.Row));
        database.Execute(Sql.Insert<BatchRow>("batches"), Batches.Values.Select(last => last.Row));
        database.Execute(Sql.Insert<OvenRow>("ovens"), Ovens.Values.Select(last => last.Row));
        database.Execute(Sql.Insert<StockRow>("stocks"), Stocks.Values.Select(last => last.Row));
        database.Execute(Sql.Insert<AlarmRow>("alarms"), Alarms.Values.Select(last => last.Row));
        database.Execute("INSERT INTO batch_jobs SELECT batches.id, value FROM batches, json_each(jobs)");
    }

    private static T Parse<T>(JournalRow entry, JsonTypeInfo<T> type) =>
        JsonSerializer.Deserialize(entry.Record, type) ?? throw new JsonException();

    private void Apply(JournalRow entry)
    {
        switch (entry.Kind)
        {
            case JournalRow.Job:
                Jobs[entry.Subject] = (entry.Id, Parse(entry, StoredJson.Types.JobRow));
                break;
            case JournalRow.Batch:
                var batch = Parse(entry, StoredJson.Types.BatchRow);
                if (StoredJson.ReadIds(batch.Jobs ?? "") is null)
                {
                    throw new JsonException();
                }

                Batches[entry.Subject] = (entry.Id, batch);
                break;
            case JournalRow.Oven:
                Ovens[entry.Subject] = (entry.Id, Parse(entry, StoredJson.Types.OvenRow));
                break;
            case JournalRow.Stock:
                Stocks[entry.Subject] = (entry.Id, Parse(entry, StoredJson.Types.StockRow));
                break;
            case JournalRow.Alarm when entry.Cause == "raised":
                var alarm = Parse(entry, StoredJson.Types.AlarmRow);
                Alarms[LiveEntries.KeyOf(alarm)] = (entry.Id, alarm);
                break;
            case JournalRow.Alarm:
                Alarms.Remove(LiveEntries.KeyOf(Parse(entry, StoredJson.Types.AlarmRow)));
                break;
            default:
                throw new JsonException();
        }
    }
}

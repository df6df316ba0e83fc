using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Upkeep;

/// <param name="FirstDifference">The one whose entry comes first in the journal; null if the two agree.</param>
internal sealed record ReplayResult(bool Equal, long Entries, int Jobs, int Batches, int Differences, Difference? FirstDifference);

/// <param name="Entry">The last entry about the subject, if there is one.</param>
/// <param name="Field">Null if the whole row is missing on one side.</param>
internal sealed record Difference(string Kind, string Subject, long? Entry, string? Field, string? Journal, string? Stored)
{
    public string Message => $"{Kind} {Subject}{(Field is null ? "" : $", {Field}")}: the journal has {Journal ?? "nothing"}"
        + $"{(Entry is null ? "" : $" (entry {Entry})")}, and the stored state has {Stored ?? "nothing"}.";
}

/// <summary>The state that the journal alone leads to.</summary>
internal sealed class Replay
{
    private readonly List<Difference> differences = [];
    private readonly long entries;
    private readonly long lastEntry;

    /// <param name="upTo">The last entry to apply.</param>
    public Replay(SqliteConnection database, long upTo = Journal.Latest)
    {
        var journal = database.Query<JournalRow>("SELECT * FROM journal WHERE id <= @upTo ORDER BY id", new { upTo }, buffered: false);
        foreach (var entry in journal)
        {
            (entries, lastEntry) = (entries + 1, entry.Id);
            try
            {
                Apply(entry);
            }
            catch (JsonException)
            {
                differences.Add(new(entry.Kind, entry.Subject, entry.Id, null, "an entry that cannot be read", "a row"));
            }
        }
    }

    public Dictionary<string, (long Entry, JobRow Row)> Jobs { get; } = [];

    public Dictionary<string, (long Entry, BatchRow Row)> Batches { get; } = [];

    public Dictionary<string, (long Entry, OvenRow Row)> Ovens { get; } = [];

    public Dictionary<string, (long Entry, AlarmRow Row)> Alarms { get; } = [];

    /// <summary>Rebuilds the state, and holds it against the stored one. The connection must be in a transaction.</summary>
    public static ReplayResult Verify(SqliteConnection database)
    {
        var replay = new Replay(database);
        replay.Compare(database, JournalRow.Job, "jobs", replay.Jobs, row => row.Id, StoredJson.Types.JobRow);
        replay.Compare(database, JournalRow.Batch, "batches", replay.Batches, row => row.Id, StoredJson.Types.BatchRow);
        replay.Compare(database, JournalRow.Oven, "ovens", replay.Ovens, row => row.Id, StoredJson.Types.OvenRow);
        replay.Compare(database, JournalRow.Alarm, "alarms", replay.Alarms, KeyOf, StoredJson.Types.AlarmRow);
        replay.CompareMembers(database);
        replay.CountEntries(database);
        var first = replay.differences.MinBy(difference => difference.Entry ?? long.MaxValue);
        return new(first is null, replay.entries, replay.Jobs.Count, replay.Batches.Count, replay.differences.Count, first);
    }

    private static string KeyOf(AlarmRow alarm) => $"{alarm.Code} on {alarm.Subject}";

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
                Batches[entry.Subject] = (entry.Id, Parse(entry, StoredJson.Types.BatchRow));
                break;
            case JournalRow.Oven:
                Ovens[entry.Subject] = (entry.Id, Parse(entry, StoredJson.Types.OvenRow));
                break;
            case JournalRow.Alarm when entry.Cause == "raised":
                var alarm = Parse(entry, StoredJson.Types.AlarmRow);
                Alarms[KeyOf(alarm)] = (entry.Id, alarm);
                break;
            case JournalRow.Alarm:
                Alarms.Remove(KeyOf(Parse(entry, StoredJson.Types.AlarmRow)));
                break;
            default:
                throw new JsonException();
        }
    }

    private void Compare<T>(
        SqliteConnection database, string kind, string table, Dictionary<string, (long Entry, T Row)> rebuilt, Func<T, string> keyOf,
        JsonTypeInfo<T> type)
        where T : IEquatable<T>
    {
        var unmatched = rebuilt.Keys.ToHashSet();
        foreach (var stored in StoredRows<T>(database, kind, table))
        {
            var key = keyOf(stored);
            unmatched.Remove(key);
            if (!rebuilt.TryGetValue(key, out var last))
            {
                differences.Add(new(kind, key, null, null, null, "a row"));
            }
            else if (!last.Row.Equals(stored))
            {
                var (one, other) =
                    (JsonSerializer.SerializeToNode(last.Row, type)!.AsObject(), JsonSerializer.SerializeToNode(stored, type)!.AsObject());
                var field = one.Concat(other).Select(pair => pair.Key).First(name => !JsonNode.DeepEquals(one[name], other[name]));
                differences.Add(new(kind, key, last.Entry, field, one[field]?.ToString(), other[field]?.ToString()));
            }
        }

        differences.AddRange(unmatched.Select(key => new Difference(kind, key, rebuilt[key].Entry, null, "a row", null)));
    }

    /// <summary>SQLite lets an edit put text where a number belongs. That is a difference too.</summary>
    private List<T> StoredRows<T>(SqliteConnection database, string kind, string table)
    {
        var rows = new List<T>();
        using var reader = database.ExecuteReader($"SELECT * FROM {table}");
        while (reader.Read())
        {
            try
            {
                rows.Add(reader.GetRowParser<T>()(reader));
            }
            catch (System.Data.DataException fault)
            {
                differences.Add(new(kind, $"{reader.GetValue(0)}", 0, null, "a valid row", $"one that cannot be read: {fault.Message}"));
            }
        }

        return rows;
    }

    private void CompareMembers(SqliteConnection database)
    {
        var stored = database.Query<(string Batch, string Job)>("SELECT batch_id, job_id FROM batch_jobs")
            .ToLookup(row => row.Batch, row => row.Job);
        foreach (var id in Batches.Keys.Union(stored.Select(members => members.Key)))
        {
            var isKnown = Batches.TryGetValue(id, out var batch);
            var jobs = isKnown ? StoredJson.ReadIds(batch.Row.Jobs) : [];
            if (!jobs.ToHashSet().SetEquals(stored[id]))
            {
                differences.Add(new(JournalRow.Batch, id, isKnown ? batch.Entry : null, "its jobs", Listed(jobs), Listed(stored[id])));
            }
        }

        static string? Listed(IEnumerable<string> ids) =>
            string.Join(", ", ids.Order(StringComparer.Ordinal)) is not "" and var list ? list : null;
    }

    /// <summary>Entries are numbered without gaps, so one that was deleted shows even if a later one has replaced its row.</summary>
    private void CountEntries(SqliteConnection database)
    {
        var (moved, lastMoved) = database.QuerySingle<(long, long)>(
            "SELECT coalesce(sum(moved_entries), 0), coalesce(max(last_journal_id), 0) FROM archives");
        var expected = Math.Max(lastEntry, lastMoved) - moved;
        if (expected != entries)
        {
            differences.Add(new("journal", "entries", null, null, $"{entries}", $"numbered {expected}"));
        }
    }
}

using System.Data;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;
using Ovend.Storage.Files;
using Ovend.Storage.Tables;

namespace Ovend.Storage.Checks;

/// <summary>The tables that decide something and are no part of the journal. Each is held against a second copy, TABLE_copy.</summary>
internal static class Copies
{
    public const string UnsentMessage = "unsent message";

    private const int FirstFormat = 2;
    private const string OutboxRows = "SELECT message_id, is_urgent, at, topic, payload FROM outbox LEFT JOIN messages ON id = message_id";

    /// <summary>Each with what one of its rows is called, and how many columns its key has.</summary>
    private static readonly (string Table, string Kind, int KeyLength)[] All =
    [
        ("job_contents", "job version", 2),
        ("requests", "request", 1),
        ("sessions", "broker session", 1),
        ("status_dates", "status date", 1),
        ("outbox", UnsentMessage, 1),
        ("archives", "archive", 1),
        ("archived", "archived", 2),
    ];

    /// <summary>False for a file from before they were kept, and for an archive, which decides nothing.</summary>
    public static bool AreKept(SqliteConnection database) =>
        database.ExecuteScalar<int>("PRAGMA user_version") >= FirstFormat && !Database.IsArchive(database);

    /// <summary>Copies the rows that were just written.</summary>
    public static void Extend(SqliteConnection database, string table, string condition, object values) =>
        database.Execute($"REPLACE INTO {table}_copy {RowsOf(table)} WHERE {condition}", values);

    /// <summary>Whether the table has a row with this key.</summary>
    /// <exception cref="FailureException">Its copy says otherwise.</exception>
    public static bool Has(SqliteConnection database, string table, string condition, object values, string subject)
    {
        var (stored, copied) = database.QuerySingle<(bool, bool)>(
            $"SELECT EXISTS (SELECT 1 FROM {table} WHERE {condition}), EXISTS (SELECT 1 FROM {table}_copy WHERE {condition})", values);
        return stored == copied
            ? stored
            : throw Differing(table, subject, null, copied ? Difference.Row : null, stored ? Difference.Row : null)
                .Refusal(database.DataSource);
    }

    public static IEnumerable<Difference> Compare(SqliteConnection database)
    {
        foreach (var (table, _, keyLength) in All)
        {
            var (rows, copy) = (RowsOf(table), $"SELECT * FROM {table}_copy");
            var (lost, added) = (Except(database, copy, rows, keyLength), Except(database, rows, copy, keyLength));
            foreach (var key in lost.Keys.Union(added.Keys))
            {
                var (copied, stored) = (lost.GetValueOrDefault(key), added.GetValueOrDefault(key));
                var field = stored is null ? null : copied?.Keys.First(column => !Equals(copied[column], stored[column]));
                string? Show(IDictionary<string, object?>? row) =>
                    row is null ? null : field is null ? Difference.Row : row[field]?.ToString();
                yield return Differing(table, key, field, Show(copied), Show(stored));
            }
        }
    }

    /// <summary>Makes each table what its copy is.</summary>
    public static void PutBack(SqliteConnection database)
    {
        foreach (var (table, _, _) in All)
        {
            var columns = table == "outbox" ? "message_id, is_urgent" : "*";
            database.Execute($"DELETE FROM {table}; INSERT INTO {table} SELECT {columns} FROM {table}_copy");
        }

        database.Execute("REPLACE INTO messages SELECT message_id, at, 'out', topic, payload, NULL, NULL FROM outbox_copy");
    }

    public static Difference Differing(string kindOrTable, string subject, string? field, string? copied, string? stored) =>
        new(Array.Find(All, one => one.Table == kindOrTable).Kind ?? kindOrTable, subject, null, field, copied, stored)
        {
            Source = "the second copy",
        };

    private static string RowsOf(string table) => table == "outbox" ? OutboxRows : $"SELECT * FROM {table}";

    /// <summary>In the order of the key, SQLite walks the two side by side and sorts nothing.</summary>
    private static Dictionary<string, IDictionary<string, object?>> Except(
        SqliteConnection database, string one, string other, int keyLength) =>
        database.Query($"{one} EXCEPT {other} ORDER BY {string.Join(", ", Enumerable.Range(1, keyLength))}")
            .Cast<IDictionary<string, object?>>()
            .GroupBy(row => string.Join(' ', row.Values.Take(keyLength)))
            .ToDictionary(rows => rows.Key, rows => rows.First());

    /// <summary>Holds the end of each numbered table against the note of it.</summary>
    public static IEnumerable<Difference> CompareEnds(SqliteConnection database)
    {
        var (noted, found) = (LastWritten.Noted(database), LastWritten.Found(database));
        (string Kind, long Noted, long Found)[] ends =
        [
            ("journal", noted.JournalId, found.JournalId),
            ("message", noted.MessageId, found.MessageId),
            ("batch", noted.BatchNumber, found.BatchNumber),
            ("plan", noted.PlanId, found.PlanId),
        ];
        foreach (var end in ends.Where(end => end.Noted != end.Found))
        {
            yield return Differing(end.Kind, "numbers", "the last", $"{end.Noted}", $"{end.Found}");
        }

        if (noted.PlanId == found.PlanId && noted.PlanDigest is { } digest && digest != StoredDigest(database, noted.PlanId))
        {
            yield return Differing("plan", $"{noted.PlanId}", "its batches", "the checksum of one plan", "another");
        }
    }

    private static long? StoredDigest(SqliteConnection database, long planId)
    {
        try
        {
            return LastWritten.DigestOf(new PlanTables(database).BatchesOf(planId));
        }
        catch (Exception fault) when (fault is DataException or SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_ERROR })
        {
            return null;
        }
    }
}

using System.Security.Cryptography;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Ovend.Storage.Sealing;

/// <summary>Writes the table <c>seals</c>: one hash chain through every journal entry and message. No link is ever removed.</summary>
internal sealed class SealChain(SqliteConnection database)
{
    public const string Journal = "journal";
    public const string Messages = "messages";
    public const string SealedLater = "sealed_later";
    public const int FirstFormat = 4;

    private byte[] last = SealBefore(database, long.MaxValue);

    public static IReadOnlyList<string> Tables { get; } = [Journal, Messages, SealedLater];

    public static bool IsKept(SqliteConnection database) => database.ExecuteScalar<int>("PRAGMA user_version") >= FirstFormat;

    public static byte[] Next(byte[] previous, byte[] digest) => SHA256.HashData([.. previous, .. digest]);

    /// <summary>Empty before the first link.</summary>
    public static byte[] SealBefore(SqliteConnection database, long link) =>
        database.ExecuteScalar<byte[]>("SELECT CAST(seal AS BLOB) FROM seals WHERE link < @link ORDER BY link DESC", new { link }) ?? [];

    /// <summary>That of the last entry, even if it has moved to an archive. Null if there is none.</summary>
    public static EntrySeal? Latest(SqliteConnection database) => Find(database, "true ORDER BY link DESC", null);

    /// <summary>Null if the entry is not in this file, or is not sealed.</summary>
    public static EntrySeal? Of(SqliteConnection database, long entry) =>
        Find(database, "id = @entry AND moved_digest IS NULL", new { entry });

    /// <summary>Seals a history that was written without seals. The note of that is the first link, so it is sealed too.</summary>
    public static void SealOlderHistory(SqliteConnection database, long now)
    {
        if (database.Execute("INSERT INTO sealed_later SELECT 1, @now, id FROM journal ORDER BY id DESC LIMIT 1", new { now }) > 0)
        {
            new SealChain(database).Append([(SealedLater, 1)]);
        }

        new SealChain(database).Append(AsWritten(database));
    }

    /// <summary>Keeps the digests of rows that are about to leave a file, so that its chain can still be followed.</summary>
    /// <param name="rows">The file that has those rows.</param>
    public static void NoteMoved(SqliteConnection database, string table, IEnumerable<long> ids, SqliteConnection rows)
    {
        using var digests = new RowDigests(rows);
        database.Execute(
            "UPDATE seals SET moved_digest = @digest WHERE source = @table AND id = @id AND moved_digest IS NULL",
            ids.Select(id => new { table, id, digest = digests.Of(table, id) }));
    }

    /// <summary>Seals rows as the file has them. One that it lacks gets a link that no row can ever match.</summary>
    public void Append(IEnumerable<(string Table, long Id)> rows)
    {
        using var digests = new RowDigests(database);
        database.Execute(
            "INSERT INTO seals (source, id, seal) VALUES (@Table, @Id, @seal)",
            rows.Select(row => new { row.Table, row.Id, seal = last = Next(last, digests.Of(row.Table, row.Id) ?? []) }));
    }

    private static EntrySeal? Find(SqliteConnection database, string condition, object? values) =>
        database.Query<(long Entry, string Seal, long? At)>(
                $"""
                SELECT CAST(id AS INTEGER), lower(hex(seal)), (SELECT CAST(at AS INTEGER) FROM sealed_later WHERE last_entry >= seals.id)
                FROM seals WHERE source = '{Journal}' AND {condition} LIMIT 1
                """,
                values)
            .Select(row => new EntrySeal(row.Entry, row.Seal, row.At)).FirstOrDefault();

    /// <summary>Each table in the order of its ids, and a message ahead of the entries of its instant.</summary>
    private static IEnumerable<(string Table, long Id)> AsWritten(SqliteConnection database)
    {
        IEnumerable<(long Id, long At)> Rows(string table) =>
            database.Query<(long, long)>($"SELECT id, CAST(at AS INTEGER) FROM {table} ORDER BY id", buffered: false);

        using var entries = Rows(Journal).GetEnumerator();
        var hasEntry = entries.MoveNext();
        foreach (var message in Rows(Messages))
        {
            for (; hasEntry && entries.Current.At < message.At; hasEntry = entries.MoveNext())
            {
                yield return (Journal, entries.Current.Id);
            }

            yield return (Messages, message.Id);
        }

        for (; hasEntry; hasEntry = entries.MoveNext())
        {
            yield return (Journal, entries.Current.Id);
        }
    }
}

using System.Data;
using System.Numerics;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Model;

namespace Ovend.Storage.Tables;

/// <summary>Where each numbered table ends. New numbers go on from there, so they would recur if the last rows were deleted.</summary>
internal sealed record LastWritten
{
    public long JournalId { get; set; }
    public long MessageId { get; set; }
    public long BatchNumber { get; set; }
    public long PlanId { get; set; }

    /// <summary>Of that plan's batches, which the next search starts from. Null if it is not known.</summary>
    public long? PlanDigest { get; set; }

    /// <summary>How many entries the journal lacked when the file was last rebuilt. They no longer stop a start.</summary>
    public long LostEntries { get; set; }

    /// <summary>All zeros if the row is gone or cannot be read, which differs from any file that has been used.</summary>
    public static LastWritten Noted(SqliteConnection database)
    {
        try
        {
            return database.QueryFirstOrDefault<LastWritten>("SELECT * FROM last_written") ?? new();
        }
        catch (DataException)
        {
            return new();
        }
    }

    /// <summary>As the tables themselves have it, counting the rows that have gone to an archive.</summary>
    public static LastWritten Found(SqliteConnection database) => database.QuerySingle<LastWritten>(
        """
        SELECT max(coalesce(max(last_journal_id), 0), (SELECT coalesce(max(id), 0) FROM journal)) AS journal_id,
            max(coalesce(max(last_message_id), 0), (SELECT coalesce(max(id), 0) FROM messages)) AS message_id,
            max(coalesce(max(last_batch_number), 0), (SELECT coalesce(max(number), 0) FROM batches)) AS batch_number,
            (SELECT coalesce(max(id), 0) FROM plans) AS plan_id
        FROM archives
        """);

    /// <summary>The same for any order of the batches and their jobs.</summary>
    public static long DigestOf(IEnumerable<Batch> batches) => batches.Sum(batch =>
    {
        var place = BitOperations.Crc32C(BitOperations.Crc32C(Crc(0, batch.Oven), (ulong)batch.Start), (ulong)batch.End);
        return batch.Jobs.Sum(job => (long)Crc(place, job));
    });

    private static uint Crc(uint start, string text) => text.Aggregate(start, (crc, letter) => BitOperations.Crc32C(crc, (ushort)letter));
}

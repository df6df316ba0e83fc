using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Checks;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Audit.Maintenance;

/// <param name="Seal">That of the last entry about the lot, its parts or their batches; null if the file is unsealed.</param>
/// <param name="SealedLaterAt">When an upgrade sealed the first of those entries; null if each was sealed as it was written.</param>
/// <param name="FirstDifference">Null if all that the lot rests on is unchanged.</param>
internal sealed record LotSeal(EntrySeal? Seal, long? SealedLaterAt, Difference? FirstDifference)
{
    /// <summary>
    /// Checks all of the plant's history from the lot's arrival to its last entry, since a row that was changed or deleted no longer says
    /// whose it was. So the cost grows with the lot's time in the plant, and not with the years.
    /// </summary>
    /// <param name="jobIds">The lot, and its parts if it was split.</param>
    public static LotSeal Verify(SqliteConnection database, IReadOnlyList<string> jobIds)
    {
        var jobs = StoredJson.WriteIds([.. jobIds]);
        var entries = database.Query<long>(
            """
            WITH lot AS (SELECT value FROM json_each(@jobs)),
                own AS (SELECT id, record FROM journal WHERE kind = 'job' AND subject IN lot)
            SELECT id FROM own
            UNION SELECT id FROM journal WHERE kind = 'batch' AND subject IN (
                SELECT batch_id FROM batch_jobs WHERE job_id IN lot
                UNION SELECT json_extract(record, '$.batch_id') FROM own WHERE json_valid(record))
            ORDER BY id
            """,
            new { jobs }).AsList();
        if (entries is [])
        {
            return new(null, null, Verification.RowsOf(database, jobIds, entries).FirstOrDefault());
        }

        // From the entry before its arrival, in case its own first entry is the one that is gone.
        var before = database.Query<long>(
            """
            SELECT id FROM journal WHERE at < (SELECT min(received_at) FROM jobs WHERE id IN (SELECT value FROM json_each(@jobs)))
            ORDER BY at DESC, id DESC LIMIT 1
            """,
            new { jobs });
        return new(
            SealChain.Of(database, entries[^1]),
            SealChain.Of(database, entries[0])?.SealedLaterAt,
            SealCheck.Across(database, [.. before, .. entries]).FirstOrDefault()
                ?? Verification.RowsOf(database, jobIds, entries).FirstOrDefault());
    }
}

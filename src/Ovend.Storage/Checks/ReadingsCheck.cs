using System.Data;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Storage.Checks;

/// <summary>Holds the spans of readings against the digests that the journal has of them.</summary>
internal static class ReadingsCheck
{
    /// <param name="batches">Each as its last entry has it.</param>
    public static IEnumerable<Difference> Of(SqliteConnection database, Dictionary<string, (long Entry, BatchRow Row)> batches) => batches
        .Where(batch => !AreIntact(database, batch.Key, batch.Value.Row.ReadingsDigest) && !AreArchived(database, batch.Key))
        .Select(batch => Broken(batch.Key, batch.Value.Entry, $"are not as entry {batch.Value.Entry} has them"));

    /// <summary>Spans of a batch that was never commanded.</summary>
    public static IEnumerable<Difference> Orphans(SqliteConnection database, IEnumerable<string> batches) => database
        .Query<string>("SELECT DISTINCT CAST(batch_id AS TEXT) FROM spans EXCEPT SELECT id FROM archived WHERE kind = 'batch'")
        .Except(batches)
        .Select(id => Broken(id, null, "belong to no batch of the journal"));

    private static bool AreIntact(SqliteConnection database, string id, string? digest)
    {
        try
        {
            return new ReadingTables(database).Of(id, digest).IsIntact;
        }
        catch (DataException)
        {
            return false;
        }
    }

    /// <summary>A late message can bring a batch back from an archive, where its readings stay.</summary>
    private static bool AreArchived(SqliteConnection database, string id) => database.ExecuteScalar<bool>(
        """
        SELECT count(*) FROM archived JOIN archives ON archives.id = archive_id
        WHERE kind = 'batch' AND archived.id = @id
            AND last_journal_id < (SELECT min(journal.id) FROM journal WHERE subject = @id AND journal.kind = 'batch')
        """,
        new { id });

    private static Difference Broken(string id, long? entry, string fault) =>
        new("readings", id, entry, null, null, null) { BrokenSeal = $"The readings of batch {id} {fault}." };
}

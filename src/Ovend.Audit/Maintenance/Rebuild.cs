using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Sealing;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Maintenance;

/// <summary>Undoes edits: puts the rows back as the journal and the second copies have them. It mends no seal.</summary>
internal static class Rebuild
{
    /// <summary>The connection must be in a transaction.</summary>
    /// <returns>What had differed.</returns>
    /// <exception cref="FailureException">Rows differ from a journal that is itself damaged.</exception>
    public static List<Difference> Run(SqliteConnection database)
    {
        var others = Verification.OtherTables(database);
        Copies.PutBack(database);
        var replay = new Replay(database);
        var (damage, rows) = (Verification.JournalDamage(database, replay), Verification.Rows(database, replay));
        var broken = Verification.BrokenSeals(database, replay);
        var (noted, found) = (LastWritten.Noted(database), LastWritten.Found(database));

        // The entry that is gone may be the one that says that a lot was burnt.
        if (rows is [var first, ..]
            && (damage is not [] || found.JournalId < noted.JournalId || broken.Exists(seal => seal.Kind == SealCheck.Entry)))
        {
            throw new FailureException(
                $"{database.DataSource} cannot be rebuilt, as its journal lacks entries or has some that were changed. "
                + $"{Display.Printable(first.Message)} Undo the edit, or restore a backup from before it.");
        }

        // The note of the ends is the only sign of a tail that was cut off with its seals, and it is about to be replaced.
        (string Table, long Noted, long Found)[] ends =
            [(SealChain.Journal, noted.JournalId, found.JournalId), (SealChain.Messages, noted.MessageId, found.MessageId)];
        new SealChain(database).Append(ends.Where(end => end.Found < end.Noted).Select(end => (end.Table, end.Found + 1)));

        replay.WriteTo(database);
        LiveEntries.Reindex(database);
        database.Execute(
            $"DELETE FROM last_written; {Sql.Insert<LastWritten>("last_written")}",
            LastWritten.Found(database) with { LostEntries = Verification.MissingEntries(database) });
        return [.. broken.Take(1), .. damage, .. rows, .. others];
    }
}

using Dapper;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Formats.Errors;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Maintenance;

/// <summary>Moves finished history to a file. Nothing leaves the database until that file is whole, checked and on the disk.</summary>
internal static class Archive
{
    public static ArchiveResult Move(string databasePath, string path, long before, TimeProvider clock, TimeZoneInfo zone)
    {
        if (AuditDatabase.Read(databasePath, clock, zone, database => Database.IsArchive(database.Connection)))
        {
            throw new InputException($"{databasePath} is an archive itself; name the daemon's database");
        }

        // Now, so that a user who cannot write the database learns it before an archive is made, and so that reading takes locks.
        using var writer = Database.OpenBesideDaemon(databasePath);
        var (cutoff, finished) = AuditDatabase.Read(databasePath, clock, zone, database =>
        {
            var cutoff = FindCutoff(database, Math.Min(before, database.Now + 1));

            // The archive's state is rebuilt from the journal, which would hide an altered row for good.
            if (Verification.Run(database.Connection).FirstDifference is { } difference)
            {
                throw new FailureException($"The database was altered, so nothing was moved: {difference.Message}");
            }

            var state = new Replay(database.Connection, $"id <= {cutoff.Entry}");
            ArchiveFile.Write(path, database.Connection, cutoff, state, database.Now);
            return (cutoff, FindFinished(database, cutoff, state));
        });
        using var onlyWriter = TryLock(databasePath);
        var pruning = new Pruning(writer, cutoff, sharesFile: onlyWriter is null);
        return pruning.Run(Path.GetFullPath(path), finished, clock.GetUtcNow().ToUnixTimeMilliseconds());
    }

    private static Cutoff FindCutoff(AuditDatabase database, long until)
    {
        var connection = database.Connection;
        var entry = database.Journal.EntryAt(until - 1);
        if (entry == 0 || database.ArchiveOf(until) is not null)
        {
            throw new InputException($"--before: the database has no history before {database.Formatter.Time(until)}; give a later time");
        }

        // An earlier archive may have taken the last entries before this instant.
        var (lastEntry, lastMessage) = connection.QuerySingle<(long, long)>(
            "SELECT coalesce(max(last_journal_id), 0), coalesce(max(last_message_id), 0) FROM archives");
        var message =
            connection.ExecuteScalar<long>("SELECT id FROM messages WHERE at < @until ORDER BY at DESC, id DESC LIMIT 1", new { until });
        return new(until, Math.Max(entry, lastEntry), StoredPlan.At(database, until - 1)?.Row.Id ?? 0, Math.Max(message, lastMessage));
    }

    /// <summary>What was over at the cutoff and is needed by nothing that stays. The plan that stood then stays, with its jobs.</summary>
    private static FinishedRows FindFinished(AuditDatabase database, Cutoff cutoff, Replay state)
    {
        var planned = (StoredPlan.Find(database, cutoff.Plan)?.JobIds ?? []).ToHashSet();

        // A split lot and its parts go together or not at all.
        var jobs = state.Jobs.Values.Select(last => last.Row).GroupBy(job => job.Lot ?? job.Id)
            .Where(lot => lot.All(job => job.ToRecord().IsFinished && !planned.Contains(job.Id)))
            .SelectMany(lot => lot.Select(job => job.Id)).ToHashSet();
        var needed = state.Jobs.Keys.Except(jobs).ToHashSet();
        var strays = state.Ovens.Values.Select(last => last.Row.StrayBatchId).ToHashSet();
        var batches = state.Batches.Values.Select(last => last.Row.ToRecord())
            .Where(batch => !batch.IsLive && !batch.Jobs.Any(needed.Contains) && !strays.Contains(batch.Id));
        var standing = state.Ovens.Values.Select(last => last.Entry).Concat(state.Alarms.Values.Select(last => last.Entry));
        var entries = database.Connection.Query<long>(
            "SELECT id FROM journal WHERE id <= @Entry AND kind IN (@Oven, @Alarm) ORDER BY id",
            new { cutoff.Entry, JournalRow.Oven, JournalRow.Alarm });
        return new([.. jobs], [.. batches.Select(batch => batch.Id)], [.. entries.Except(standing)]);
    }

    private static DatabaseLock? TryLock(string databasePath)
    {
        try
        {
            return new(databasePath);
        }
        catch (FailureException)
        {
            return null;
        }
    }
}

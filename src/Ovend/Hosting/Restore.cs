using System.Globalization;
using Microsoft.Data.Sqlite;
using Ovend.Audit.Maintenance;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.State;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Storage;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;

namespace Ovend.Hosting;

/// <param name="Backup">What the backup took to be unfinished.</param>
/// <param name="MovedAsideTo">Null if there was no database to replace.</param>
/// <param name="Rebuilt">What a rebuild found to differ.</param>
internal sealed record RestoreResult(StoredPlant Backup, string? MovedAsideTo, IReadOnlyList<Difference> Rebuilt);

/// <summary>
/// Puts a backup in the database's place, with every oven paused. The backup still has as waiting whatever was burnt after it, and a
/// daemon started on a bare copy would command those lots again.
/// </summary>
internal static class Restore
{
    private static readonly string[] Parts = ["", "-wal", "-shm"];

    /// <param name="rebuilds">Whether rows that were altered are put back. Otherwise they make the backup unusable.</param>
    /// <exception cref="FailureException">The daemon is running, or the backup is unusable. Nothing was changed.</exception>
    public static RestoreResult Run(string backupPath, Settings settings, long now, bool rebuilds = false)
    {
        using var onlyWriter = new DatabaseLock(settings.DatabasePath);
        var path = DatabaseLock.RealPath(settings.DatabasePath);
        var copy = $"{path}.restoring";
        var opened = copy;
        Delete(copy);
        try
        {
            Database.Copy(backupPath, copy);
            var rebuilt = new List<Difference>();
            var database = Database.OpenToWrite(copy, database =>
            {
                opened = database.DataSource;
                rebuilt.AddRange(rebuilds ? Rebuild.Run(database) : []);
                Verification.BeforeStart(database);
            });
            var plant = Pause(database, backupPath, settings, now);
            var aside = MoveAside(path, now);
            File.Move(copy, path);
            return new(plant, aside, rebuilt);
        }
        catch (SqliteException fault)
        {
            throw Database.Explain(fault, fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_CORRUPT ? backupPath : copy);
        }
        catch (FailureException fault)
        {
            throw new FailureException(fault.Message.Replace(opened, backupPath, StringComparison.Ordinal), fault);
        }
        finally
        {
            Delete(copy);
        }
    }

    private static StoredPlant Pause(SqliteConnection database, string backupPath, Settings settings, long now)
    {
        using var store = new Store(database);
        var plant = store.State.Load();

        // Subscribers drop an event whose id they have seen. No plant has had as many messages as there have been milliseconds.
        store.SkipMessageIds(now);
        using var unitOfWork = new UnitOfWork(store, settings.Plant, new(settings.Mqtt.TopicPrefix), runTag: "");
        unitOfWork.Open(now);
        unitOfWork.Commit([new([new Restored()], "ovend restore", backupPath)], [], now);
        return plant;
    }

    /// <summary>With its log, which SQLite would otherwise play into the backup.</summary>
    private static string? MoveAside(string path, long now)
    {
        var stamp = DateTimeOffset.FromUnixTimeMilliseconds(now).ToString("yyyyMMdd'T'HHmmss.fff'Z'", CultureInfo.InvariantCulture);
        var aside = $"{path}.replaced-{stamp}";
        var present = Array.FindAll(Parts, part => File.Exists(path + part));
        Array.ForEach(present, part => File.Move(path + part, aside + part));
        return present.Length > 0 ? aside : null;
    }

    private static void Delete(string path) => Array.ForEach(Parts, part => File.Delete(path + part));
}

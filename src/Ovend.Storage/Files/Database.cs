using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;
using Ovend.Storage.Sealing;

namespace Ovend.Storage.Files;

/// <summary>Opens the database file, and explains its faults.</summary>
internal static class Database
{
    private const int BusySeconds = 10;
    private const int ReadAttempts = 5;

    /// <summary>SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE.</summary>
    private const int NoCheckpointOnClose = 1006;

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>For the one writer, which must hold the <see cref="DatabaseLock"/>. A file that fails a check is left as it is.</summary>
    /// <param name="check">Run on the migrated file. If it throws, the file keeps its format, so the older release still opens it.</param>
    public static SqliteConnection OpenToWrite(string path, Action<SqliteConnection>? check = null) => Open(Whole(path), null, database =>
    {
        // Closing would otherwise write the log that a crash left into a file that is then found to be damaged.
        SQLitePCL.raw.sqlite3_db_config(database.Handle, NoCheckpointOnClose, 1, out _);
        var version = Schema.VersionOf(database);
        if (database.ExecuteScalar<string>("PRAGMA quick_check(1)") is not "ok" and var damage)
        {
            throw new SqliteException(damage, SQLitePCL.raw.SQLITE_CORRUPT);
        }

        // Its jobs are pending as they were then, and would be burnt again.
        if (version > 0 && IsArchive(database))
        {
            throw new FailureException($"{path} is an archive, which is only for reading. Set Storage:Path to the daemon's database.");
        }

        SQLitePCL.raw.sqlite3_db_config(database.Handle, NoCheckpointOnClose, 0, out _);

        // FULL: a commit that was acknowledged must outlast a power cut, not only a crash.
        database.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
        using var transaction = database.BeginTransaction();
        Schema.Migrate(database, version);
        if (version < SealChain.FirstFormat)
        {
            SealChain.SealOlderHistory(database, TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds());
        }

        check?.Invoke(database);
        transaction.Commit();
    });

    /// <summary>For a second writer, which neither checks nor migrates the file. It fails at once if it may not write.</summary>
    public static SqliteConnection OpenBesideDaemon(string path) => Open(path, null, database =>
    {
        using var trial = database.BeginTransaction();
        database.Execute("DELETE FROM archives WHERE false");
    });

    /// <summary>It may hold no lock, so where a daemon could start meanwhile, and the answer matters, use <see cref="Read"/>.</summary>
    public static SqliteConnection OpenToRead(string path) => OpenToRead(path, ReadOnlyFile.Look(path));

    /// <summary>Reads without writing anything, and again if a daemon that started or stopped meanwhile may have spoilt it.</summary>
    public static T Read<T>(string path, Func<SqliteConnection, T> read)
    {
        for (var attempt = 1; attempt <= ReadAttempts; attempt++)
        {
            var file = ReadOnlyFile.Look(path);
            try
            {
                using var database = OpenToRead(path, file);
                var answer = read(database);
                if (!file.MayBeTorn())
                {
                    return answer;
                }
            }
            catch (Exception fault) when (file.MayBeTorn() || (file.IsShared && attempt < ReadAttempts && IsOfLogFiles(fault)))
            {
                Thread.Sleep(20 * attempt);
            }
        }

        throw new FailureException($"{path} keeps changing, but the daemon's file {path}-shm is missing. Start the daemon anew.");
    }

    /// <summary>A consistent copy, in one file and in the format that the database has.</summary>
    public static void Copy(string path, string copy) => Read(path, database =>
    {
        File.Delete(copy);
        return database.Execute("VACUUM INTO @copy", new { copy });
    });

    public static bool IsArchive(SqliteConnection database) =>
        database.ExecuteScalar<bool>("SELECT count(*) FROM archives WHERE path IS NULL");

    public static FailureException Explain(SqliteException fault, string path) => new(
        fault.SqliteErrorCode switch
        {
            SQLitePCL.raw.SQLITE_FULL => $"The disk of {path} is full. Free some space, then start ovend again.",
            SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED =>
                $"{path} is locked by another program that is writing to it. Close that program; readers do no harm.",
            SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB =>
                $"{path} is corrupt or not a database ({fault.Message}). It was left as it is. Put a backup back with 'ovend restore'.",
            SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_PERM =>
                $"{path} cannot be opened or written. Check Storage:Path, and the rights to its folder, the file, -wal and -shm.",
            SQLitePCL.raw.SQLITE_IOERR => $"{path} met a disk error. Check that the disk is neither full nor failing.",
            _ => $"{path}: {fault.Message}",
        },
        fault);

    /// <summary>SQLite would delete the log, and the daemon would start on an empty plant as if nothing had happened.</summary>
    private static string Whole(string path) =>
        new FileInfo(path) is not { Exists: true, Length: > 0 } && new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 }
            ? throw new FailureException(
                $"{path} is missing or empty, but its log {path}-wal is there. Put the file back, or a backup with 'ovend restore'. "
                + "To start afresh, delete the log too.")
            : path;

    /// <summary>What a reader meets in the moment in which a daemon sets up or removes its log and that log's index.</summary>
    private static bool IsOfLogFiles(Exception fault) => (fault as SqliteException ?? fault.InnerException) is SqliteException
    {
        SqliteErrorCode: SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_PROTOCOL,
    };

    private static FailureException Missing(string path) => new(
        $"There is no database at {path}, or this user may not enter its folder. Give --config the settings that the daemon runs with.");

    private static SqliteConnection OpenToRead(string path, ReadOnlyFile file) => file.File is null
        ? throw Missing(path)
        : Open(path, file, database =>
        {
            SQLitePCL.raw.sqlite3_db_config(database.Handle, NoCheckpointOnClose, 1, out _);
            if (file.NeedsOwnIndex)
            {
                database.Execute("PRAGMA locking_mode = EXCLUSIVE");
            }

            if (Schema.VersionOf(database) <= 0)
            {
                throw Missing(path);
            }
        });

    /// <param name="toRead">Null to write.</param>
    private static SqliteConnection Open(string path, ReadOnlyFile? toRead, Action<SqliteConnection> prepare)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = toRead?.Uri ?? path,
            Mode = toRead is null ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadOnly,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        };
        var database = new SqliteConnection(settings.ToString());
        try
        {
            database.Open();
            prepare(database);
            return database;
        }
        catch (Exception fault)
        {
            database.Dispose();
            if (fault is SqliteException sqlite)
            {
                throw Explain(sqlite, path);
            }

            throw;
        }
    }
}

using Dapper;
using Microsoft.Data.Sqlite;

namespace Ovend.Storage;

/// <summary>Opens the database file, and puts its faults into words.</summary>
internal static class Database
{
    private const int BusySeconds = 10;

    /// <summary>SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE.</summary>
    private const int NoCheckpointOnClose = 1006;

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>For the one writer, which must hold the <see cref="DatabaseLock"/>. A file that fails a check is left as it is.</summary>
    public static SqliteConnection OpenToWrite(string path) => Open(Whole(path), SqliteOpenMode.ReadWriteCreate, database =>
    {
        // Closing would otherwise write the log that a crash left into a file that is then found to be damaged.
        SQLitePCL.raw.sqlite3_db_config(database.Handle, NoCheckpointOnClose, 1, out _);
        var version = Schema.VersionOf(database);
        if (database.ExecuteScalar<string>("PRAGMA quick_check(1)") is not "ok" and var damage)
        {
            throw new SqliteException(damage, SQLitePCL.raw.SQLITE_CORRUPT);
        }

        // Its jobs are pending as they were then, and would be burnt again.
        if (version > 0 && database.ExecuteScalar<bool>("SELECT count(*) FROM archives WHERE path IS NULL"))
        {
            throw new FailureException($"{path} is an archive, which is only for reading. Set Storage:Path to the daemon's database.");
        }

        SQLitePCL.raw.sqlite3_db_config(database.Handle, NoCheckpointOnClose, 0, out _);

        // FULL: a commit that was acknowledged must outlast a power cut, not only a crash.
        database.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
        Schema.Migrate(database, version);
    });

    public static SqliteConnection OpenToRead(string path) => File.Exists(path)
        ? Open(path, SqliteOpenMode.ReadOnly, database => _ = Schema.VersionOf(database) > 0 ? 0 : throw Missing(path))
        : throw Missing(path);

    public static FailureException Explain(SqliteException fault, string path) => new(
        fault.SqliteErrorCode switch
        {
            SQLitePCL.raw.SQLITE_FULL => $"The disk of {path} is full. Free some space, then start ovend again.",
            SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED =>
                $"{path} is locked by another program that is writing to it. Close that program; readers do no harm.",
            SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB =>
                $"{path} is corrupt or not a database ({fault.Message}). It was left as it is. Put a backup back with 'ovend restore'.",
            SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_PERM =>
                $"{path} cannot be opened or written. Check Storage:Path, and the rights to the file and its folder.",
            SQLitePCL.raw.SQLITE_IOERR => $"{path} met a disk error. Check that the disk is neither full nor failing.",
            _ => $"{path}: {fault.Message}",
        },
        fault);

    /// <summary>SQLite would delete the log, and the daemon would start on an empty floor as if nothing had happened.</summary>
    private static string Whole(string path) =>
        new FileInfo(path) is not { Exists: true, Length: > 0 } && new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 }
            ? throw new FailureException(
                $"{path} is missing or empty, but its log {path}-wal is there. Put the file back, or a backup with 'ovend restore'. "
                + "To start afresh, delete the log too.")
            : path;

    private static FailureException Missing(string path) =>
        new($"There is no database at {path}. Give --config the settings that the daemon runs with.");

    private static SqliteConnection Open(string path, SqliteOpenMode mode, Action<SqliteConnection> prepare)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = BusySeconds };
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

using Microsoft.Data.Sqlite;
using Ovend.Storage.Files;

namespace Ovend.Audit.Maintenance;

/// <summary>A consistent copy of the database in one file, taken while the daemon goes on writing.</summary>
internal static class Backup
{
    public static void Write(string databasePath, string path) => NewFile.Write(path, partial =>
    {
        try
        {
            Database.Copy(databasePath, partial);
        }
        catch (SqliteException fault)
        {
            throw Database.Explain(fault, fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_CORRUPT ? databasePath : path);
        }
    });

    /// <summary>Copies it to a stream, by way of a temporary file.</summary>
    public static void Write(string databasePath, Stream output)
    {
        var folder = Directory.CreateTempSubdirectory("ovend-");
        try
        {
            var path = Path.Combine(folder.FullName, "backup.db");
            Write(databasePath, path);
            using var file = File.OpenRead(path);
            file.CopyTo(output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

namespace Ovend.Storage.Files;

/// <summary>
/// How a database and its log stand on the disk, and so how to read them without writing anything. SQLite's readers share the log's
/// index (-shm) with the writer, and create both files if they are missing. That fails in a folder that the reader cannot write, and
/// elsewhere leaves files that the daemon's user may not be able to. Without them no writer is at work, so the file is read without locks.
/// </summary>
internal sealed record ReadOnlyFile(string Path, ReadOnlyFile.Stamp? File, ReadOnlyFile.Stamp? Log, bool IsShared)
{
    /// <summary>A log without its index, as in a copied folder. SQLite builds one in memory if it believes itself alone.</summary>
    public bool NeedsOwnIndex => !IsShared && Log is not null;

    public string Uri
    {
        get
        {
            var path = Path.Replace(System.IO.Path.DirectorySeparatorChar, '/').Replace("%", "%25").Replace("?", "%3F").Replace("#", "%23");
            var locking = IsShared ? ""
                : NeedsOwnIndex ? $"?vfs={(OperatingSystem.IsWindows() ? "win32" : "unix")}-none"
                : "?immutable=1";
            return $"file://{(path.StartsWith('/') ? "" : "/")}{path}{locking}";
        }
    }

    public static ReadOnlyFile Look(string path)
    {
        // The file comes first: if it is then found without a log, it was whole, for as long as it stays the same.
        path = DatabaseLock.RealPath(System.IO.Path.GetFullPath(path));
        var (file, log) = (StampOf(path), StampOf($"{path}-wal"));
        return new(path, file, log, IsShared: StampOf(log is null ? $"{path}-journal" : $"{path}-shm") is not null);
    }

    /// <summary>Whether a writer may have torn what was read since. One that only began a new log has not.</summary>
    public bool MayBeTorn() => !IsShared && (StampOf(Path) != File || (NeedsOwnIndex && StampOf($"{Path}-wal") != Log));

    private static Stamp? StampOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? new(file.Length, file.LastWriteTimeUtc) : null;

    internal readonly record struct Stamp(long Length, DateTime WrittenAt);
}

using Ovend.Formats.Errors;
using Ovend.Formats.Writing;

namespace Ovend.Audit.Maintenance;

/// <summary>Writes a file that appears whole and on the disk or not at all, and never in the place of another.</summary>
internal static class NewFile
{
    /// <param name="write">Given a path beside the final one, at which nothing exists.</param>
    public static void Write(string path, Action<string> write)
    {
        // A stale write-ahead log would be applied to the new file.
        if (Array.Find([path, $"{path}-wal"], Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists already, and is never overwritten; name a new file");
        }

        var partial = $"{Path.GetFullPath(OutputPath.InExistingFolder(path))}.{Guid.NewGuid():N}.partial";
        try
        {
            write(partial);
            using (var file = File.OpenHandle(partial, access: FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(file);
            }

            File.Move(partial, path);
        }
        finally
        {
            Array.ForEach([partial, $"{partial}-wal", $"{partial}-shm", $"{partial}-journal"], File.Delete);
        }
    }
}

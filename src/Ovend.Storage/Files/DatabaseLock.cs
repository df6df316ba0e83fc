using Ovend.Formats.Errors;

namespace Ovend.Storage.Files;

/// <summary>Makes this process the database's only writer. The system lets go of it however the process ends.</summary>
internal sealed class DatabaseLock : IDisposable
{
    private readonly FileStream file;

    public DatabaseLock(string databasePath)
    {
        // Two names for one file must meet at one lock.
        var path = RealPath(databasePath);
        var lockPath = path + ".lock";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            file = new(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException fault) when (File.Exists(lockPath))
        {
            throw new FailureException($"Another ovend is running on {path}. Stop it, or give this one its own Storage:Path.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new FailureException(
                $"The folder of {path} cannot be written ({fault.Message}). Check Storage:Path and its rights.", fault);
        }
    }

    /// <summary>The file that a link leads to. SQLite keeps its log beside that one.</summary>
    public static string RealPath(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? path;

    public void Dispose() => file.Dispose();
}

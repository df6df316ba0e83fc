using Ovend.Storage.Files;

namespace Ovend.Faults;

/// <summary>A folder for one database at a time, in memory where the system has such a place.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly string folder =
        Path.Combine(Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(), $"ovend-{Guid.NewGuid():N}");
    private readonly byte[] empty;

    public Scratch()
    {
        Directory.CreateDirectory(folder);
        Database.OpenToWrite(DatabasePath).Dispose();
        empty = File.ReadAllBytes(DatabasePath);
    }

    public string DatabasePath => Path.Combine(folder, "ovend.db");

    public void Reset()
    {
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        File.WriteAllBytes(DatabasePath, empty);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}

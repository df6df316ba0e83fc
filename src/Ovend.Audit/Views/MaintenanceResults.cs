using Ovend.Storage.Checks;

namespace Ovend.Audit.Views;

/// <summary>What has left the database for the file.</summary>
/// <param name="Compacted">False if the daemon was running. The freed pages are then reused, and the file keeps its size.</param>
internal sealed record ArchiveResult(string Path, DateTime Before, int Jobs, int Batches, int Plans, int Messages, bool Compacted);

/// <param name="FirstDifference">The first broken seal, or else the difference whose entry comes first; null if all agrees.</param>
internal sealed record ReplayResult(bool Equal, long Entries, int Jobs, int Batches, int Differences, Difference? FirstDifference)
{
    /// <summary>That of the last entry, <see cref="SealedEntry"/>. Null if the file is unsealed.</summary>
    public string? Seal { get; init; }

    public long? SealedEntry { get; init; }

    /// <summary>Only of an archive: the seal of its last row, which may be a message. The database leads through it.</summary>
    public string? ArchiveSeal { get; init; }

    public LateSealing? SealedLater { get; init; }

    /// <summary>The files that hold the rest of the history, and must be checked on their own.</summary>
    public IReadOnlyList<string> Archives { get; init; } = [];
}

/// <summary>The entries that were written without seals, and when an upgrade sealed them.</summary>
internal sealed record LateSealing(long LastEntry, DateTime At);

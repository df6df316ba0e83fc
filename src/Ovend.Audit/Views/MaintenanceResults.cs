using Ovend.Storage.Checks;

namespace Ovend.Audit.Views;

/// <summary>What has left the database for the file.</summary>
/// <param name="Compacted">False if the daemon was running. The freed pages are then reused, and the file keeps its size.</param>
internal sealed record ArchiveResult(string Path, DateTime Before, int Jobs, int Batches, int Plans, int Messages, bool Compacted);

/// <param name="FirstDifference">The one whose entry comes first in the journal; null if the two agree.</param>
internal sealed record ReplayResult(bool Equal, long Entries, int Jobs, int Batches, int Differences, Difference? FirstDifference);

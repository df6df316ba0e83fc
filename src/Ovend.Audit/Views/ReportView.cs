namespace Ovend.Audit.Views;

internal sealed record ReportView(DateTime Since, DateTime Until, Figures Plant, IReadOnlyList<Figures> Ovens);

/// <summary>Shares are from 0 to 1, and a figure with nothing to count is null.</summary>
/// <param name="Oven">Null for the whole plant.</param>
internal sealed record Figures(string? Oven, int CompletedJobs, int LateJobs)
{
    public decimal? OnTimeShare { get; init; }

    public decimal? MeanLatenessSeconds { get; init; }

    public decimal? MaxLatenessSeconds { get; init; }

    /// <summary>From a job's arrival or release to the command of its last batch.</summary>
    public decimal? MeanWaitSeconds { get; init; }

    public decimal? MaxWaitSeconds { get; init; }

    public int Batches { get; init; }

    public int FailedBatches { get; init; }

    /// <summary>The share of its slots that were taken in its batches, each of which counts alike.</summary>
    public decimal? Fill { get; init; }

    /// <summary>The same with each batch counted by its length, as a simulation has it.</summary>
    public decimal? FillByTime { get; init; }

    /// <summary>The share of the time with a batch inside.</summary>
    public decimal? Use { get; init; }
}

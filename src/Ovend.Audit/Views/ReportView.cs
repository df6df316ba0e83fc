namespace Ovend.Audit.Views;

internal sealed record ReportView(
    DateTime Since, DateTime Until, Figures Plant, IReadOnlyList<Figures> Ovens, IReadOnlyList<BoardFigures> Boards)
{
    /// <summary>Only on the command line, and if the plant formed batches itself.</summary>
    public TrialView? Trial { get; init; }
}

/// <summary>What the plant did, beside what ovend does in a simulation of the same arrivals.</summary>
/// <param name="LeftOutJobs">Those that were held, cancelled or burnt again, and count on neither side.</param>
internal sealed record TrialView(DateTime Since, int Jobs, int LeftOutJobs, string Objective, TrialFigures Plant, TrialFigures Ovend);

/// <summary>As of the end of the span, so a job that is overdue and unfinished counts as late.</summary>
internal sealed record TrialFigures(
    int CompletedJobs, int LateJobs, long TotalTardinessSeconds, long MaxTardinessSeconds, decimal? MeanWaitSeconds, int Batches,
    decimal? Fill);

/// <param name="Count">The stock at the end of the span.</param>
/// <param name="Use">The share of that stock's time that was spent in ovens.</param>
internal sealed record BoardFigures(string Board, int Count, int MostInUse, decimal? Use);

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

    /// <summary>The sum of the longest durations of the batches that began in the span.</summary>
    public decimal BurnSeconds { get; init; }

    /// <summary>Those that take time or have a cost.</summary>
    public int Changeovers { get; init; }

    public decimal ChangeoverSeconds { get; init; }

    public decimal ChangeoverCost { get; init; }

    /// <summary>How long batches stayed inside after their burn.</summary>
    public decimal UnloadWaitSeconds { get; init; }
}

using System.ComponentModel.DataAnnotations;

namespace Ovend.Planning.Parameters;

/// <summary>How a search's time or iterations are divided. Chosen by hand.</summary>
internal sealed record EffortParameters
{
    /// <summary>The share for the myopic plan.</summary>
    [Range(0.0, 0.4)]
    public double MyopicShare { get; init; } = 0.25;

    /// <summary>The most that choosing the ovens' first batches may take. The rest is for the jobs behind those.</summary>
    [Range(0.0, 0.6)]
    public double FirstBatchShare { get; init; } = 0.5;

    /// <summary>The effort for an oven that is free later than the first, and so will be planned again before loading.</summary>
    [Range(0.0, 1.0)]
    public double LaterOvenWeight { get; init; } = 0.1;

    /// <summary>The part of an oven's effort that goes into whether to wait.</summary>
    [Range(0.0, 0.9)]
    public double WaitingShare { get; init; } = 0.15;

    /// <summary>The most that one choice may take, however long the time limit.</summary>
    public int MostRollouts { get; init; } = 4000;

    /// <summary>The ovens after these are left to the solver. Their turn comes with a later plan.</summary>
    public int MostOvens { get; init; } = 12;

    /// <summary>The jobs that rollouts look at in about half the time that the solver takes for an iteration.</summary>
    public int WorkPerIteration { get; init; } = 500;
}

namespace Ovend.Scheduling.Search;

/// <summary>
/// The tuned values of the single-oven solver, set and fitted as <see cref="AnnealingParameters"/> are. The shares of work count only
/// against each other.
/// </summary>
internal sealed record PortfolioParameters
{
    public static PortfolioParameters Default { get; } = new();

    /// <summary>
    /// Beam search over the whole queue, which gives most proofs. It has a third of this from a warm start. Of several threads, the first
    /// gives it three times this, and the others a sixth.
    /// </summary>
    public double WholeShare { get; init; } = 12;

    /// <summary>The share of the search around the critical due time, over that of the whole queue.</summary>
    public double CriticalFactor { get; init; } = 0.4;

    public double WindowShare { get; init; } = 7;

    public double PrefixShare { get; init; } = 3;

    /// <summary>A quarter of this where all sizes are equal, as the beam then does better.</summary>
    public double AnnealingShare { get; init; } = 4;

    public double SplitMergeShare { get; init; } = 1;

    /// <summary>How many times larger a method's share is for a while after a gain.</summary>
    public double GainFactor { get; init; } = 4;

    /// <summary>The coolest start of an annealing run, in typical batch lengths. Each run draws from 1 to 16 times this.</summary>
    public double AnnealingHeat { get; init; } = 0.006;
}

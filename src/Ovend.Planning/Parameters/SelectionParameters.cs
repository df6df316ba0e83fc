using System.ComponentModel.DataAnnotations;
using Ovend.Model;

namespace Ovend.Planning.Parameters;

/// <summary>How clear a gain must be for a choice to win. Costs and times are in batch lengths. Chosen by hand.</summary>
internal sealed record SelectionParameters
{
    /// <summary>The share of the incumbent's cost that is too small a gain to act on.</summary>
    [Range(0.0, 0.5)]
    public double Margin { get; init; } = 0.012;

    /// <summary>How many standard errors of a challenger's gain are put down to chance.</summary>
    public double StandardErrors { get; init; } = 0.6;

    /// <summary>The cost of leaving the myopic plan, so that it stands where the scenarios show no difference.</summary>
    public double OverrulingCost { get; init; } = 0.01;

    /// <summary>The share of its cost that a restaging must gain, in multiples of <see cref="Margin"/>.</summary>
    public double RestagingMargins { get; init; } = 0.3;

    /// <summary>What a restaging must gain on top of that.</summary>
    public double RestagingCost { get; init; } = 0.05;

    /// <summary>The most by which those two are multiplied when more plans are expected before loading.</summary>
    public double MostRestagingFactor { get; init; } = 100;

    /// <summary>Below this load oven time is not scarce, so the incumbent is the myopic plan's batch and not the rule's.</summary>
    public double LightLoad { get; init; } = 0.5;

    /// <summary>The longest that an oven with work at hand waits for more.</summary>
    public float LongestWait { get; init; } = 0.5f;

    /// <summary>The cost under maximum lateness has a large fixed part, so a smaller share of it is a gain.</summary>
    public static SelectionParameters For(Objective objective) => objective == Objective.MaxLateness ? new() { Margin = 0.005 } : new();
}

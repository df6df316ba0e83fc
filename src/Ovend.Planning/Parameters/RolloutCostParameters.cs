using System.ComponentModel.DataAnnotations;

namespace Ovend.Planning.Parameters;

/// <summary>How a scenario is scored. Times are in batch lengths. Chosen by hand.</summary>
internal sealed record RolloutCostParameters
{
    /// <summary>How far ahead arrivals are sampled.</summary>
    public float Horizon { get; init; } = 3;

    /// <summary>An hour off the maximum lateness is worth an hour off the tardiness of this many times all the ovens hold.</summary>
    public float MaximumWeight { get; init; } = 7;

    /// <summary>The share of the priority rule's maximum lateness that is taken as unavoidable. The search does better.</summary>
    [Range(0.0, 1.0)]
    public float UnavoidableShare { get; init; } = 0.7f;

    /// <summary>Lateness begins to count at least this far below the unavoidable, even if that is before the due time.</summary>
    public float LeastRange { get; init; } = 1.5f;

    /// <summary>A job that is this late costs double for each hour. Without it a sum would let a long job starve.</summary>
    public float DoublingTardiness { get; init; } = 60;

    /// <summary>Under late-jobs: the cost of being late at all. A job that is very late comes to outweigh it.</summary>
    public float LateJobCost { get; init; } = 2;
}

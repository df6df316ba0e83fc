using Ovend.Scheduling.Model;

namespace Ovend.Scheduling;

/// <summary>A limit on the search's time, read from a clock that the caller owns.</summary>
internal sealed record TimeLimit(TimeSpan Length, TimeProvider Clock);

/// <summary>Charges on top of the objective, in its unit for each tick of total tardiness and of oven time. Neither is negative.</summary>
internal readonly record struct Prices(double Tardiness, double OvenTime);

/// <summary>How long to search, and from where. The search ends at whichever limit comes first; give at least one.</summary>
internal sealed record SearchOptions
{
    public TimeLimit? TimeLimit { get; init; }

    /// <summary>
    /// A limit on work. With no <see cref="TimeLimit"/>, the plan depends only on the problem, <see cref="Previous"/>, this and
    /// <see cref="Seed"/>: not on the machine or <see cref="Threads"/>. Zero gives the starting plan.
    /// </summary>
    public long? Iterations { get; init; }

    public int Threads { get; init; } = 1;

    public int Seed { get; init; } = 1;

    /// <summary>
    /// The previous plan's batches in order: the warm start, and what the last tie-break stays close to. They may be for another
    /// queue and other ovens, so they can lack jobs, name unknown ones and break any rule. Their times mean nothing.
    /// </summary>
    public IReadOnlyList<Batch> Previous { get; init; } = [];

    /// <summary>The search minimises the objective plus these. The plan's value and bound remain those of the plain objective.</summary>
    public Prices? Prices { get; init; }

    /// <summary>Told the objective's value now and then as it falls, from any thread, one call at a time.</summary>
    public Action<decimal>? OnImproved { get; init; }
}

using Ovend.Model;

namespace Ovend.Scheduling.Search;

/// <summary>A limit on the search's time, read from a clock that the caller owns.</summary>
internal sealed record TimeLimit(TimeSpan Length, TimeProvider Clock);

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

    public AnnealingParameters Annealing { get; init; } = AnnealingParameters.Default;

    public PortfolioParameters Portfolio { get; init; } = PortfolioParameters.Default;

    /// <summary>Told the objective's value now and then as it falls, from any thread, one call at a time.</summary>
    public Action<decimal>? OnImproved { get; init; }
}

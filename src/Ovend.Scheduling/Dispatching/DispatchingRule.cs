namespace Ovend.Scheduling.Dispatching;

/// <summary>The ways in which plants choose the next batch without a search.</summary>
internal enum DispatchingRule
{
    /// <summary>The job released first leads, and the others fill the oven in the same order.</summary>
    Fifo,

    /// <summary>The job due first leads, and the others fill the oven in the same order.</summary>
    Edd,

    /// <summary>The job with the least slack leads, and the longest jobs that do not lengthen its batch ride along.</summary>
    EddFit,

    /// <summary>Batched apparent tardiness cost: of a batch for each family and duration, the most urgency for its oven time.</summary>
    Batc,
}

internal static class DispatchingRules
{
    /// <summary>The public names, in the order of <see cref="DispatchingRule"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["fifo", "edd", "edd-fit", "batc"];

    public static string Name(this DispatchingRule rule) => Names[(int)rule];
}

using System.Numerics;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Searching;

/// <summary>Every batch that can be made of a few jobs.</summary>
internal static class AllBatches
{
    /// <summary>By the set of its jobs, one bit each. Null where no oven takes them together.</summary>
    public static BatchState?[] Of(Instance instance)
    {
        var batches = new BatchState?[1 << instance.Jobs.Length];
        batches[0] = new(instance);
        for (var set = 1; set < batches.Length; set++)
        {
            var job = BitOperations.TrailingZeroCount(set);
            if (batches[set & (set - 1)] is { } rest && Array.Exists(instance.Ovens, oven => rest.Admits(job, oven)))
            {
                batches[set] = new BatchState(instance).With(rest.Jobs).With([job]);
            }
        }

        return batches;
    }
}

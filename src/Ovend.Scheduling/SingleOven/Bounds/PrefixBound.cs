using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Bounds;

/// <summary>
/// A quick lower bound. Of the k jobs due first, one ends no sooner than their least makespan, and it is due no later than the k-th.
/// </summary>
internal static class PrefixBound
{
    /// <summary>Tries the most promising k between each power of two and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Of(Workload workload)
    {
        var (bound, area, mostPromise, best) = (Workload.NoLateness, 0.0, double.MinValue, 0);
        for (var job = 0; job < workload.Count; job++)
        {
            bound = Math.Max(bound, workload.Length[job] - workload.Due[job]);
            area += (double)workload.Length[job] * workload.Size[job];
            var promise = (area / workload.Capacity) - workload.Due[job];
            (best, mostPromise) = promise >= mostPromise ? (job, promise) : (best, mostPromise);
            if ((job & (job + 1)) == 0 || job == workload.Count - 1)
            {
                bound = Math.Max(bound, LeastMakespan(workload, best) - workload.Due[best]);
                mostPromise = double.MinValue;
            }
        }

        return bound;
    }

    /// <summary>Longest first in full batches, as if jobs could be cut. Two that each take over half the oven still never meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long LeastMakespan(Workload workload, int lastJob)
    {
        long makespan = 0, slots = 0, bulky = 0, batches = 0;
        foreach (var job in workload.LongestFirst)
        {
            if (job > lastJob)
            {
                continue;
            }

            slots += workload.Size[job];
            bulky += workload.Size[job] > workload.Capacity / 2 ? 1 : 0;
            if (slots > batches * workload.Capacity || bulky > batches)
            {
                batches++;
                makespan += workload.Length[job];
            }
        }

        return makespan;
    }
}

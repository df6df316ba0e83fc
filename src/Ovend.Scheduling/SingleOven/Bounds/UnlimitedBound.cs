using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Bounds;

/// <summary>
/// A quick lower bound: the optimum in an oven of unlimited capacity. There a job rides free with any that is as long and due as soon,
/// and the others, in order of due time, are cut into batches (Brucker et al. 1998, as in Cabo et al. 2015, section 3.1).
/// </summary>
internal static class UnlimitedBound
{
    /// <summary>The work grows as the square of this. Leaving jobs out keeps the bound valid.</summary>
    private const int MostJobs = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Of(Workload workload)
    {
        var (chain, count) = (new int[Math.Min(workload.Count, MostJobs)], 0);
        for (var job = 0; job < workload.Count && count < MostJobs; job++)
        {
            if (count == 0 || workload.Length[job] > workload.Length[chain[count - 1]])
            {
                chain[count++] = job;
            }
        }

        var least = new long[count + 1];
        least[count] = Workload.NoLateness;
        for (var first = count - 1; first >= 0; first--)
        {
            least[first] = long.MaxValue;
            for (var last = first; last < count; last++)
            {
                var lateness = workload.Length[chain[last]] + Math.Max(least[last + 1], -workload.Due[chain[first]]);
                least[first] = Math.Min(least[first], lateness);
            }
        }

        return least[0];
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven;

/// <summary>Chooses the run of batches to work on in a queue too long to take whole.</summary>
internal static class Windows
{
    /// <summary>
    /// The positions of whole batches with at most so many jobs; none if one batch has more. Only what runs up to the latest batch
    /// can make it earlier, so the window starts no later than that, and half the time holds it.
    /// </summary>
    public static (int From, int To) Choose(Schedule schedule, int mostJobs, SeededRandom random)
    {
        var count = schedule.Jobs.Length;
        if (count <= mostJobs)
        {
            return (0, count);
        }

        var critical = Critical(schedule);
        var centre = random.Next(2) == 0 ? critical : random.Next(critical + 1);
        var from = Math.Clamp(centre - random.Next(mostJobs), 0, count - mostJobs);
        from = from == 0 ? 0 : schedule.BatchEnd(from - 1);
        return (from, from + mostJobs >= count ? count : schedule.BatchStart(from + mostJobs));
    }

    /// <summary>The position of the last job with the maximum lateness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Critical(Schedule schedule)
    {
        var (critical, end, most) = (0, 0L, Workload.NoLateness);
        for (int from = 0, to; from < schedule.Jobs.Length; from = to)
        {
            to = schedule.BatchEnd(from);
            end += schedule.Longest(from, to);
            for (var at = from; at < to; at++)
            {
                if (end - schedule.Workload.Due[schedule.Jobs[at]] is var lateness && lateness >= most)
                {
                    (critical, most) = (at, lateness);
                }
            }
        }

        return critical;
    }
}

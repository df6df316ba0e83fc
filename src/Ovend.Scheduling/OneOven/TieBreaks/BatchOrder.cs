using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.OneOven.TieBreaks;

/// <summary>
/// Orders given batches for little tardiness, without raising the maximum lateness. Smith's rule: from the end backwards, of the
/// batches that may run last take one that is on time there, or else the one with the most oven time for each job.
/// </summary>
internal static class BatchOrder
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Schedule ForTardiness(Schedule schedule, Score score)
    {
        var (count, batches) = (schedule.Jobs.Length, schedule.Closes.AsSpan().Count(true));
        var (starts, due, timePerJob) = (new int[batches + 1], new long[batches], new long[batches]);
        for (var batch = 0; batch < batches; batch++)
        {
            var (from, to) = (starts[batch], starts[batch + 1] = schedule.BatchEnd(starts[batch]));
            (due[batch], timePerJob[batch]) = (long.MaxValue, -schedule.Longest(from, to) * Math.Min(count, 64) / (to - from));
            for (var at = from; at < to; at++)
            {
                due[batch] = Math.Min(due[batch], schedule.Workload.Due[schedule.Jobs[at]]);
            }
        }

        var (byDue, byTimePerJob, rankOf) = (Ranking.By(due), Ranking.By(timePerJob), new int[batches]);
        for (var rank = 0; rank < batches; rank++)
        {
            rankOf[byTimePerJob[rank]] = rank;
        }

        var (ordered, mayRunLast, placed) = (new Schedule(schedule.Workload), new RankSet(batches), new bool[batches]);
        var (end, barred, latest) = (score.OvenTime, batches, batches - 1);
        while (count > 0)
        {
            while (barred > 0 && end - due[barred - 1] <= score.Lateness)
            {
                mayRunLast.Add(rankOf[byDue[--barred]]);
            }

            while (placed[byDue[latest]])
            {
                latest--;
            }

            var last = end <= due[latest] ? byDue[latest] : byTimePerJob[mayRunLast.From(0)];
            var (from, to) = (starts[last], starts[last + 1]);
            mayRunLast.Remove(rankOf[last]);
            (placed[last], ordered.Closes[count - 1]) = (true, true);
            Array.Copy(schedule.Jobs, from, ordered.Jobs, count -= to - from, to - from);
            end -= schedule.Longest(from, to);
        }

        return ordered;
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.TieBreaks;

/// <summary>
/// Orders given batches without raising the maximum lateness. Smith's rule: from the end backwards, of the batches that may run last
/// take the one with the most oven time for each job.
/// </summary>
internal static class BatchOrder
{
    /// <summary>For little tardiness. A batch that would be on time in the last place goes there before the rule is asked.</summary>
    public static Schedule ForTardiness(Schedule schedule, Score score) => Order(schedule, score, forEnds: false);

    /// <summary>For early ends. No job gets more tardy.</summary>
    public static Schedule ForEnds(Schedule schedule, Score score) => Order(schedule, score, forEnds: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Schedule Order(Schedule schedule, Score score, bool forEnds)
    {
        var (count, batches) = (schedule.Jobs.Length, schedule.Closes.AsSpan().Count(true));
        var (starts, due, timePerJob) = (new int[batches + 1], new long[batches], new long[batches]);
        var (end, allowed) = (0L, forEnds ? 0 : score.Lateness);
        for (var batch = 0; batch < batches; batch++)
        {
            var (from, to) = (starts[batch], starts[batch + 1] = schedule.BatchEnd(starts[batch]));
            (due[batch], timePerJob[batch]) = (long.MaxValue, -schedule.Longest(from, to) * Math.Min(count, 64) / (to - from));
            for (var at = from; at < to; at++)
            {
                due[batch] = Math.Min(due[batch], schedule.Workload.Due[schedule.Jobs[at]]);
            }

            end += schedule.Longest(from, to);
            due[batch] = forEnds ? Math.Max(end, due[batch] + Math.Min(0, score.Lateness)) : due[batch];
        }

        var (byDue, byTimePerJob, rankOf) = (Ranking.By(due), Ranking.By(timePerJob), new int[batches]);
        for (var rank = 0; rank < batches; rank++)
        {
            rankOf[byTimePerJob[rank]] = rank;
        }

        var (ordered, mayRunLast, placed) = (new Schedule(schedule.Workload), new RankSet(batches), new bool[batches]);
        var (barred, latest) = (batches, batches - 1);
        while (count > 0)
        {
            while (barred > 0 && end - due[barred - 1] <= allowed)
            {
                mayRunLast.Add(rankOf[byDue[--barred]]);
            }

            while (placed[byDue[latest]])
            {
                latest--;
            }

            var last = !forEnds && end <= due[latest] ? byDue[latest] : byTimePerJob[mayRunLast.From(0)];
            var (from, to) = (starts[last], starts[last + 1]);
            mayRunLast.Remove(rankOf[last]);
            (placed[last], ordered.Closes[count - 1]) = (true, true);
            Array.Copy(schedule.Jobs, from, ordered.Jobs, count -= to - from, to - from);
            end -= schedule.Longest(from, to);
        }

        return ordered;
    }
}

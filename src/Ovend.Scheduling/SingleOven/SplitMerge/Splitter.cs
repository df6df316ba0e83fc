using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.SplitMerge;

/// <summary>
/// Deals a run of batches into two subsequences. The order within a batch is free, so changing it first, and varying the kind of split,
/// lets the merge cross the plateaus on which a fixed order stalls.
/// </summary>
internal sealed class Splitter(Workload workload, SeededRandom random)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(Schedule schedule, int from, int to, Subsequence x, Subsequence y)
    {
        Reorder(schedule, from, to);
        x.Clear();
        y.Clear();
        var kind = random.Next(4);
        var threshold = workload.Length[schedule.Jobs[random.Next(from, to)]];
        var toX = false;
        for (int at = from, run = 0; at < to; at++)
        {
            var job = schedule.Jobs[at];
            if (kind < 2)
            {
                toX = workload.Length[job] <= threshold;
            }
            else if (kind == 2)
            {
                toX = random.Next(4) == 0;
            }
            else if (--run <= 0)
            {
                (toX, run) = (!toX, 1 + random.Next(2 * workload.JobsPerBatch));
            }

            (toX ? x : y).Add(job);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reorder(Schedule schedule, int from, int to)
    {
        var jobs = schedule.Jobs;
        var kind = random.Next(4);
        var (keys, sign) = (kind == 1 ? workload.Due : workload.Length, kind == 3 ? -1 : 1);
        for (int at = from, first = from; at < to; first = schedule.Closes[at++] ? at : first)
        {
            var (job, place) = (jobs[at], at);
            if (kind == 0)
            {
                place = random.Next(first, at + 1);
                jobs[at] = jobs[place];
            }
            else
            {
                for (; place > first && sign * keys[jobs[place - 1]] > sign * keys[job]; place--)
                {
                    jobs[place] = jobs[place - 1];
                }
            }

            jobs[place] = job;
        }
    }
}

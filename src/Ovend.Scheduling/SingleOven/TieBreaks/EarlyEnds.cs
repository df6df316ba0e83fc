using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.TieBreaks;

/// <summary>The last tie-break, in near-linear time: of schedules with one score, that with the least sum of the jobs' ends.</summary>
internal static class EarlyEnds
{
    /// <summary>How many of the batches with room are offered to each job.</summary>
    private const int MostHosts = 64;

    public static void Improve(Schedule best, PreviousPlan previous)
    {
        var (score, ends) = (best.Score(previous), SumOfEnds(best));
        void Consider(Schedule trial)
        {
            var (found, sooner) = (trial.Score(previous), SumOfEnds(trial));
            if (found.IsBetterThan(score) || (found == score && sooner < ends))
            {
                best.CopyFrom(trial);
                (score, ends) = (found, sooner);
            }
        }

        Consider(BatchOrder.ForEnds(best, score));
        Consider(FillRoom(best, previous));
        Consider(BatchOrder.ForEnds(best, score));
    }

    /// <summary>Moves each job that the previous plan does not bind into the first batch that it would not lengthen.</summary>
    private static Schedule FillRoom(Schedule schedule, PreviousPlan previous)
    {
        var workload = schedule.Workload;
        var (batches, hosts) = (new List<FilledBatch>(), new List<FilledBatch>());
        for (int from = 0, to; from < workload.Count; from = to)
        {
            to = schedule.BatchEnd(from);
            var own = new FilledBatch { Room = workload.Capacity };
            foreach (var job in schedule.Jobs.AsSpan(from..to))
            {
                var (size, length, host) = (workload.Size[job], workload.Length[job], own);
                var isFree = previous.Next[job] == PreviousPlan.None && previous.Before[job] == PreviousPlan.None;
                for (var index = 0; isFree && host == own && index < Math.Min(hosts.Count, MostHosts); index++)
                {
                    host = size <= hosts[index].Room && length <= hosts[index].Length ? hosts[index] : own;
                }

                host.Jobs.Add(job);
                (host.Room, host.Length) = (host.Room - size, Math.Max(host.Length, length));
                if (host != own && host.Room == 0)
                {
                    hosts.Remove(host);
                }
            }

            if (own.Jobs.Count > 0)
            {
                batches.Add(own);
                hosts.AddRange(own.Room > 0 ? [own] : []);
            }
        }

        var (filled, at) = (new Schedule(workload), 0);
        foreach (var batch in batches)
        {
            batch.Jobs.CopyTo(filled.Jobs, at);
            filled.Closes[(at += batch.Jobs.Count) - 1] = true;
        }

        return filled;
    }

    private static long SumOfEnds(Schedule schedule)
    {
        long end = 0, sum = 0;
        for (int from = 0, to; from < schedule.Jobs.Length; from = to)
        {
            to = schedule.BatchEnd(from);
            end += schedule.Longest(from, to);
            sum += end * (to - from);
        }

        return sum;
    }

    private sealed class FilledBatch
    {
        public List<int> Jobs { get; } = [];

        public long Room { get; set; }

        public long Length { get; set; }
    }
}

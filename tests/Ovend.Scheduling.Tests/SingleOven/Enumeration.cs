using Ovend.Model;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.Tests.SingleOven;

/// <summary>The right answers, by trying everything.</summary>
internal static class Enumeration
{
    /// <summary>The least maximum lateness over every first batch of every set of jobs.</summary>
    public static long LeastLateness(Workload workload)
    {
        var sets = 1 << workload.Count;
        var (least, slots, length, due) = (new long[sets], new long[sets], new long[sets], new long[sets]);
        (least[0], due[0]) = (long.MinValue / 2, long.MaxValue);
        for (var set = 1; set < sets; set++)
        {
            var (job, others) = (int.TrailingZeroCount(set), set & (set - 1));
            slots[set] = slots[others] + workload.Size[job];
            (length[set], due[set]) = (Math.Max(length[others], workload.Length[job]), Math.Min(due[others], workload.Due[job]));
            least[set] = long.MaxValue;
            for (var batch = set; batch > 0; batch = (batch - 1) & set)
            {
                if (slots[batch] <= workload.Capacity)
                {
                    least[set] = Math.Min(least[set], length[batch] + Math.Max(least[set ^ batch], -due[batch]));
                }
            }
        }

        return least[^1];
    }

    /// <summary>The least maximum lateness after one job goes to another batch, or to a new one, or two jobs change batches.</summary>
    public static long LeastLatenessOfNeighbours(Schedule schedule)
    {
        var (workload, jobs) = (schedule.Workload, Enumerable.Range(0, schedule.Jobs.Length));
        int[] batchOf = [.. jobs.Select(job => schedule.BatchStart(Array.IndexOf(schedule.Jobs, job)))];
        return jobs.Min(one => jobs.Min(other => Math.Min(
            Lateness(workload, job => job == one ? other : batchOf[job]),
            Lateness(workload, job => batchOf[job == one ? other : job == other ? one : job]))));
    }

    /// <summary>The best objective and tie-breaks over every sequence of batches.</summary>
    public static (long, long, long, int, long) BestRank(Problem problem, IReadOnlyList<Batch> previous) =>
        Sequences([.. problem.Jobs], problem.Ovens[0].Capacity).Min(batches => Rank(problem, batches, previous));

    public static (long, long, long, int, long) Rank(Problem problem, Plan plan, IReadOnlyList<Batch> previous) =>
        Rank(problem, [.. plan.Batches.Select(batch => problem.Jobs.Where(job => batch.Jobs.Contains(job.Id)).ToArray())], previous);

    private static (long, long, long, int, long) Rank(Problem problem, Job[][] batches, IReadOnlyList<Batch> previous)
    {
        var (end, lateness, tardiness, ends) = (0L, long.MinValue, 0L, 0L);
        var placeOf = new Dictionary<string, int>();
        for (var place = 0; place < batches.Length; place++)
        {
            end += batches[place].Max(job => job.Duration);
            ends += end * batches[place].Length;
            foreach (var job in batches[place])
            {
                (lateness, tardiness) = (Math.Max(lateness, end - job.Due!.Value), tardiness + Math.Max(0, end - job.Due.Value));
                placeOf[job.Id] = place;
            }
        }

        var chain = previous
            .SelectMany((batch, was) => problem.Jobs.Where(job => batch.Jobs.Contains(job.Id)).OrderBy(job => job.Due)
                .Select(job => (Was: was, Is: placeOf[job.Id])))
            .ToList();
        var broken = chain.Zip(chain.Skip(1), (one, next) => one.Was.CompareTo(next.Was) != one.Is.CompareTo(next.Is));
        return (lateness, tardiness, end, broken.Count(isBroken => isBroken), ends);
    }

    /// <summary>With the batches in order of due time, which is the order of the jobs' numbers.</summary>
    private static long Lateness(Workload workload, Func<int, int> batchOf)
    {
        var (end, lateness) = (0L, long.MinValue);
        foreach (var batch in Enumerable.Range(0, workload.Count).GroupBy(batchOf))
        {
            if (batch.Sum(job => workload.Size[job]) > workload.Capacity)
            {
                return long.MaxValue;
            }

            end += batch.Max(job => workload.Length[job]);
            lateness = Math.Max(lateness, end - workload.Due[batch.First()]);
        }

        return lateness;
    }

    private static IEnumerable<Job[][]> Sequences(Job[] jobs, int capacity) => jobs.Length == 0 ? [[]] :
        from set in Enumerable.Range(1, (1 << jobs.Length) - 1)
        let first = jobs.Where((_, index) => ((set >> index) & 1) == 1).ToArray()
        where first.Sum(job => job.Size) <= capacity
        from rest in Sequences([.. jobs.Except(first)], capacity)
        select (Job[][])[first, .. rest];
}

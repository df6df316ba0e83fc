using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Starting;

/// <summary>Fits the previous plan to the present queue in near-linear time: its batches stay, in order, and new jobs go in.</summary>
internal static class Repair
{
    /// <summary>Trying every place for every new job is quadratic, so beyond this many places they are batched among themselves.</summary>
    private const long MostPlacesTried = 100_000;

    private const int AlwaysPlacedSingly = 8;

    public static Schedule Of(Workload workload, PreviousPlan previous)
    {
        var placed = new bool[workload.Count];
        var batches = new List<OpenBatch>(previous.Batches.Count);
        foreach (var kept in previous.Batches)
        {
            var batch = new OpenBatch(workload);
            foreach (var job in kept)
            {
                placed[job] = batch.TryAdd(job);
            }

            if (batch.Jobs.Count > 0)
            {
                batches.Add(batch);
            }
        }

        var arrivals = new List<int>();
        for (var job = 0; job < placed.Length; job++)
        {
            if (!placed[job])
            {
                arrivals.Add(job);
            }
        }

        if (arrivals.Count > AlwaysPlacedSingly && (long)arrivals.Count * (batches.Count + arrivals.Count) > MostPlacesTried)
        {
            return ToSchedule(workload, Interleave(batches, BatchAlone(workload, [.. arrivals])));
        }

        foreach (var job in arrivals)
        {
            Insert(workload, batches, job);
        }

        return ToSchedule(workload, batches);
    }

    /// <summary>Puts a job into the batch, or the gap between two, where it does least harm. Tardiness is estimated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Insert(Workload workload, List<OpenBatch> batches, int job)
    {
        long end = 0, lateness = Workload.NoLateness;
        foreach (var batch in batches)
        {
            end += batch.Length;
            lateness = Math.Max(lateness, end - batch.Due);
        }

        var (length, due) = (workload.Length[job], workload.Due[job]);
        var (best, bestPlace, joins) = (new Score(long.MaxValue, 0, 0, 0), 0, false);
        long laterLateness = Workload.NoLateness, laterTardyJobs = 0;
        Score Increase(long ownEnd, long delay) => new(
            Math.Max(lateness, Math.Max(ownEnd - due, laterLateness + delay)),
            Math.Max(0, ownEnd - due) + Math.Max(delay * laterTardyJobs, Math.Min(delay, laterLateness + delay)),
            delay,
            0);

        for (var place = batches.Count; place >= 0; place--)
        {
            if (place < batches.Count)
            {
                var batch = batches[place];
                laterLateness = Math.Max(laterLateness, end - batch.Due);
                laterTardyJobs += end > batch.Due ? batch.Jobs.Count : 0;
                var growth = Math.Max(0, length - batch.Length);
                if (workload.Size[job] <= batch.Free && Increase(end + growth, growth) is var joined && joined.IsBetterThan(best))
                {
                    (best, bestPlace, joins) = (joined, place, true);
                }

                end -= batch.Length;
            }

            if (Increase(end + length, length) is var alone && alone.IsBetterThan(best))
            {
                (best, bestPlace, joins) = (alone, place, false);
            }
        }

        if (!joins)
        {
            batches.Insert(bestPlace, new(workload));
        }

        batches[bestPlace].TryAdd(job);
    }

    private static List<OpenBatch> BatchAlone(Workload workload, int[] jobs)
    {
        var schedule = Greedy.Best(workload.Part(jobs));
        var batches = new List<OpenBatch>();
        for (var at = 0; at < jobs.Length; at++)
        {
            if (at == 0 || schedule.Closes[at - 1])
            {
                batches.Add(new(workload));
            }

            batches[^1].TryAdd(jobs[schedule.Jobs[at]]);
        }

        return batches;
    }

    private static List<OpenBatch> Interleave(List<OpenBatch> kept, List<OpenBatch> added)
    {
        var batches = new List<OpenBatch>(kept.Count + added.Count);
        for (int i = kept.Count - 1, j = added.Count - 1; i >= 0 || j >= 0;)
        {
            batches.Add(j < 0 || (i >= 0 && kept[i].Due > added[j].Due) ? kept[i--] : added[j--]);
        }

        batches.Reverse();
        return batches;
    }

    private static Schedule ToSchedule(Workload workload, List<OpenBatch> batches)
    {
        var schedule = new Schedule(workload);
        var at = 0;
        foreach (var batch in batches)
        {
            batch.Jobs.CopyTo(schedule.Jobs, at);
            at += batch.Jobs.Count;
            schedule.Closes[at - 1] = true;
        }

        return schedule;
    }

    private sealed class OpenBatch(Workload workload)
    {
        public List<int> Jobs { get; } = [];

        public long Length { get; private set; }

        public long Due { get; private set; } = long.MaxValue;

        public int Free { get; private set; } = workload.Capacity;

        public bool TryAdd(int job)
        {
            if (workload.Size[job] > Free)
            {
                return false;
            }

            Jobs.Add(job);
            (Length, Due, Free) = (Math.Max(Length, workload.Length[job]), Math.Min(Due, workload.Due[job]), Free - workload.Size[job]);
            return true;
        }
    }
}

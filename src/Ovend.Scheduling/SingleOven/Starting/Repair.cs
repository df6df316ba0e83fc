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
        var loads = new List<Load>(previous.Batches.Count);
        foreach (var batch in previous.Batches)
        {
            var load = new Load(workload);
            foreach (var job in batch)
            {
                placed[job] = load.TryAdd(job);
            }

            if (load.Jobs.Count > 0)
            {
                loads.Add(load);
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

        if (arrivals.Count > AlwaysPlacedSingly && (long)arrivals.Count * (loads.Count + arrivals.Count) > MostPlacesTried)
        {
            return ToSchedule(workload, Interleave(loads, BatchAlone(workload, [.. arrivals])));
        }

        foreach (var job in arrivals)
        {
            Insert(workload, loads, job);
        }

        return ToSchedule(workload, loads);
    }

    /// <summary>Puts a job into the batch, or the gap between two, where it does least harm. Tardiness is estimated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Insert(Workload workload, List<Load> loads, int job)
    {
        long end = 0, lateness = Workload.NoLateness;
        foreach (var load in loads)
        {
            end += load.Length;
            lateness = Math.Max(lateness, end - load.Due);
        }

        var (length, due) = (workload.Length[job], workload.Due[job]);
        var (best, bestPlace, joins) = (new Score(long.MaxValue, 0, 0, 0), 0, false);
        long laterLateness = Workload.NoLateness, laterTardyJobs = 0;
        Score Harm(long ownEnd, long delay) => new(
            Math.Max(lateness, Math.Max(ownEnd - due, laterLateness + delay)),
            Math.Max(0, ownEnd - due) + Math.Max(delay * laterTardyJobs, Math.Min(delay, laterLateness + delay)),
            delay,
            0);

        for (var place = loads.Count; place >= 0; place--)
        {
            if (place < loads.Count)
            {
                var load = loads[place];
                laterLateness = Math.Max(laterLateness, end - load.Due);
                laterTardyJobs += end > load.Due ? load.Jobs.Count : 0;
                var growth = Math.Max(0, length - load.Length);
                if (workload.Size[job] <= load.Free && Harm(end + growth, growth) is var joined && joined.IsBetterThan(best))
                {
                    (best, bestPlace, joins) = (joined, place, true);
                }

                end -= load.Length;
            }

            if (Harm(end + length, length) is var alone && alone.IsBetterThan(best))
            {
                (best, bestPlace, joins) = (alone, place, false);
            }
        }

        if (!joins)
        {
            loads.Insert(bestPlace, new(workload));
        }

        loads[bestPlace].TryAdd(job);
    }

    private static List<Load> BatchAlone(Workload workload, int[] jobs)
    {
        var schedule = Greedy.Best(workload.Part(jobs));
        var loads = new List<Load>();
        for (var at = 0; at < jobs.Length; at++)
        {
            if (at == 0 || schedule.Closes[at - 1])
            {
                loads.Add(new(workload));
            }

            loads[^1].TryAdd(jobs[schedule.Jobs[at]]);
        }

        return loads;
    }

    private static List<Load> Interleave(List<Load> kept, List<Load> added)
    {
        var loads = new List<Load>(kept.Count + added.Count);
        for (int i = kept.Count - 1, j = added.Count - 1; i >= 0 || j >= 0;)
        {
            loads.Add(j < 0 || (i >= 0 && kept[i].Due > added[j].Due) ? kept[i--] : added[j--]);
        }

        loads.Reverse();
        return loads;
    }

    private static Schedule ToSchedule(Workload workload, List<Load> loads)
    {
        var schedule = new Schedule(workload);
        var at = 0;
        foreach (var load in loads)
        {
            load.Jobs.CopyTo(schedule.Jobs, at);
            at += load.Jobs.Count;
            schedule.Closes[at - 1] = true;
        }

        return schedule;
    }

    private sealed class Load(Workload workload)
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

using Ovend.Model;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven;

/// <summary>Turns a problem into a <see cref="Schedules.Workload"/>, and a schedule of that back into a plan.</summary>
internal sealed class Reduction
{
    /// <summary>Releases, over-burn limits and downtime only where they cannot bind, which <see cref="Applies"/> sees to.</summary>
    private const Features Supported = Features.Sizes | Features.Weights | Features.Setups | Features.OvenFamilies | Features.Handling
        | Features.BusyOvens | Features.LastFamily | Features.Releases | Features.OverBurnLimits | Features.Downtime;

    private readonly Oven oven;
    private readonly Job[] jobs;

    /// <summary>The first batch's changeover, which delays every job alike.</summary>
    private readonly long setup;

    /// <param name="problem">One to which it <see cref="Applies"/>.</param>
    public Reduction(Problem problem)
    {
        oven = problem.Ovens[0];
        var rules = new BatchRules(oven, problem.Floor, [problem.Jobs[0]]);
        setup = rules.Length(0, 0, rules.Family) - rules.Length(0, 0, 0);
        var count = problem.Jobs.Count;
        var (length, due, size) = (new long[count], new long[count], new int[count]);
        for (var index = 0; index < count; index++)
        {
            due[index] = problem.Jobs[index].Due.GetValueOrDefault() - oven.AvailableFrom - setup;
        }

        var byDue = Ranking.By(due);
        jobs = new Job[count];
        for (var job = 0; job < count; job++)
        {
            jobs[job] = problem.Jobs[byDue[job]];
            (length[job], size[job]) = (jobs[job].Duration + oven.Handling, jobs[job].Size);
        }

        Workload = new(length, due, size, oven.Capacity);
    }

    public Workload Workload { get; }

    /// <summary>Whether nothing but the capacity restricts the batches, and they can run back to back.</summary>
    public static bool Applies(Problem problem)
    {
        if (problem.Objective != Objective.MaxLateness || !problem.HasOnly(Supported))
        {
            return false;
        }

        var (oven, family) = (problem.Ovens[0], problem.Jobs[0].Family);
        long longest = 0, leastLimit = long.MaxValue;
        double horizon = oven.AvailableFrom + (family is null ? 0 : problem.Floor.Setups.GetValueOrDefault(family)), farthestDue = 0;
        foreach (var job in problem.Jobs)
        {
            if (job.Release > oven.AvailableFrom || job.Due is not { } due)
            {
                return false;
            }

            longest = Math.Max(longest, job.Duration);
            leastLimit = Math.Min(leastLimit, job.MaxDuration ?? long.MaxValue);
            horizon += job.Duration + oven.Handling;
            farthestDue = Math.Max(farthestDue, Math.Abs((double)due));
        }

        foreach (var window in oven.Downtime)
        {
            if (window.To > oven.AvailableFrom && window.From < horizon)
            {
                return false;
            }
        }

        // The second condition keeps total tardiness within 64 bits.
        return longest <= leastLimit && (horizon + farthestDue) * problem.Jobs.Count < long.MaxValue / 4;
    }

    public PreviousPlan ToPrevious(IReadOnlyList<Batch> batches)
    {
        var unplaced = new Dictionary<string, int>(batches.Count == 0 ? 0 : jobs.Length);
        for (var job = 0; batches.Count > 0 && job < jobs.Length; job++)
        {
            unplaced[jobs[job].Id] = job;
        }

        var kept = new List<int[]>(batches.Count);
        var members = new List<int>();
        foreach (var batch in batches)
        {
            members.Clear();
            for (var index = 0; index < batch.Jobs.Count; index++)
            {
                if (unplaced.Remove(batch.Jobs[index], out var job))
                {
                    members.Add(job);
                }
            }

            members.Sort();
            kept.Add(members.ToArray());
        }

        return new(jobs.Length, kept);
    }

    /// <summary>Each batch lists its jobs by due time.</summary>
    public Plan ToPlan(Schedule schedule, long lowerBound)
    {
        var batches = new List<Batch>();
        var (start, end) = (oven.AvailableFrom, oven.AvailableFrom + setup);
        for (int from = 0, to; from < jobs.Length; from = to, start = end)
        {
            to = schedule.BatchEnd(from);
            end += schedule.Longest(from, to);
            Array.Sort(schedule.Jobs, from, to - from);
            var ids = new string[to - from];
            for (var at = from; at < to; at++)
            {
                ids[at - from] = jobs[schedule.Jobs[at]].Id;
            }

            batches.Add(new(oven.Id, start, end, ids));
        }

        return new(batches, schedule.Lateness()) { LowerBound = lowerBound };
    }
}

using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Dispatching;

/// <summary>Plays a dispatching rule. It obeys every constraint and never looks ahead.</summary>
internal static class Dispatcher
{
    /// <summary>How many waiting jobs a rule chooses from: all of a short queue, and enough of a long one to fill batches well.</summary>
    public static int ListLength(Instance instance) =>
        (int)Math.Max(100_000 / instance.Jobs.Length, 8 + (4 * instance.JobsPerBatch * Math.Min(instance.FamilyCount, 4)));

    /// <summary>What runs when each free oven at once loads the rule's choice. Some oven must be able to take each job.</summary>
    public static Plan Plan(DispatchingRule rule, Problem problem)
    {
        if (problem.Jobs.Count == 0)
        {
            return new([], 0);
        }

        var instance = new Instance(problem);
        var planned = new List<Batch>();
        Play(instance, rule, [.. Enumerable.Range(0, instance.Jobs.Length)], int.MaxValue, null,
            (oven, batch, start, end) => planned.Add(instance.ToBatch(oven, batch.Jobs, start, end)));
        return PlanValue.PlanOf(problem, planned);
    }

    /// <summary>
    /// Tells <paramref name="started"/> each batch, in order of start. The jobs for which no oven has time left come last, in batches that
    /// end too late. False if it was stopped first.
    /// </summary>
    /// <param name="listLength">How many of the most urgent waiting jobs the rule chooses from.</param>
    public static bool Play(
        Instance instance, DispatchingRule rule, int[] jobs, int listLength, Func<bool>? stop,
        Action<BatchRules, BatchState, long, long> started)
    {
        var picker = new BatchPicker(instance, rule);
        var waiting = new WaitingJobs(instance, picker, jobs, listLength);
        var arrivals = Array.ConvertAll(jobs, job => picker.Rank(job) with { Key = instance.Jobs[job].Release });
        Ranked.Sort(arrivals);
        var ovens = Array.ConvertAll(instance.Ovens, oven => (Free: oven.AvailableFrom, Wakes: oven.AvailableFrom, oven.Family));
        var (now, ledger) = (0L, instance.HasBoards ? instance.NewLedger() : null);
        for (int arrived = 0, left = jobs.Length, decisions = 1; left > 0; decisions++)
        {
            if (decisions % 4 == 0 && stop is not null && stop())
            {
                return false;
            }

            now = waiting.Visible.IsEmpty ? Math.Max(now, arrivals[arrived].Key) : now;
            var next = 0;
            for (var index = 1; index < ovens.Length; index++)
            {
                var (wakes, soonest) = (Math.Max(now, ovens[index].Wakes), Math.Max(now, ovens[next].Wakes));
                next = wakes < soonest || (wakes == soonest && ovens[index].Free < ovens[next].Free) ? index : next;
            }

            now = Math.Max(now, ovens[next].Wakes);
            if (now == long.MaxValue && instance.HasLastTimes && !picker.IgnoresLastTimes)
            {
                (now, picker.IgnoresLastTimes) = (instance.Problem.Ovens.Max(oven => oven.AvailableUntil)!.Value, true);
                ovens = Array.ConvertAll(ovens, oven => oven with { Wakes = oven.Free });
                continue;
            }

            if (now == long.MaxValue)
            {
                throw new ArgumentException("No oven can take one of the jobs. Leave it out.", nameof(instance));
            }

            for (; arrived < arrivals.Length && arrivals[arrived].Key <= now; arrived++)
            {
                waiting.Add(arrivals[arrived].Index);
            }

            var oven = instance.Ovens[next];
            if (oven.Staffed(now) > now)
            {
                ovens[next].Wakes = oven.Staffed(now);
                continue;
            }

            ledger?.Present = now;
            var batch = picker.Pick(waiting.Visible, oven, ovens[next].Family, now, ledger);
            if (batch.Count == 0)
            {
                ovens[next].Wakes = Math.Min(picker.NextChance, arrived < arrivals.Length ? arrivals[arrived].Key : long.MaxValue);
                continue;
            }

            var end = oven.End(batch.Totals, now, ovens[next].Family);
            ledger?.Take(batch.Boards!, now, end);
            started(oven, batch, now, end);
            ovens[next] = (end, end, batch.Family);
            if (waiting.Remove(batch.Jobs) && instance.HasLastTimes)
            {
                // An oven that had given up may have time for a job that has now come into view.
                ovens = Array.ConvertAll(ovens, other => other.Wakes == long.MaxValue ? other with { Wakes = other.Free } : other);
            }

            left -= batch.Count;
        }

        return true;
    }
}

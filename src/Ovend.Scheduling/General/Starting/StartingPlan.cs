using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General.OnTime;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Starting;

/// <summary>The plan that the search starts from: the previous one repaired, or the best that a dispatching rule gives.</summary>
internal static class StartingPlan
{
    /// <summary>The share of the allowance, of what is left, that the rules may take once there is a plan.</summary>
    private const double RulesShare = 0.25;

    /// <summary>The most work for one rule, however large the allowance: a second or two.</summary>
    private const double MostWork = 100_000_000;

    /// <summary>What the rules may take even with no iterations: a few milliseconds.</summary>
    private const double LeastWork = 200_000;

    /// <summary>Inserting jobs one by one takes time with the square of their number: for this many, a few milliseconds.</summary>
    private const int MostInserted = 600;

    /// <param name="hot">A plan for the hot jobs alone, if there are both hot jobs and others.</param>
    public static Candidate Of(Schedule schedule, Layout? hot, BudgetShare share)
    {
        var (cost, instance) = (schedule.Cost, schedule.Cost.Instance);
        Candidate? best = null;
        void Consider(Candidate candidate)
        {
            best = best is null || Cost.Compare(candidate.Score, best.Score) < 0 ? candidate : best;
            if (hot is not null && schedule.Judge(HotFirst.Merge(instance, hot, candidate.Layout)) is var merged)
            {
                best = Cost.Compare(merged.Score, best.Score) < 0 ? merged : best;
            }
        }

        if (cost.Previous is { } previous)
        {
            var repair = new Repair(schedule, previous);
            Consider(repair.Run());
            if (share.Budget.Iterations == 0 && !repair.KeepsLittle)
            {
                return best!;
            }
        }

        int[] jobs = [.. Enumerable.Range(0, instance.Jobs.Length)];
        var time = share with { Work = long.MaxValue };
        var until = RulesShare + ((1 - RulesShare) * time.Spent(0));
        var isOver = () => time.Spent(0) >= until;
        var workLeft = LeastWork + (RulesShare * share.Work);
        if (jobs.Length <= MostInserted && OnTimePlan.Applies(instance))
        {
            Consider(schedule.Judge(OnTimePlan.Greedy(instance).Complete(Dispatcher.ListLength(instance))));
        }

        foreach (var (rule, listLength) in Attempts(instance))
        {
            var work = (rule == DispatchingRule.Batc ? 4.0 : 1.0) * listLength * jobs.Length / instance.JobsPerBatch;
            if (best is not null && (work > Math.Min(workLeft, MostWork) || isOver()))
            {
                continue;
            }

            workLeft -= work;
            var layout = new Layout(instance.Ovens.Length);
            var stop = best is null ? null : isOver;
            void Append(BatchRules oven, BatchState batch, long start, long end) => layout.Append(oven.Index, batch.Jobs, start);
            if (Dispatcher.Play(instance, rule, jobs, listLength, stop, Append))
            {
                Consider(schedule.Judge(layout));
            }
        }

        return best!;
    }

    /// <summary>The two rules that match durations are nearly always the best, and gain much from seeing more of the queue.</summary>
    private static IEnumerable<(DispatchingRule Rule, int ListLength)> Attempts(Instance instance)
    {
        var listLength = Math.Min(Dispatcher.ListLength(instance), instance.Jobs.Length);
        yield return (DispatchingRule.EddFit, listLength);
        yield return (DispatchingRule.Batc, listLength);
        while (listLength < instance.Jobs.Length)
        {
            listLength = Math.Min(10 * listLength, instance.Jobs.Length);
            yield return (DispatchingRule.EddFit, listLength);
            yield return (DispatchingRule.Batc, listLength);
        }

        yield return (DispatchingRule.Edd, listLength);
        yield return (DispatchingRule.Fifo, listLength);
    }
}

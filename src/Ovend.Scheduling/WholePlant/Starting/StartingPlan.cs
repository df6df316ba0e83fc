using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.WholePlant.Facts;
using Ovend.Scheduling.WholePlant.Schedules;

namespace Ovend.Scheduling.WholePlant.Starting;

/// <summary>The plan that the search starts from: the previous one repaired, or the best that a dispatching rule gives.</summary>
internal static class StartingPlan
{
    /// <summary>The apparent-cost rule is quadratic in what it sees, so past this it is left out.</summary>
    private const int WidestApparentCost = 1024;

    /// <summary>The first is played even if the budget is over.</summary>
    private static readonly DispatchingRule[] Rules =
        [DispatchingRule.EddFit, DispatchingRule.Batc, DispatchingRule.Edd, DispatchingRule.Fifo];

    /// <summary>How many waiting jobs a rule chooses from: all of a short queue, and enough of a long one to fill batches well.</summary>
    public static int Sight(Instance instance) =>
        (int)Math.Max(100_000 / instance.Jobs.Length, 8 + (4 * instance.JobsPerBatch * Math.Min(instance.FamilyCount, 4)));

    /// <param name="hot">A plan for the hot jobs alone, if there are both hot jobs and others.</param>
    public static Candidate Of(Schedule schedule, Layout? hot, Budget budget)
    {
        var (cost, instance) = (schedule.Cost, schedule.Cost.Instance);
        Candidate? best = null;
        void Consider(Candidate candidate)
        {
            best = best is null || cost.Compare(candidate.Score, best.Score) < 0 ? candidate : best;
            if (hot is not null && schedule.Judge(HotFirst.Merge(instance, hot, candidate.Layout)) is var merged)
            {
                best = cost.Compare(merged.Score, best.Score) < 0 ? merged : best;
            }
        }

        if (cost.Previous is { } previous)
        {
            var repair = new Repair(schedule, previous);
            Consider(repair.Run());
            if (budget.Iterations == 0 && !repair.KeepsLittle)
            {
                return best!;
            }
        }

        int[] jobs = [.. Enumerable.Range(0, instance.Jobs.Length)];
        var sight = Sight(instance);
        foreach (var rule in Rules)
        {
            var isTooSlow = rule == DispatchingRule.Batc && Math.Min(sight, jobs.Length) > WidestApparentCost;
            var isBlind = rule == DispatchingRule.Edd && !instance.Goal.FromDue;
            if (best is not null && (isTooSlow || isBlind || budget.IsOver))
            {
                continue;
            }

            var layout = new Layout(instance.Ovens.Length);
            var limit = best is null ? null : budget;
            if (Dispatcher.Play(instance, rule, jobs, sight, limit, (oven, load, _, _) => layout.Append(oven.Index, load.Jobs)))
            {
                Consider(schedule.Judge(layout));
            }
        }

        return best!;
    }
}

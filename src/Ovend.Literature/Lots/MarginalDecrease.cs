using Ovend.Literature.Common;

namespace Ovend.Literature.Lots;

/// <summary>
/// Possani, section 4.2.3 (Maximum Marginal Decrease): each further sublot goes to the job for which it shortens the makespan most,
/// in O(Qn²). Only jobs that it would carry past the critical one need be tried (theorem 4.1).
/// </summary>
internal static class MarginalDecrease
{
    public static LotPlan Solve(Allocation allocation, Run run) => allocation.ToPlan(Share(allocation, run), optimal: false);

    /// <summary>The sublots of each job. They add up to less than the total if time runs out.</summary>
    public static int[] Share(Allocation allocation, Run run)
    {
        var sublots = allocation.OneEach();
        var leads = allocation.Leads(sublots);
        var order = allocation.JohnsonOrder(leads);
        for (var given = sublots.Length; given < allocation.Total && !run.IsOverAfter(10L * order.Length); given++)
        {
            var paths = allocation.Paths(order, leads);
            var least = paths.Max() * (1 - Allocation.Tolerance);
            var first = order[Array.FindIndex(paths, path => path >= least)];
            var critical = allocation.Jobs[first].Gains ? first : order[Array.FindLastIndex(paths, path => path >= least)];

            // With several critical jobs no one sublot may help. The thesis is silent; the critical job takes it.
            var chosen = critical;
            var gains = allocation.Jobs[critical].Gains;
            foreach (var job in order.Where(job => allocation.Jobs[job].Gains == gains && leads[job] >= leads[critical]))
            {
                var (lead, shorter) = (leads[job], allocation.Jobs[job].Lead(sublots[job] + 1));
                if (shorter < leads[critical] && !run.IsOverAfter(order.Length))
                {
                    leads[job] = shorter;
                    var makespan = allocation.Paths(Reordered(allocation, order, leads, job), leads).Max();
                    leads[job] = lead;
                    (chosen, least) = makespan < least ? (job, makespan * (1 - Allocation.Tolerance)) : (chosen, least);
                }
            }

            leads[chosen] = allocation.Jobs[chosen].Lead(++sublots[chosen]);
            order = Reordered(allocation, order, leads, chosen);
        }

        return sublots;
    }

    /// <summary>Lemma 4.1: when one job's lead has changed, moving that job restores Johnson's order.</summary>
    private static int[] Reordered(Allocation allocation, int[] order, double[] leads, int job)
    {
        var rank = allocation.Rank(job, leads[job]);
        int[] moved = [.. order];
        var ahead = order.Count(other => allocation.Rank(other, leads[other]).CompareTo(rank) < 0);
        Sequences.Insert(moved.AsSpan(), Array.IndexOf(order, job), ahead);
        return moved;
    }
}

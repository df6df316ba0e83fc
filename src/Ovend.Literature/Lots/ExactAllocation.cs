using Ovend.Literature.Common;

namespace Ovend.Literature.Lots;

/// <summary>
/// The best way to share out sublots, which the thesis leaves open. For a given makespan the two sets of Johnson's rule are
/// independent, and <see cref="FewestSublots"/> finds what each needs. This narrows the makespan down until nothing shorter can be
/// had with the total.
/// </summary>
internal sealed class ExactAllocation(Allocation allocation, Run run)
{
    // The thesis's heuristic is a second start. It gives one sublot at a time, so with more it would leave the search no time.
    private const int MostSublotsForHeuristic = 10_000;

    private readonly double firstTotal = allocation.Jobs.Sum(job => job.First);
    private readonly double secondTotal = allocation.Jobs.Sum(job => job.Second);
    private int[] best = allocation.OneEach();
    private double least = allocation.Makespan(allocation.OneEach());

    private double JustBetter => least * (1 - Allocation.Tolerance);

    public static LotPlan Solve(Allocation allocation, Run run) => new ExactAllocation(allocation, run).Search();

    private LotPlan Search()
    {
        Bisect(isExhaustive: false);
        if (allocation.Total <= MostSublotsForHeuristic && JustBetter > Math.Max(firstTotal, secondTotal))
        {
            Keep(MarginalDecrease.Share(allocation, run));
        }

        Bisect(isExhaustive: true);
        return allocation.ToPlan(best, optimal: !run.IsOver);
    }

    /// <summary>Asks in turn for any gain at all, which ends the search if there is none, and for half of what may be possible.</summary>
    private void Bisect(bool isExhaustive)
    {
        var tooShort = Math.Max(firstTotal, secondTotal);
        while (JustBetter > tooShort && TryMakespan(JustBetter, isExhaustive))
        {
            var halfway = Math.Min(JustBetter, (tooShort + least) / 2);
            tooShort = TryMakespan(halfway, isExhaustive) ? tooShort : halfway;
        }
    }

    private bool TryMakespan(double makespan, bool isExhaustive)
    {
        var sublots = allocation.OneEach();
        foreach (var gains in (bool[])[true, false])
        {
            int[] set = [.. Enumerable.Range(0, sublots.Length).Where(job => allocation.Jobs[job].Gains == gains)];
            var search = new FewestSublots(Array.ConvertAll(set, job => allocation.Jobs[job]), isExhaustive, run);
            if (search.Find(makespan - (gains ? secondTotal : firstTotal), allocation.Total - sublots.Sum()) is not { } found)
            {
                return false;
            }

            foreach (var (job, count) in set.Zip(found))
            {
                sublots[job] = count;
            }
        }

        return Keep(sublots);
    }

    private bool Keep(int[] sublots)
    {
        var makespan = allocation.Makespan(sublots);
        var isBetter = makespan < least;
        (best, least) = isBetter ? (sublots, makespan) : (best, least);
        return isBetter;
    }
}

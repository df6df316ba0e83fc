using Ovend.Model;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven.Bounds;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;
using Ovend.Scheduling.SingleOven.Starting;
using Ovend.Scheduling.SingleOven.TieBreaks;

namespace Ovend.Scheduling.SingleOven;

/// <summary>The tuned path: one oven under maximum lateness. It makes a start, lowers the lateness, then settles the tie-breaks.</summary>
internal static class SingleOvenSolver
{
    /// <summary>The rest of the budget is kept for the tie-breaks.</summary>
    private const double LatenessShare = 0.85;

    public static bool Applies(Problem problem) => Reduction.Applies(problem);

    public static Plan Solve(Problem problem, SearchOptions options, Budget budget)
    {
        var reduction = new Reduction(problem);
        var (workload, previous) = (reduction.Workload, reduction.ToPrevious(options.Previous));
        var searches = options.Iterations is not <= 0;
        if (searches && workload.Count <= SubsetSolver.MostJobs)
        {
            var exact = SubsetSolver.Solve(workload, previous);
            options.OnImproved?.Invoke(exact.Lateness());
            return reduction.ToPlan(exact, exact.Lateness());
        }

        var schedule = previous.Count > 0 ? Repair.Of(workload, previous) : Greedy.Best(workload);
        var incumbent = new Incumbent(schedule, Math.Max(PrefixBound.Of(workload), UnlimitedBound.Of(workload)), options.OnImproved);
        options.OnImproved?.Invoke(incumbent.Lateness);
        if (searches && !budget.IsOver)
        {
            if (previous.Count > 0 && Greedy.Best(workload) is var fresh)
            {
                incumbent.Offer(fresh, fresh.Lateness());
            }

            var work = LowerLateness(incumbent, previous.Count > 0 ? schedule : null, options, budget);
            incumbent.CopyTo(schedule);
            var meter = new WorkMeter(budget, 1);
            meter.Spend(work);
            if (!budget.IsOver)
            {
                new TieBreakSearch(schedule, previous, new(options.Seed, -1), meter).Run();
                EarlyEnds.Improve(schedule, previous);
            }
        }

        return reduction.ToPlan(schedule, incumbent.Bound);
    }

    /// <summary>Returns the work that the first thread did.</summary>
    private static long LowerLateness(Incumbent incumbent, Schedule? warmStart, SearchOptions options, Budget budget)
    {
        // Threads that share their best plans cannot repeat a run.
        var threads = budget.IsReproducible || incumbent.IsProven ? 1 : options.Threads;
        long work = 0;
        Workers.Run(threads, threads, budget, worker =>
        {
            var meter = new WorkMeter(budget, LatenessShare, incumbent);
            new Portfolio(incumbent, warmStart, worker, threads, options, meter).Run();
            if (worker == 0)
            {
                work = meter.Work;
            }
        });
        return work;
    }
}

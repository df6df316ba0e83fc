using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Bounds;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General;

/// <summary>The engine for every constraint and objective. docs/development/general-solver.md explains it.</summary>
internal static class GeneralSolver
{
    /// <summary>In the unit of <see cref="Schedule.Work"/>: some 15 microseconds.</summary>
    private const long WorkPerIteration = 2500;

    /// <summary>What the hot jobs get for a plan of their own even with no iterations: about a millisecond.</summary>
    private const long LeastHotWork = 150_000;

    private const long MostExactWork = 3_000_000;
    private const double HotShare = 0.25;

    /// <summary>Of all the threads' work.</summary>
    private const double BoundShare = 0.04;

    /// <param name="problem">It has at least one job, and some oven can take each.</param>
    public static Plan Solve(Problem problem, SearchOptions options, Budget budget)
    {
        var cost = new Cost(new(problem), PreviousPlan.Of(problem, options.Previous));
        var schedule = new Schedule(cost, options.Annealing);
        var (best, bound) = Search(schedule, options, new(budget, budget.WorkLimit(WorkPerIteration), 1));
        schedule.Set(best.Layout);
        var plan = PlanWriter.Plan(schedule);
        return plan with { LowerBound = bound is null || plan.Unschedulable.Count == 0 ? Math.Min(bound ?? plan.Value, plan.Value) : null };
    }

    /// <returns>The bound is null if every plan was tried.</returns>
    private static (Candidate Best, decimal? Bound) Search(Schedule schedule, SearchOptions options, BudgetShare share)
    {
        var (cost, instance, budget) = (schedule.Cost, schedule.Cost.Instance, share.Budget);
        var start = StartingPlan.Of(schedule, PlanHotJobs(instance, options, share), share);
        var incumbent = new Incumbent(cost, start, LowerBound.Of(instance), options.OnImproved);
        incumbent.Report(start.Score);
        schedule.Work = 0;
        if (share.Spent(0) >= 1)
        {
            return (start, incumbent.Bound);
        }

        if (instance.Jobs.Length <= BranchAndBound.MostJobs && schedule.TimesCanBeBest)
        {
            var exact = new BranchAndBound(schedule, start, budget, Math.Min(MostExactWork, share.Work / 2));
            var isComplete = exact.Run();
            incumbent.Offer(exact.Best);
            if (isComplete)
            {
                return (exact.Best, instance.HotCount == 0 && instance.IsExact(exact.Best.Score.Value) ? null : incumbent.Bound);
            }
        }

        if (Bottleneck.Solve(schedule, incumbent.Best, options, budget) is var (bound, plan))
        {
            incumbent.Raise(bound);
            incumbent.Offer(plan ?? start);
            share = plan is null ? share : Bottleneck.Rest(share);
        }

        Anneal(schedule, incumbent, options, share);

        // With what the annealing has left, so that a proof never costs a better plan.
        if (share is { TimeShare: 1 } && share.Spent(schedule.Work) < 1
            && PlantBounds.Solve(incumbent, schedule, share, share.Work - schedule.Work))
        {
            Anneal(schedule, incumbent, options, share);
        }

        return (incumbent.Best, incumbent.Bound);
    }

    private static void Anneal(Schedule schedule, Incumbent incumbent, SearchOptions options, BudgetShare share)
    {
        // One worker when there is no clock, so that the plan cannot depend on the threads.
        var neighbours = new NeighbourLists(schedule.Cost.Instance);
        var workers = share.Budget.IsReproducible ? 1 : Math.Max(1, options.Threads);
        var searches = new AnnealingRestarts?[workers];
        AnnealingRestarts SearchOf(int worker) => searches[worker] ??=
            new(worker == 0 ? schedule : new(schedule.Cost, options.Annealing), neighbours, new(options.Seed, worker), incumbent, share);

        // The plan for the hot jobs alone needs no bound.
        var (groups, forBounds) = (OvenGroups.CountFor(schedule.Cost.Instance, workers), share.TimeShare == 1 ? BoundShare * workers : 0);
        var searchers = groups > 1 ? 1 : workers;
        Workers.Run(searchers, searchers, share.Budget, worker => SearchOf(worker).ImproveObjective(groups, worker == 0 ? forBounds : 0));
        Workers.Run(workers, workers, share.Budget, worker => SearchOf(worker).ImproveTieBreaks());
    }

    /// <summary>The least sum of ends for the hot jobs if they had the plant to themselves. Null if there are none.</summary>
    private static Layout? PlanHotJobs(Instance instance, SearchOptions options, BudgetShare share)
    {
        if (instance.HotCount == 0)
        {
            return null;
        }

        var problem = instance.Problem;
        int[] hot = [.. Enumerable.Range(0, problem.Jobs.Count).Where(job => problem.Jobs[job].Hot)];
        var cost = new Cost(new(problem with
        {
            Jobs = Array.ConvertAll(hot, job => problem.Jobs[job] with { Hot = false, Weight = 1, Due = null }),
            Objective = Objective.WeightedCompletion,
        }));
        var hotShare = HotShare + ((1 - (2 * HotShare)) * hot.Length / problem.Jobs.Count);
        var part = share with { Work = Math.Max(LeastHotWork, (long)(share.Work * hotShare)), TimeShare = hotShare };
        var (best, _) = Search(new(cost, options.Annealing), options with { OnImproved = null }, part);
        var layout = new Layout(instance.Ovens.Length);
        layout.Append(best.Layout, oven => oven, job => hot[job]);
        return layout;
    }
}

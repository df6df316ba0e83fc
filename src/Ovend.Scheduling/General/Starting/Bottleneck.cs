using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Bounds;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;

namespace Ovend.Scheduling.General.Starting;

/// <summary>
/// Under maximum lateness, the jobs of one family that are on hand and can be in time in only one oven make a problem for the
/// single-oven solver, once every other rule is dropped. Its bound holds for the whole plant. If the other jobs and rules are not in the
/// way of its plan, that plan is the whole plant's too.
/// </summary>
internal static class Bottleneck
{
    /// <summary>Of the budget, if the rest is not in the way.</summary>
    private const double Share = 0.9;

    /// <summary>Null if it has nothing to add.</summary>
    /// <param name="start">A plan, which tells how late a job may be.</param>
    /// <returns>A bound; and a plan, if the bottleneck was worth its share of the budget.</returns>
    public static (decimal Bound, Candidate? Best)? Solve(Schedule schedule, Candidate start, SearchOptions options, Budget budget)
    {
        var instance = schedule.Cost.Instance;
        if (instance.Problem.Objective != Objective.MaxLateness || instance.HotCount > 0 || start.Score.Unplanned > 0)
        {
            return null;
        }

        var quick = new SearchOptions { Iterations = 0 };
        var (relaxed, plan) = Relaxations(instance, start.Score.Value)
            .Select(problem => (problem, plan: SingleOvenSolver.Solve(problem, quick, new(quick, CancellationToken.None))))
            .DefaultIfEmpty().MaxBy(one => one.plan?.LowerBound);
        if (relaxed is null)
        {
            return null;
        }

        // The annealer soon does as well on a few jobs, and needs the budget for the tie-breaks of all the others.
        if (relaxed.Jobs.Count <= DynamicProgram.MostJobs || IsRestInTheWay(schedule, relaxed, plan))
        {
            return (plan.LowerBound!.Value, null);
        }

        plan = SingleOvenSolver.Solve(relaxed, options with { OnImproved = null }, budget.Part(Share));
        return (plan.LowerBound!.Value, Completed(schedule, plan));
    }

    /// <summary>What is left of the work after a search of the bottleneck.</summary>
    public static BudgetShare Rest(BudgetShare share) =>
        share.Work == long.MaxValue ? share : share with { Work = (long)(share.Work * (1 - Share)) };

    private static IEnumerable<Problem> Relaxations(Instance instance, double mostLateness)
    {
        var problem = instance.Problem;

        // Only a changeover that does not depend on the batch before, and cannot be made ahead, is sure to be paid.
        var floor =
            problem.Floor is { Changeovers.Count: 0, SetupAhead: false } ? new() { Setups = problem.Floor.Setups } : ShopFloor.Plain;
        return Enumerable.Range(0, instance.Jobs.Length)
            .GroupBy(job => (Oven: OnlyOven(instance, instance.Jobs[job], mostLateness), instance.Jobs[job].Family))
            .Where(same => same.Key.Oven >= 0)
            .Select(same => new Problem(
                [.. same.Select(job => problem.Jobs[job] with { MaxDuration = null, Board = null, Ovens = null })],
                [problem.Ovens[same.Key.Oven] with { Downtime = [], AvailableUntil = null }])
            {
                Floor = floor,
            })
            .Where(SingleOvenSolver.Applies);
    }

    /// <summary>-1 if the job has a choice, or is not on hand when that oven is free.</summary>
    private static int OnlyOven(Instance instance, in JobData job, double mostLateness)
    {
        var only = -1;
        foreach (var oven in instance.Ovens)
        {
            if (oven.CanRun(job.Totals) && LowerBound.EarliestEnd(oven, job, oven.AvailableFrom, oven.Family) - job.Due <= mostLateness)
            {
                if (only >= 0 || job.Release > oven.AvailableFrom)
                {
                    return -1;
                }

                only = oven.Index;
            }
        }

        return only;
    }

    /// <summary>It is left as the schedule's present plan.</summary>
    private static Candidate Completed(Schedule schedule, Plan plan) =>
        schedule.Judge(new Repair(schedule, PreviousPlan.Of(schedule.Cost.Instance.Problem, plan.Batches)!).Run().Layout);

    /// <summary>Another job that is later than the bound may set the value once the bottleneck is planned better.</summary>
    private static bool IsRestInTheWay(Schedule schedule, Problem relaxed, Plan plan)
    {
        var (whole, own) = (Completed(schedule, plan).Score, relaxed.Jobs.Select(job => job.Id).ToHashSet());
        return whole.Unplanned > 0 || whole.Value > (double)plan.Value
            || schedule.Cost.Instance.Problem.Jobs.Index().Any(job => !own.Contains(job.Item.Id)
                && schedule.Members[job.Index].Batch is var batch
                && schedule.Sequences[batch.Oven].EndOf(batch.Position) - job.Item.Due > plan.LowerBound);
    }
}

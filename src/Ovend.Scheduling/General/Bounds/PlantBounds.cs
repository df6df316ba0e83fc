using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>The bounds that take a share of the budget, and a good plan to aim at.</summary>
internal static class PlantBounds
{
    /// <summary>Raises the incumbent's bound with about so much work, which is added to the schedule's.</summary>
    public static void Raise(Incumbent incumbent, Schedule schedule, BudgetShare share, long work)
    {
        Solve(incumbent, schedule, share, work);
        var (instance, best) = (schedule.Cost.Instance, incumbent.Best);
        if (!IsOpen(best.Score, incumbent, instance))
        {
            return;
        }

        var least = Math.Max(incumbent.ScaledBound, SetupBound.Of(instance, best.Score.Value, work) ?? double.NegativeInfinity);
        schedule.Set(best.Layout);
        var horizon = schedule.Sequences.Max(sequence => sequence.Count == 0 ? 0 : sequence.Boundaries[^1].Free);
        if (least < best.Score.Value && LagrangianBound.Applies(instance, horizon, work))
        {
            var relaxation = new LagrangianBound(schedule.Cost, horizon);
            least = relaxation.Run(least, best.Score.Value, done => share.Spent(0) >= 1 ? 1 : (double)done / work);
            schedule.Work += relaxation.Work;
        }

        incumbent.Raise((long)least / instance.ValueScale);
    }

    /// <summary>Settles the value of a small problem, if the work is enough. True if that has found a better plan.</summary>
    public static bool Solve(Incumbent incumbent, Schedule schedule, BudgetShare share, long work)
    {
        var (instance, known) = (schedule.Cost.Instance, incumbent.Best.Score);

        // Listing the batches alone takes some work for each set of jobs.
        if (!DynamicProgram.Applies(instance) || !IsOpen(known, incumbent, instance) || work < 16L << instance.Jobs.Length
            || new DynamicProgram(schedule.Cost, share.Budget, work).Run(known.Value) is not var (least, layout))
        {
            return false;
        }

        incumbent.Raise((long)least / instance.ValueScale);
        if (layout is not null)
        {
            incumbent.Offer(schedule.Judge(layout));
        }

        return Cost.Compare(incumbent.Best.Score, known) < 0;
    }

    /// <param name="score">The one that the caller goes on with, since another thread may replace the incumbent's at any time.</param>
    private static bool IsOpen(in Score score, Incumbent incumbent, Instance instance) =>
        score.Unplanned == 0 && instance.IsExact(score.Value) && score.Value > incumbent.ScaledBound;
}

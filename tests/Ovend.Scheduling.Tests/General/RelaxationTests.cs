using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Bounds;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.General;

/// <summary>The bounds that take work, against enumeration.</summary>
public class RelaxationTests
{
    private static readonly SearchOptions Options = new() { Iterations = 200 };

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_dynamic_program_finds_the_least_value_or_with_boards_and_waiting_a_bound(string name)
    {
        foreach (var (seed, cost, least) in Solved(Objective.Named(name), 30).Where(one => DynamicProgram.Applies(one.Cost.Instance)))
        {
            var (found, layout) = new DynamicProgram(cost, new(Options, default), long.MaxValue).Run(least + 1)!.Value;

            Assert.True(found <= least, $"seed {seed}");
            if (!cost.RewardsWaiting && !cost.Instance.HasBoards)
            {
                Assert.Equal((seed, least, least), (seed, found, new Schedule(cost, new()).Judge(layout!).Score.Value));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_Lagrangian_bound_never_passes_the_least_value_wherever_its_horizon_is(string name)
    {
        foreach (var (seed, cost, least) in Solved(Objective.Named(name), 24).Where(one => one.Cost.Instance.IsWorstCaseOrSum))
        {
            var horizon = (seed % 3) switch { 0 => 9, 1 => 60, _ => 1500 };
            var bound = new LagrangianBound(cost, horizon).Run(least - 50, least + 50, work => work / 1e5);

            Assert.True(bound <= least, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("max-lateness")]
    [InlineData("late-jobs")]
    [InlineData("weighted-tardiness")]
    public void The_Lagrangian_bound_often_beats_the_quick_one(string name)
    {
        var open = Solved(Objective.Named(name), 60)
            .Select(one => (one.Cost, one.Least, Quick: (double)(LowerBound.Of(one.Cost.Instance) * one.Cost.Instance.ValueScale)))
            .Where(one => one.Quick < one.Least).ToList();

        var raised = open.Count(one => new LagrangianBound(one.Cost, 100).Run(one.Quick, one.Least, work => work / 1e6) > one.Quick);

        Assert.InRange(raised, open.Count / 3, open.Count);
    }

    [Fact]
    public void The_setup_bound_never_passes_the_least_late_weight()
    {
        var bounds =
            Solved(Objective.LateJobs, 200).Select(one => SetupBound.Of(one.Cost.Instance, one.Least + 3, long.MaxValue) - one.Least);

        Assert.Equal(0, bounds.Max());
    }

    [Fact]
    public void Setups_that_leave_time_for_only_two_families_prove_how_many_jobs_are_late()
    {
        var jobs = Enumerable.Range(0, 24).Select(job => new Job($"{job}", 1) { Family = $"{job % 4}", Due = 32 });
        var floor = new ShopFloor { Setups = Enumerable.Range(0, 4).ToDictionary(family => $"{family}", _ => 10L) };

        var plan = Plants.Solve(new([.. jobs], [new("oven", 1)]) { Objective = Objective.LateJobs, Floor = floor }, iterations: 500);

        Assert.Equal((12, true), (plan.Value, plan.Optimal));
    }

    [Fact]
    public void Fourteen_jobs_of_several_families_are_proven()
    {
        var random = new SeededRandom(3);
        var jobs = Enumerable.Range(0, 14).Select(job => new Job($"{job}", random.Next(1, 20))
        {
            Family = $"{job % 4}",
            Size = random.Next(1, 8),
            Release = random.Next(20),
        });

        Assert.True(Plants.Solve(new([.. jobs], [new("a", 10), new("b", 7)]) { Objective = Objective.WeightedCompletion }, 20_000).Optimal);
    }

    [Fact]
    public void The_bottleneck_never_overstates_the_bound()
    {
        var bounded = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = (seed % 2 == 0 ? Plants.Draw : (Func<int, int, Objective, int, bool, Problem>)Plants.DrawFloor)(
                seed, 4, Objective.MaxLateness, 2, false);
            var (schedule, budget) = (new Schedule(new(new(problem)), new()), new Budget(Options, default));
            if (Bottleneck.Solve(schedule, StartingPlan.Of(schedule, null, new(budget, 1, 1)), Options, budget) is var (bound, _))
            {
                bounded++;
                Assert.True(bound <= new Enumeration(problem).LeastValue, $"seed {seed}");
            }
        }

        Assert.InRange(bounded, 50, 200);
    }

    [Fact]
    public void What_is_not_in_the_way_of_the_bottleneck_costs_neither_value_nor_proof()
    {
        var random = new SeededRandom(5);
        Job[] jobs = [.. Enumerable.Range(0, 30).Select(job => new Job($"{job}", random.Next(1, 100)) { Due = random.Next(300) })];
        var plain = Solver.Solve(new(jobs, [new("a", 4)]), new() { Iterations = 3000 });
        var others = Enumerable.Range(0, 40).Select(job => new Job($"far {job}", 5) { Due = 90_000, Family = "other", Release = 5000 });
        var plan = Plants.Solve(new([.. jobs, .. others], [new("a", 4), new("b", 9) { AvailableFrom = 9000 }]), iterations: 3500);

        Assert.Equal((plain.Value, true), (plan.Value, plan.Optimal));
    }

    /// <summary>Small problems of which every job can be planned, and their least values as the cost scales them.</summary>
    private static IEnumerable<(int Seed, Cost Cost, double Least)> Solved(Objective objective, int count) =>
        from seed in Enumerable.Range(0, count)
        let problem = seed % 2 == 0 ? Plants.Draw(seed, 5, objective, hot: false) : Plants.DrawFloor(seed, 4, objective, hot: false)
        let all = new Enumeration(problem)
        where all.Best.Unplanned == 0
        let cost = new Cost(new(problem))
        select (seed, cost, (double)(all.LeastValue * cost.Instance.ValueScale));
}

using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.General;

/// <summary>The dynamic program and the bottleneck, against enumeration.</summary>
public class RelaxationTests
{
    private static readonly SearchOptions Options = new() { Iterations = 200 };

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_dynamic_program_finds_the_least_value_or_with_boards_and_waiting_a_bound(string name)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var objective = Objective.Named(name);
            var problem = seed % 2 == 0 ? Plants.Draw(seed, 5, objective, hot: false) : Plants.DrawFloor(seed, 4, objective, hot: false);
            var (cost, all) = (new Cost(new(problem)), new Enumeration(problem));
            if (!DynamicProgram.Applies(cost.Instance) || all.Best.Unplanned > 0)
            {
                continue;
            }

            var least = (double)(all.LeastValue * cost.Instance.ValueScale);
            var (found, layout) = new DynamicProgram(cost, new(Options, default), long.MaxValue).Run(least + 1)!.Value;

            Assert.True(found <= least, $"seed {seed}");
            if (!cost.RewardsWaiting && !cost.Instance.HasBoards)
            {
                Assert.Equal((seed, least, least), (seed, found, new Schedule(cost, new()).Judge(layout!).Score.Value));
            }
        }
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
}

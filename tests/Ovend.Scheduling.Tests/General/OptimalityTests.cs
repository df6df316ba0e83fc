using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Tests.General;

/// <summary>The general solver against enumeration, on small problems with every constraint.</summary>
public class OptimalityTests
{
    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Finds_the_best_plan_down_to_the_tie_breaks_and_never_overstates_the_bound(string objective)
    {
        for (var seed = 0; seed < (objective.Contains('+') ? 30 : 100); seed++)
        {
            var problem = Plants.Draw(seed, 1 + (seed % 6), Objective.Named(objective));
            var all = new Enumeration(problem);
            var plan = Plants.Solve(problem, iterations: 2000);
            Assert.Equal((seed, all.Best), (seed, Rank.Of(problem, plan)));
            Assert.True(plan.LowerBound <= all.LeastValue, $"seed {seed}");
            Assert.True(LowerBound.Of(new(problem)) <= all.LeastValue, $"seed {seed}");
            Assert.True(plan.Optimal || problem.Jobs.Any(job => job.Hot), $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Annealing_alone_finds_the_best_plan_down_to_the_tie_breaks(string objective)
    {
        for (var seed = 100; seed < (objective.Contains('+') ? 108 : 130); seed++)
        {
            var problem = Plants.Draw(seed, 6, Objective.Named(objective));
            var cost = new Cost(new(problem));
            var schedule = new Schedule(cost, new());
            var share = new BudgetShare(new(new() { Iterations = 1 }, default), Work: 5_000_000, TimeShare: 1);
            var incumbent = new Incumbent(cost, StartingPlan.Of(schedule, null, share), LowerBound.Of(cost.Instance), null);
            var search = new AnnealingRestarts(schedule, new(cost.Instance), new(seed), incumbent, share);
            search.ImproveObjective(groupCount: 1, forBounds: 0);
            search.ImproveTieBreaks();
            schedule.Set(incumbent.Best.Layout);
            var plan = PlanWriter.Plan(schedule);
            PlanChecker.Check(problem, plan);
            Assert.Equal((seed, new Enumeration(problem).Best), (seed, Rank.Of(problem, plan)));
        }
    }

    [Fact]
    public void Much_downtime_never_makes_a_false_proof_where_batches_may_wait()
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var random = new SeededRandom(seed);
            var jobs = Enumerable.Range(0, 7).Select(index => new Job($"{index}", random.Next(2, 5)) { Due = random.Next(30, 40) });
            Window[] windows = [.. Enumerable.Range(1, 12).Select(index => new Window(5 * index, (5 * index) + 1))];
            var problem = new Problem([.. jobs], [new("oven", 1) { Downtime = windows }]) { Objective = Objective.EarlinessTardiness };
            Assert.True(Plants.Solve(problem, iterations: 500).LowerBound <= new Enumeration(problem).LeastValue, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("max-lateness", 8)]
    [InlineData("max-lateness", 100)]
    [InlineData("late-jobs", 100)]
    [InlineData("weighted-tardiness", 100)]
    [InlineData("makespan", 100)]
    public void Jobs_on_hand_do_not_wait_behind_a_distant_release_for_nothing(string objective, int count)
    {
        // The last job sets the worst case, and no two can share a batch.
        var jobs = Enumerable.Range(0, count)
            .Select(index => new Job($"{index}", 1 + (index % 7)) { Due = 20_000, Release = index % 2 * 5000, Family = $"{index}" });
        var problem = new Problem([.. jobs, new("last", 1) { Due = 9001, Release = 9000 }], [new("oven", 2)]);
        var plan = Plants.Solve(problem with { Objective = Objective.Named(objective) }, iterations: 5000);
        var onHand = plan.Batches.Take(count / 2).ToList();
        Assert.Equal(onHand.Sum(batch => batch.End - batch.Start), onHand[^1].End);
    }

    [Fact]
    public void One_very_late_job_does_not_make_the_others_late()
    {
        var jobs = Enumerable.Range(1, 30)
            .Select(index => new Job($"{index}", 1 + (index % 5)) { Due = 4 * index, Family = $"{index % 2}" });
        var problem = new Problem([new("overdue", 1) { Due = -1000 }, .. jobs], [new("a", 2), new("b", 1)]);
        Batch[] backwards = [.. problem.Jobs.Skip(1).Append(problem.Jobs[0]).Reverse().Select(job => new Batch("b", 0, 0, [job.Id]))];
        var rank = Rank.Of(problem, Plants.Solve(problem, iterations: 200, backwards));
        Assert.Equal((1001, 1001), (rank.Value, rank.Tardiness));
    }
}

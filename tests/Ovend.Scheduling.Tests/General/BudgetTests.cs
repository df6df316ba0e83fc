using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.General;

/// <summary>When the search ends, what it tells the caller, and that it can be repeated.</summary>
public class BudgetTests
{
    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Iterations_and_a_seed_give_one_plan_whatever_the_threads(string objective)
    {
        var problem = Plants.Draw(3, 80, Objective.Named(objective));
        string[] Solve(int threads, int seed) =>
            Plants.Text(Plants.Solve(problem, new SearchOptions { Iterations = 100, Threads = threads, Seed = seed }).Batches);
        Assert.Equal(Solve(threads: 1, seed: 5), Solve(threads: 4, seed: 5));
        Assert.NotEqual(Solve(threads: 1, seed: 5), Solve(threads: 1, seed: 6));
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Given_time_a_long_queue_starts_no_worse_than_any_rule(string objective)
    {
        var problem = Plants.Draw(5, 1000, Objective.Named(objective), hot: false);
        using var stop = new CancellationTokenSource();
        var start = Plants.Solve(problem, new SearchOptions { OnImproved = _ => stop.Cancel() }, stop.Token);
        Assert.All(Enum.GetValues<DispatchingRule>(), rule => Assert.True(start.Value <= Dispatcher.Plan(rule, problem).Value));
    }

    [Fact]
    public void Cancelling_returns_the_best_plan_so_far()
    {
        using var stop = new CancellationTokenSource();
        var values = new List<decimal>();
        void Improved(decimal value)
        {
            values.Add(value);
            if (values.Count == 3)
            {
                stop.Cancel();
            }
        }

        var problem = Plants.Draw(2, 300, Objective.WeightedTardiness, hot: false);
        var plan = Plants.Solve(problem, new SearchOptions { Threads = 2, OnImproved = Improved }, stop.Token);
        Assert.Equal(values.Distinct().OrderDescending(), values);
        Assert.True(plan.Value <= values[^1] && values[^1] < values[0]);
    }

    [Theory]
    [InlineData("weighted-completion")]
    [InlineData("makespan + burn-time")]
    public void Threads_that_each_take_a_group_of_ovens_improve_one_valid_plan(string objective)
    {
        var problem = Plants.Draw(7, 200, Objective.Named(objective), hot: false);
        problem = problem with { Ovens = [.. Enumerable.Range(0, 5).Select(oven => problem.Ovens[0] with { Id = $"{oven}" })] };
        var schedule = new Schedule(new(new(problem)), new());
        var share = new BudgetShare(new(new() { Iterations = 1 }, default), Work: long.MaxValue, TimeShare: 1);
        var start = schedule.Judge(StartingPlan.Of(schedule, null, share with { Work = 0 }).Layout);
        var (groups, cooling) = (new OvenGroups(schedule, new(1), share, count: 2), new Cooling(schedule, Level.Objective, isLoose: false));
        var factors = new JobWeighting(schedule).Factors;

        for (var step = 40; step < Cooling.Steps; step += 2)
        {
            schedule.Set(groups.Walk(cooling.At(step, 1, schedule.Score()), factors, work: 50_000, until: 1));
        }

        PlanChecker.Check(problem, PlanWriter.Plan(schedule));
        Assert.True(schedule.Score().Value < start.Score.Value);
    }

    [Fact]
    public void A_search_that_was_cancelled_beforehand_still_plans_every_job()
    {
        var plan = Plants.Solve(Plants.Draw(2, 300, Objective.LateJobs), new SearchOptions(), new CancellationToken(canceled: true));
        Assert.Equal(300, plan.Batches.Sum(batch => batch.Jobs.Count));
    }

    [Theory]
    [InlineData(12, 1_000_000_000, false)]
    [InlineData(400, 200, true)]
    public void The_time_limit_ends_a_search_unless_a_small_problem_has_ended_it_sooner(int jobs, int readings, bool runsOut)
    {
        var clock = new CountingClock();
        var options = new SearchOptions { TimeLimit = new(TimeSpan.FromSeconds(readings), clock), Threads = 2 };
        Plants.Solve(Plants.Draw(4, jobs, Objective.WeightedCompletion), options);
        Assert.InRange(clock.GetTimestamp(), runsOut ? readings : 0, runsOut ? readings + 50 : 100_000);
    }

    /// <summary>A second passes each time that it is read.</summary>
    private sealed class CountingClock : TimeProvider
    {
        private long readings;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Interlocked.Increment(ref readings);
    }
}

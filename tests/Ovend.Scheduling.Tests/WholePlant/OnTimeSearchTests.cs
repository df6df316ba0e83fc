using Ovend.Scheduling.Checking;
using Ovend.Scheduling.Model;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.WholePlant;
using Ovend.Scheduling.WholePlant.Costs;
using Ovend.Scheduling.WholePlant.Facts;
using Ovend.Scheduling.WholePlant.OnTime;
using Ovend.Scheduling.WholePlant.Schedules;
using Ovend.Scheduling.WholePlant.Searching;

namespace Ovend.Scheduling.Tests.WholePlant;

public class OnTimeSearchTests
{
    [Fact]
    public void Alone_it_finds_the_least_late_weight_under_every_constraint()
    {
        var gains = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = Plants.Draw(seed, 6, Objective.LateJobs, hot: false);
            var cost = new Cost(new(problem));
            var schedule = new Schedule(cost);
            var allowance = new Allowance(new(new() { Iterations = 1 }, default), Work: 1_000_000, TimeShare: 1);
            var start = schedule.Judge(LastDueFirst(cost.Instance));
            var incumbent = new Incumbent(cost, start, LowerBound.Of(cost), null);
            new OnTimeSearch(schedule, new(seed)).Improve(incumbent, allowance, until: 1);
            schedule.Set(incumbent.Best.Layout);
            var plan = PlanWriter.Plan(schedule);
            PlanChecker.Check(problem, plan);
            Assert.Equal((seed, new Enumeration(problem).LeastValue), (seed, plan.Value));
            gains += incumbent.Best.Score.Value < start.Score.Value ? 1 : 0;
        }

        Assert.True(gains > 50, $"The starting plan was beaten only {gains} times, so the draws test little.");
    }

    [Fact]
    public void The_latest_start_is_the_last_from_which_a_batch_is_out_in_time()
    {
        var random = new SeededRandom(1);
        for (var draw = 0; draw < 2000; draw++)
        {
            Window[] windows = [.. Enumerable.Range(0, 3).Select(_ => random.Next(30)).Select(from => new Window(from, from + 3))];
            var oven = new OvenFacts(0, new("oven", 1) { Downtime = windows }, [null], [0]);
            var (end, length) = (random.Next(40), random.Next(1, 8));
            var latest = Enumerable.Range(-10, 50).Last(start => oven.End(start, long.MinValue, length) <= end);
            Assert.Equal(latest, oven.LatestStart(end, length));
        }
    }

    private static Layout LastDueFirst(Instance instance)
    {
        var layout = new Layout(instance.Ovens.Length);
        foreach (var job in Enumerable.Range(0, instance.Jobs.Length).OrderByDescending(job => instance.Jobs[job].Due))
        {
            layout.Append(0, [job]);
        }

        return layout;
    }
}

using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General;
using Ovend.Scheduling.General.CommonDueDate;
using Ovend.Scheduling.General.OnTime;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Tests.General;

public class SpecialCaseTests
{
    [Fact]
    public void The_on_time_search_alone_finds_the_least_late_weight_under_every_constraint()
    {
        var problems = Enumerable.Range(0, 120).Select(seed => Plants.Draw(seed, 6, Objective.LateJobs, hot: false)).Select(problem =>
            problem with
            {
                Jobs = [.. problem.Jobs.Select(job => job with { Size = 1 })],
                Ovens = [.. problem.Ovens.Select(oven => oven with { Capacity = 1 })],
            });
        Assert.Empty(Misses([.. problems], (schedule, random) => new OnTimeSearch(schedule, random)));
    }

    [Fact]
    public void The_common_due_date_search_alone_nearly_always_finds_the_least_earliness_and_tardiness()
    {
        Problem[] problems = [.. Enumerable.Range(0, 40).Select(DrawCommonDueDate)];
        var misses = Misses(problems, (schedule, random) => new CommonDueDateSearch(schedule, new(schedule.Cost.Instance), random));
        Assert.InRange(misses.Count, 0, 1);
    }

    [Fact]
    public void The_common_due_date_search_is_left_out_where_batches_cannot_stand_in_any_order()
    {
        var eligible = DrawCommonDueDate(1);
        Problem With(Job job) => eligible with { Jobs = [job, .. eligible.Jobs.Skip(1)] };
        Problem[] others =
        [
            With(eligible.Jobs[0] with { Due = 21 }),
            With(eligible.Jobs[0] with { Release = 15 }),
            With(eligible.Jobs[0] with { Family = "other" }),
            With(eligible.Jobs[0] with { Hot = true }),
            eligible with { Ovens = [eligible.Ovens[0] with { AvailableFrom = 18 }] },
            eligible with { Ovens = [eligible.Ovens[0] with { Downtime = [new(15, 16)] }] },
            eligible with { Ovens = [eligible.Ovens[0], new("second", 6)] },
        ];
        Assert.True(CommonDueDateSearch.Applies(new(eligible)));
        Assert.All(others, problem => Assert.False(CommonDueDateSearch.Applies(new(problem))));
    }

    [Fact]
    public void The_latest_start_is_the_last_from_which_a_batch_is_out_in_time()
    {
        var random = new SeededRandom(1);
        for (var draw = 0; draw < 2000; draw++)
        {
            Window[] windows = [.. Enumerable.Range(0, 3).Select(_ => random.Next(30)).Select(from => new Window(from, from + 3))];
            var oven = new BatchRules(new("oven", 1) { Downtime = windows }, ShopFloor.Plain, jobs: []);
            var (end, length) = (random.Next(40), random.Next(1, 8));
            var latest = Enumerable.Range(-10, 50).Last(start => oven.End(start, long.MinValue, length, length) <= end);
            Assert.Equal(latest, oven.LatestStart(end, length));
        }
    }

    /// <summary>The problems on which it falls short of enumeration, starting from a poor plan.</summary>
    private static List<int> Misses(Problem[] problems, Func<Schedule, SeededRandom, SpecialCaseSearch> create)
    {
        var (misses, gains) = (new List<int>(), 0);
        foreach (var (seed, problem) in problems.Index())
        {
            var cost = new Cost(new(problem));
            var schedule = new Schedule(cost, new());
            var share = new BudgetShare(new(new() { Iterations = 1 }, default), Work: 1_000_000, TimeShare: 1);
            var start = schedule.Judge(LastDueFirst(cost.Instance));
            var incumbent = new Incumbent(cost, start, LowerBound.Of(cost.Instance), null);
            create(schedule, new(seed)).Improve(incumbent, share, until: 1);
            schedule.Set(incumbent.Best.Layout);
            var plan = PlanWriter.Plan(schedule);
            PlanChecker.Check(problem, plan);
            if (plan.Value != new Enumeration(problem).LeastValue)
            {
                misses.Add(seed);
            }

            gains += incumbent.Best.Score.Value < start.Score.Value ? 1 : 0;
        }

        Assert.True(gains > problems.Length / 2, $"The start was beaten only {gains} times, so the draws test little.");
        return misses;
    }

    private static Problem DrawCommonDueDate(int seed)
    {
        var random = new SeededRandom(seed);
        var jobs = Enumerable.Range(0, 6).Select(index => new Job($"{index}", random.Next(1, 6))).Select(job => job with
        {
            Due = 20,
            Size = random.Next(1, 6),
            Weight = random.Next(1, 9) / 2m,
            MaxDuration = random.Next(3) == 0 ? job.Duration + 2 : null,
        });
        return new([.. jobs], [new("oven", 6) { Handling = random.Next(2) }]) { Objective = Objective.EarlinessTardiness };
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

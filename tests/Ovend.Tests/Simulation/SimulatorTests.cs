using Ovend.Checking;
using Ovend.Formats.Errors;
using Ovend.Model;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Simulation;

namespace Ovend.Tests.Simulation;

/// <summary>Every run ends in the plan checker, so each of these also shows that what ran broke no rule.</summary>
public sealed class SimulatorTests
{
    private static readonly SearchOptions Quick = new() { Iterations = 8 };

    [Fact]
    public void A_rule_gives_the_same_batches_in_the_simulator_as_in_its_own_plan()
    {
        var problem = Stream(60, 1) with { Ovens = [new("a", 3) { Handling = 1 }, new("b", 2)] };
        foreach (var rule in Enum.GetValues<DispatchingRule>())
        {
            Assert.Equal(Runs(Dispatcher.Plan(rule, problem)), Runs(Simulator.Run(problem, Policy.Of(rule), Quick).Ran));
        }
    }

    [Theory]
    [InlineData("max-lateness")]
    [InlineData("late-jobs")]
    [InlineData("weighted-tardiness")]
    [InlineData("weighted-completion")]
    [InlineData("earliness-tardiness")]
    [InlineData("makespan")]
    public void Every_policy_runs_every_job_under_every_constraint(string objective)
    {
        var named = Objective.Named(objective);
        var problem = WithEveryConstraint(Stream(60, (int)named.Terms[0].Criterion) with { Objective = named });
        foreach (var policy in Policy.All)
        {
            var ran = Simulator.Run(problem, policy, Quick).Ran;
            Assert.Equal("too large", Assert.Single(ran.Unschedulable).Id);
            Assert.Equal(60, ran.Batches.Sum(batch => batch.Jobs.Count));
        }
    }

    [Fact]
    public void A_rule_does_so_with_shifts_and_boards_too()
    {
        var problem = OnRealFloor(Stream(40, 1));
        foreach (var rule in Enum.GetValues<DispatchingRule>())
        {
            Assert.Equal(Runs(Dispatcher.Plan(rule, problem)), Runs(Simulator.Run(problem, Policy.Of(rule), Quick).Ran));
        }
    }

    [Theory]
    [InlineData("max-lateness", false)]
    [InlineData("weighted-tardiness + 2 burn-time + 5 changeover-cost", true)]
    public void Jobs_that_outlast_the_ovens_are_left_out_under_every_policy(string objective, bool setupAhead)
    {
        var problem = OnRealFloor(Stream(50, 3) with { Objective = Objective.Named(objective) });
        problem = problem with
        {
            Ovens = [.. problem.Ovens.Select((oven, index) => oven with { AvailableUntil = 400 + (200 * index) })],
            Floor = problem.Floor with { SetupAhead = setupAhead },
        };
        foreach (var policy in Policy.All)
        {
            var ran = Simulator.Run(problem, policy, Quick).Ran;

            PlanChecker.Check(problem, ran);
            Assert.InRange(ran.Unschedulable.Count, 1, 35);
        }
    }

    [Fact]
    public void The_same_seed_gives_the_same_run_and_no_job_counts_before_its_release()
    {
        var problem = Stream(70, 2);
        var cut = problem.Jobs[50].Release;
        List<string> Early(Problem problem, int threads) =>
            Runs(Simulator.Run(problem, Policy.Ovend, Quick with { Threads = threads }).Ran, before: cut);
        Assert.Equal(Early(problem, 1), Early(problem with { Jobs = [.. problem.Jobs.Take(50)] }, 4));
    }

    /// <summary>In about one stream in six some rule has the lower maximum lateness, so this compares totals.</summary>
    [Fact]
    public void Over_four_streams_looking_ahead_saves_a_quarter_of_the_tardiness_and_has_a_lower_maximum_lateness_than_any_rule()
    {
        var options = new SearchOptions { Iterations = 30 };
        var problems = Enumerable.Range(0, 4).Select(seed => Stream(250, seed)).ToList();
        var with = problems.ConvertAll(problem => Simulator.Run(problem, Policy.Ovend, options).Measures);
        var without = problems.ConvertAll(problem => Simulator.Run(problem, Policy.Ovend with { LookAhead = false }, options).Measures);

        Assert.InRange((double)with.Sum(run => run.TotalTardiness) / (double)without.Sum(run => run.TotalTardiness), 0, 0.75);
        var bestRule = Enum.GetValues<DispatchingRule>().Min(rule => problems.Sum(problem => Dispatcher.Plan(rule, problem).Value));
        Assert.InRange(with.Sum(run => run.WorstLateness!.Value), 0, bestRule - 1);
    }

    [Theory]
    [InlineData("weighted-tardiness")]
    [InlineData("late-jobs")]
    public void A_long_job_does_not_starve_behind_a_stream_of_short_ones(string objective)
    {
        var stream = Enumerable.Range(0, 400).Select(index => new Job($"{index}", 10) { Release = 10 * index, Due = (10 * index) + 15 });
        var problem = new Problem([.. stream, new("long", 30) { Release = 305, Due = 340 }], [new("a", 1)])
        {
            Objective = Objective.Named(objective),
        };
        var ran = Simulator.Run(problem, Policy.Ovend, Quick).Ran;
        Assert.InRange(ran.Batches.Single(batch => batch.Jobs.Contains("long")).Start, 305, 3500);
    }

    [Fact]
    public void The_measures_are_those_of_what_ran()
    {
        var problem = new Problem([new("a", 10) { Due = 10 }, new("b", 5) { Release = 2, Due = 12, Size = 2 }], [new("oven", 2)]);
        Assert.Equal(new(3, 3, 0.5, 4, 20.0 / 30), Simulator.Run(problem, Policy.Of(DispatchingRule.Fifo), Quick).Measures);
    }

    [Fact]
    public void Taking_a_job_out_of_a_staged_batch_counts_apart_from_adding_one()
    {
        Job[] jobs = [.. ((long[])[500, 400, 300, 200]).Select((due, index) => new Job($"{index}", 10) { Release = index, Due = due })];
        var outcome = Simulator.Run(new(jobs, [new("oven", 2)]), Policy.Of(DispatchingRule.Edd), Quick);
        Assert.Equal((1, 1), (outcome.Additions, outcome.Restagings));
    }

    [Fact]
    public void Times_that_would_overflow_are_refused()
    {
        var distant = new Problem([new("a", 1) { Due = 1L << 55 }], [new("oven", 1)]);
        Assert.Throws<InputException>(() => Simulator.Run(distant, Policy.Ovend, Quick));
    }

    private static List<string> Runs(Plan plan, long before = long.MaxValue) =>
    [
        .. plan.Batches.Where(batch => batch.Start < before)
            .Select(batch => $"{batch.Start} {batch.Oven} {string.Join(' ', batch.Jobs.Order())}")
            .Order(),
    ];

    private static Problem Stream(int count, int seed)
    {
        var (random, now) = (new SeededRandom(seed), 0);
        Job Draw(int index) => new($"{index}", 6 << random.Next(5)) { Release = now += random.Next(28), Due = now + random.Next(60, 250) };
        return new([.. Enumerable.Range(0, count).Select(Draw)], [new("oven", 4)]);
    }

    private static Problem OnRealFloor(Problem problem) => problem with
    {
        Jobs = [.. problem.Jobs.Select((job, at) => job with { Family = at % 3 == 0 ? "x" : "y", Board = at % 2 == 0 ? "p" : "q" })],
        Ovens = [new("a", 3) { Handling = 1 }, new("b", 3)],
        Floor = new()
        {
            Staffing = new PeriodicStaffing(168, [.. Enumerable.Range(0, 5).Select(day => new Window((24 * day) + 6, (24 * day) + 22))]),
            Boards = [new("p", 3), new("q", 2)],
            Changeovers = [new("x", "y", 1, 1), new("y", "x", 4, 2)],
        },
    };

    private static Problem WithEveryConstraint(Problem problem) => problem with
    {
        Jobs =
        [
            .. problem.Jobs.Select((job, index) => job with
            {
                Size = 1 + (index % 3),
                Weight = index % 4 / 2m,
                Family = (index % 5) switch { 0 => null, < 3 => "x", _ => "y" },
                MaxDuration = index % 7 == 0 ? job.Duration : null,
                Hot = index % 17 == 0,
            }),
            new("too large", 1) { Size = 9, Due = 0, Release = 400 },
        ],
        Ovens =
        [
            new("any", 6) { Handling = 2, AvailableFrom = 30, Downtime = [new(500, 560), new(540, 600), new(650, 660)] },
            new("small", 2) { Families = ["x", "y"], Family = "y", Downtime = [new(0, 20)] },
            new("unused", 4) { Families = ["z"] },
        ],
        Floor = new() { Setups = new Dictionary<string, long> { ["x"] = 3, ["y"] = 7 } },
    };
}

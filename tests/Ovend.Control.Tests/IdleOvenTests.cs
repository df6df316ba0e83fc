using Ovend.Checking;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Planning.Myopic;
using Ovend.Scheduling;
using Ovend.Scheduling.Numerics;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class IdleOvenTests
{
    private static readonly Oven Busy = new("busy", 2) { AvailableFrom = 100, Family = "x" };

    [Fact]
    public void A_job_in_good_time_does_not_wait_for_a_busy_oven_while_another_is_idle()
    {
        var plant = new TestPlant(options => options with
        {
            Ovens = Ovens(new("A", 3), new("B", 3)),
            Objective = Objective.WeightedTardiness,
            Floor = new() { Setups = new Dictionary<string, long> { ["x"] = Hour } },
        });
        plant.Say(ControllerState.Idle);
        plant.Add(Lot("first") with { Family = "x" });
        plant.Say(ControllerState.Running, plant.Batches[0]);
        plant.Add(Lot("second") with { Family = "x" });

        plant.Say(ControllerState.Idle, oven: "B");

        Assert.Equal(["A first", "B second"], plant.Batches.Select(batch => $"{batch.Oven} {string.Join(' ', batch.Jobs)}"));
    }

    [Theory]
    [InlineData(0, "idle")]
    [InlineData(99, "idle")]
    [InlineData(100, "busy")]
    public void A_changeover_is_spent_only_for_more_time_than_it_takes(long setup, string oven)
    {
        var problem = Problem(new("idle", 2), Job("a")) with { Floor = new() { Setups = new Dictionary<string, long> { ["x"] = setup } } };
        Assert.Equal(oven, Assert.Single(FillGaps(problem, new Batch("busy", 100, 110, ["a"])).Batches).Oven);
    }

    [Fact]
    public void A_small_oven_takes_the_part_that_fits()
    {
        var plan = FillGaps(Problem(new("idle", 1), Job("a"), Job("b")), new Batch("busy", 100, 110, ["a", "b"]));
        Assert.Equal(["idle 0 a", "idle 10 b"], plan.Batches.Select(batch => $"{batch.Oven} {batch.Start} {Assert.Single(batch.Jobs)}"));
    }

    [Fact]
    public void An_oven_that_waits_for_a_release_takes_only_what_delays_nothing()
    {
        foreach (var (release, start) in ((long, long)[])[(9, 19), (10, 0)])
        {
            var problem = Problem(new("idle", 2), Job("a"), Job("soon") with { Release = release });
            var plan = FillGaps(problem, new("idle", release, release + 10, ["soon"]), new("busy", 100, 110, ["a"]));
            Assert.Equal(start, plan.Batches.Single(batch => batch.Jobs.Contains("a")).Start);
        }
    }

    [Fact]
    public void A_lot_on_hand_does_not_wait_for_weeks_to_share_a_batch_while_the_only_oven_is_empty()
    {
        var plant = new TestPlant(options => options with { Ovens = Ovens(new Oven("A", 3)), Objective = Objective.WeightedTardiness });
        var march = plant.Now + (1600 * Hour);
        plant.Add(Lot("march") with { Release = march, Due = march + (100 * Hour) }, Lot("ready") with { Due = march + (100 * Hour) });

        plant.Say(ControllerState.Idle);

        Assert.Equal(["ready"], Assert.Single(plant.Batches).Jobs);
    }

    [Fact]
    public void Every_gap_is_filled_and_not_only_the_first()
    {
        Job[] jobs = [Job("now"), Job("a"), Job("b") with { Release = 50 }, Job("late") with { Release = 500 }];
        var plan = FillGaps(new(jobs, [new("one", 3)]), new("one", 0, 10, ["now"]), new("one", 500, 510, ["a", "b", "late"]));
        Assert.Equal(["0 now", "10 a", "50 b", "500 late"], plan.Batches.Select(batch => $"{batch.Start} {Assert.Single(batch.Jobs)}"));
    }

    [Fact]
    public void An_oven_that_has_run_out_of_work_takes_more()
    {
        var plan = FillGaps(Problem(new("idle", 2), Job("a"), Job("b")), new("idle", 0, 10, ["a"]), new("busy", 100, 110, ["b"]));
        Assert.Equal(["idle 0", "idle 10"], plan.Batches.Select(batch => $"{batch.Oven} {batch.Start}"));
    }

    [Fact]
    public void A_short_job_goes_in_ahead_of_downtime_that_its_batch_must_wait_out()
    {
        var problem = new Problem([Job("short"), Job("long") with { Duration = 30 }], [new("one", 2) { Downtime = [new(20, 200)] }]);
        var plan = FillGaps(problem, new Batch("one", 200, 230, ["short", "long"]));
        Assert.Equal(["0 short", "200 long"], plan.Batches.Select(batch => $"{batch.Start} {Assert.Single(batch.Jobs)}"));
    }

    [Fact]
    public void A_wait_for_a_fuller_batch_stands()
    {
        var problem = new Problem([Job("short"), Job("long") with { Duration = 90 }], [new("one", 3)]);
        Assert.Equal(50, Assert.Single(FillGaps(problem, new Batch("one", 50, 140, ["short", "long"])).Batches).Start);
    }

    [Fact]
    public void No_job_ever_ends_later_for_it()
    {
        var moved = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new SeededRandom(seed);
            Job Draw(int index) => new($"{index}", random.Next(1, 20))
            {
                Due = 900,
                Release = random.Next(3) * random.Next(100),
                Size = random.Next(1, 3),
                Family = random.Next(3) is > 0 and var family ? $"{family}" : null,
            };
            Oven Build(int index) => new($"{index}", 2 + index) { Handling = random.Next(3), Downtime = [new(30, 31 + random.Next(90))] };
            var problem = new Problem([.. Enumerable.Range(0, 15).Select(Draw)], [.. Enumerable.Range(0, 1 + (seed % 3)).Select(Build)])
            {
                Objective = Objective.WeightedTardiness,
                Floor = new() { Setups = new Dictionary<string, long> { ["1"] = 2, ["2"] = 7 } },
            };
            var before = Solver.Solve(problem, new() { Iterations = 5, Seed = seed }).Batches;
            var ends = before.SelectMany(batch => batch.Jobs, (batch, id) => (id, batch.End)).ToDictionary();

            var after = FillGaps(problem, [.. before]).Batches;

            Assert.All(after, batch => Assert.All(batch.Jobs, id => Assert.True(batch.End <= ends[id], $"seed {seed}")));
            moved += after.SequenceEqual(before) ? 0 : 1;
        }

        Assert.InRange(moved, 50, 200);
    }

    [Fact]
    public void Where_earliness_costs_the_oven_stays_empty()
    {
        var problem = Problem(new("idle", 2), Job("a")) with { Objective = Objective.EarlinessTardiness };
        Assert.Equal("busy", Assert.Single(FillGaps(problem, new Batch("busy", 100, 110, ["a"])).Batches).Oven);
    }

    private static Job Job(string id) => new(id, 10) { Due = 1000, Family = "x" };

    private static Problem Problem(Oven idle, params Job[] jobs) => new(jobs, [Busy, idle]);

    private static Plan FillGaps(Problem problem, params Batch[] batches)
    {
        var plan = IdleOvens.FillGaps(problem, new(batches, PlanChecker.Value(problem, batches)));
        PlanChecker.Check(problem, plan);
        return plan;
    }
}

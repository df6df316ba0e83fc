using Ovend.Plant.Planning;
using Ovend.Plant.State;
using Ovend.Scheduling.Checking;
using Ovend.Scheduling.Model;
using static Ovend.Plant.Tests.TestFloor;

namespace Ovend.Plant.Tests;

public sealed class IdleOvenTests
{
    private static readonly Oven Busy = new("busy", 2) { AvailableFrom = 100, Family = "x" };

    [Fact]
    public void A_job_in_good_time_does_not_wait_for_a_busy_oven_while_another_is_idle()
    {
        var floor = new TestFloor(rules => rules with
        {
            Ovens = Ovens(new("A", 3), new("B", 3)),
            Objective = Objective.WeightedTardiness,
            Setups = new Dictionary<string, long> { ["x"] = Hour },
        });
        floor.Say(OvenState.Idle);
        floor.Add(Lot("first") with { Family = "x" });
        floor.Say(OvenState.Running, floor.Batches[0]);
        floor.Add(Lot("second") with { Family = "x" });

        floor.Say(OvenState.Idle, oven: "B");

        Assert.Equal(["A first", "B second"], floor.Batches.Select(batch => $"{batch.Oven} {string.Join(' ', batch.Jobs)}"));
    }

    [Theory]
    [InlineData(0, "idle")]
    [InlineData(99, "idle")]
    [InlineData(100, "busy")]
    public void A_changeover_is_spent_only_for_more_time_than_it_takes(long setup, string oven)
    {
        var problem = Problem(new("idle", 2), Job("a")) with { Setups = new Dictionary<string, long> { ["x"] = setup } };
        Assert.Equal(oven, Assert.Single(PutToWork(problem, new Batch("busy", 100, 110, ["a"])).Batches).Oven);
    }

    [Fact]
    public void A_small_oven_takes_the_part_that_fits()
    {
        var plan = PutToWork(Problem(new("idle", 1), Job("a"), Job("b")), new Batch("busy", 100, 110, ["a", "b"]));
        Assert.Equal(["idle 0 a", "busy 100 b"], plan.Batches.Select(batch => $"{batch.Oven} {batch.Start} {Assert.Single(batch.Jobs)}"));
    }

    [Fact]
    public void An_oven_that_waits_for_a_release_takes_only_what_delays_nothing()
    {
        foreach (var (release, oven) in ((long, string)[])[(9, "busy"), (10, "idle")])
        {
            var problem = Problem(new("idle", 2), Job("a"), Job("soon") with { Release = release });
            var plan = PutToWork(problem, new("idle", release, release + 10, ["soon"]), new("busy", 100, 110, ["a"]));
            Assert.Equal(oven, plan.Batches.Single(batch => batch.Jobs.Contains("a")).Oven);
        }
    }

    [Fact]
    public void Where_earliness_costs_the_oven_stays_empty()
    {
        var problem = Problem(new("idle", 2), Job("a")) with { Objective = Objective.EarlinessTardiness };
        Assert.Equal("busy", Assert.Single(PutToWork(problem, new Batch("busy", 100, 110, ["a"])).Batches).Oven);
    }

    private static Job Job(string id) => new(id, 10) { Due = 1000, Family = "x" };

    private static Problem Problem(Oven idle, params Job[] jobs) => new(jobs, [Busy, idle]);

    private static Plan PutToWork(Problem problem, params Batch[] batches)
    {
        var plan = IdleOvens.PutToWork(problem, new(batches, PlanChecker.Value(problem, batches)));
        PlanChecker.Check(problem, plan);
        return plan;
    }
}

using Ovend.Checking;
using Ovend.Model;

namespace Ovend.Scheduling.Tests;

public class PlanCheckerTests
{
    private static readonly Job A = new("a", 4) { Due = 5, Family = "hot", Weight = 2 };
    private static readonly Job B = new("b", 6) { Due = 20, Family = "hot" };
    private static readonly Oven Oven = new("oven", 2) { Handling = 1 };
    private static readonly Batch Together = new("oven", 0, 9, ["a", "b"]);

    [Theory]
    [InlineData((int)Criterion.MaxLateness, 4)]
    [InlineData((int)Criterion.LateJobs, 2)]
    [InlineData((int)Criterion.WeightedTardiness, 8)]
    [InlineData((int)Criterion.WeightedCompletion, 27)]
    [InlineData((int)Criterion.EarlinessTardiness, 19)]
    [InlineData((int)Criterion.Makespan, 9)]
    public void Values_a_valid_plan(int objective, int value) =>
        Assert.Equal(value, PlanChecker.Value(Problem() with { Objective = Objective.Plain[objective] }, [Together]));

    [Fact]
    public void Names_each_broken_rule()
    {
        Refused("mixed families", Problem(b: B with { Family = null }), Together);
        Refused("does not run", Problem(oven: Oven with { Families = ["cold"] }), Together);
        Refused("over capacity", Problem(b: B with { Size = 2 }), Together);
        Refused("over-burn", Problem(a: A with { MaxDuration = 5 }), Together);
        Refused("before a release", Problem(b: B with { Release = 1 }), Together);
        Refused("not free", Problem(oven: Oven with { AvailableFrom = 1 }), Together);
        Refused("not free", Problem(), new("oven", 0, 7, ["a"]), new("oven", 6, 13, ["b"]));
        Refused("wrong end", Problem(oven: Oven with { Family = "hot" }), Together);
        Refused("in downtime", Problem(oven: Oven with { Downtime = [new(8, 12)] }), Together);
        Refused("unknown oven", Problem(), Together with { Oven = "other" });
        Refused("empty batch", Problem(), Together with { Jobs = [] });
        Refused("planned twice", Problem(), Together, new("oven", 9, 14, ["a"]));
        Refused("b: not planned", Problem(), new Batch("oven", 0, 7, ["a"]));
    }

    [Fact]
    public void Refuses_false_claims()
    {
        PlanChecker.Check(Problem(), new([Together], 4) { LowerBound = 4 });
        Assert.Throws<InvalidPlanException>(() => PlanChecker.Check(Problem(), new([Together], 3)));
        Assert.Throws<InvalidPlanException>(() => PlanChecker.Check(Problem(), new([Together], 4) { LowerBound = 5 }));
        var withoutB = new Plan([new("oven", 0, 7, ["a"])], 2) { Unschedulable = [new("b", "too large")] };
        PlanChecker.Check(Problem(b: B with { Size = 3 }), withoutB);
        Assert.Throws<InvalidPlanException>(() => PlanChecker.Check(Problem(), withoutB));
    }

    private static Problem Problem(Job? a = null, Job? b = null, Oven? oven = null) =>
        new([a ?? A, b ?? B], [oven ?? Oven]) { Floor = new() { Setups = new Dictionary<string, long> { ["hot"] = 2 } } };

    private static void Refused(string fault, Problem problem, params Batch[] batches) =>
        Assert.Contains(fault, Assert.Throws<InvalidPlanException>(() => PlanChecker.Value(problem, batches)).Message);
}

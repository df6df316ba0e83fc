using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Planning;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>The planner with shifts, boards and pins. Every plan that it returns has passed the checker.</summary>
public sealed class FloorPlanningTests
{
    private static readonly SearchOptions Quick = new() { Iterations = 30 };

    [Fact]
    public void Every_method_keeps_to_the_floor_and_begins_with_the_pins()
    {
        var (lookedAhead, leftOut) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var request = RandomRequest(seed);

            var found = Planner.Plan(request, Quick, default);

            foreach (var (oven, jobs) in request.Pins)
            {
                Assert.Equal(jobs, found.Plan.Batches.First(batch => batch.Oven == oven).Jobs);
            }

            lookedAhead += found.Note?.Contains("Looking ahead", StringComparison.Ordinal) == true ? 1 : 0;
            leftOut += found.Plan.Unschedulable.Count > 0 ? 1 : 0;
        }

        Assert.InRange(lookedAhead, 10, 150);
        Assert.InRange(leftOut, 10, 140);
    }

    [Fact]
    public void The_audit_is_told_what_a_pin_costs()
    {
        var found = Planner.Plan(Pinned("relaxed"), Quick, default);

        Assert.Equal(["relaxed", "urgent"], found.Plan.Batches.Select(batch => Assert.Single(batch.Jobs)));
        Assert.Equal(0, found.Plan.LowerBound);
        Assert.Equal(
            "Pinned: A takes relaxed. The cost: max-lateness is 10h instead of 0s, and total tardiness 10h instead of 0s.", found.Note);
        Assert.Contains("No cost was found", Planner.Plan(Pinned("urgent"), Quick, default).Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("gone")]
    [InlineData("relaxed", "relaxed")]
    [InlineData("relaxed", "urgent")]
    public void A_pin_that_is_not_possible_is_passed_over(params string[] jobs)
    {
        var found = Planner.Plan(Pinned(jobs), Quick, default);

        Assert.Equal(["urgent"], found.Plan.Batches[0].Jobs);
        Assert.Equal("The pin on A is not possible now, and was passed over.", found.Note);
    }

    private static PlanRequest Pinned(params string[] pin)
    {
        Job[] jobs = [Lot("urgent", 5, dueInHours: 5) with { Temperature = 85 }, Lot("relaxed", 10) with { Temperature = 125 }];
        return new(new(Ovens(new Oven("A", 3))), Start, [.. jobs.Select(job => new JobRecord(job, Start))], [new("A", 3)])
        {
            Pins = new Dictionary<string, IReadOnlyList<string>> { ["A"] = pin },
        };
    }

    private static PlanRequest RandomRequest(int seed)
    {
        var random = new SeededRandom(seed);
        Job Draw(string id, long at) => new(id, (4 << random.Next(4)) * Hour)
        {
            Due = at + (random.Next(20, 400) * Hour),
            Release = at + (random.Next(4) == 0 ? random.Next(60) * Hour : 0),
            Size = random.Next(1, 3),
            Family = $"f{random.Next(2)}",
            Temperature = random.Next(4) == 0 ? 150 : 125,
            Board = random.Next(3) is > 0 and var kind ? $"b{kind}" : null,
            Ovens = random.Next(5) == 0 ? [$"o{random.Next(3)}"] : null,
            Hot = random.Next(40) == 0,
        };
        Oven Build(int index) => new($"o{index}", 3 + index)
        {
            AvailableFrom = Start + (random.Next(2) * random.Next(30) * Hour),
            AvailableUntil = random.Next(3) == 0 ? Start + (random.Next(150, 300) * Hour) : null,
        };
        Oven[] ovens = [.. Enumerable.Range(0, 2 + (seed % 2)).Select(Build)];
        Objective[] objectives = [Objective.MaxLateness, Objective.WeightedTardiness, Objective.Named("3 late-jobs + burn-time")];
        var options = new PlantOptions(Ovens(ovens))
        {
            Objective = objectives[random.Next(objectives.Length)],
            Floor = new()
            {
                Staffing = random.Next(3) > 0 ? new PeriodicStaffing(24 * Hour, [new(6 * Hour, 16 * Hour)]) : null,
                Boards = [new("b1", 2), new("b2", 4)],
                Changeovers = [new("f0", "f1", 3 * Hour, 1), new("f1", "f1", Hour)],
                SetupAhead = random.Next(4) == 0,
            },
        };
        Job[] jobs = [Lot("pin", 8) with { Board = "b1" }, .. Enumerable.Range(0, 14).Select(index => Draw($"j{index}", Start))];
        var past = Enumerable.Range(-40, 40).Select(index => Start + (index * 6 * Hour));
        return new(options, Start, [.. jobs.Select(job => new JobRecord(job, Start))], ovens)
        {
            Method = (seed % 5) switch { 0 => PlanMethod.Repair, 1 => PlanMethod.Fallback, _ => PlanMethod.Search },
            BoardsInUse = [new("b1", 1 + (seed % 2), Start, Start + (20 * Hour))],
            Arrivals = [.. past.Select(at => new JobRecord(Draw("old", at), at))],
            Pins = ovens.Take(random.Next(2)).ToDictionary(oven => oven.Id, IReadOnlyList<string> (_) => ["pin"]),
        };
    }
}

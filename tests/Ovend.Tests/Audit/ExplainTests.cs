using Ovend.Audit.Queries;
using Ovend.Checking;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

public sealed class ExplainTests
{
    [Fact]
    public void A_late_job_is_explained_by_its_hold_and_the_batches_ahead()
    {
        using var plant = Day();
        plant.RunToHour(40);
        var answer = plant.Json("explain", "e");
        Assert.Equal(
            $"e was completed in batch {plant.Commanded[2].Id} in oven-1 at 2027-03-02 11:00, 5h late.", (string?)answer["summary"]);
        Assert.Contains(
            "It was held on request by kim (wrong boards) at 2027-03-01 02:00, and resumed by lee 10h later.", answer["reasons"].Each());
        Assert.Equal(["not-arrived", "held"], answer["ahead"]!.AsArray().Select(ahead => (string?)ahead!["keptOut"]!["constraint"]));
    }

    [Fact]
    public void Loading_a_waiting_job_now_names_who_would_be_later_and_by_how_much()
    {
        using var plant = Day();
        var answer = plant.Json("explain", "g");
        var (cost, last) = (answer["ifLoadedNow"]!, answer["ahead"]!.AsArray()[^1]!);
        Assert.Equal("e is due 2d 22h sooner", (string?)last["whyFirst"]);
        Assert.Equal("it would make the batch 1d 11h longer, and e 1d 16h late", (string?)last["keptOut"]!["why"]);
        Assert.Equal(-5 * 3600, (int)cost["job"]!["shiftSeconds"]!);
        Assert.Equal(("e", 35 * 3600), (cost["later"].Each("id").Single(), (int)cost["later"]![0]!["shiftSeconds"]!));
    }

    [Fact]
    public void A_finished_job_is_costed_in_the_plan_that_passed_it_over()
    {
        using var plant = Day();
        plant.RunToHour(40);
        var answer = plant.Json("explain", "d");
        Assert.Equal(plant.Commanded[0].PlanId, (long)answer["ifLoadedNow"]!["before"]!["planId"]!);
        Assert.Contains("a", answer["ifLoadedNow"]!["later"].Each("id"));
        Assert.Contains(
            "c sets the batch's length with its 20h, 2h more than this job needs. The batch fills 2 of 2 slots.", answer["reasons"].Each());
    }

    [Theory]
    [InlineData(""" "duration": "10h", "family": "B" """, "", "family")]
    [InlineData(""" "duration": "10h", "size": 2 """, "", "capacity")]
    [InlineData(""" "duration": "2h", "maxDuration": "3h" """, "", "over-burn")]
    [InlineData(""" "duration": "10h", "release": "2027-03-01T05:00Z" """, "", "release")]
    [InlineData(""" "duration": "20h" """, "", "length")]
    [InlineData(""" "duration": "20h" """, """, "Downtime": [{"From": "2027-03-01T15:00Z", "To": "2027-03-01T16:00Z"}]""", "downtime")]
    public void The_constraint_that_keeps_a_job_out_is_named(string fields, string oven, string constraint)
    {
        using var plant = new RecordedPlant($$""" "Ovens": [{"Id": "oven-1", "Capacity": 2{{oven}}}] """);
        plant.Add(Job("first", 10, 10));
        plant.Send("jobs", $$"""{"id": "x", "due": "2027-04-01T00:00Z", {{fields}} }""");
        string? KeptOutBy() => (string?)plant.Json("explain", "x")["ahead"]![0]!["keptOut"]!["constraint"];
        Assert.Equal(constraint, KeptOutBy());
        plant.Idle();
        plant.RunToHour(100);
        Assert.Equal(constraint, KeptOutBy());
        Assert.Equal([constraint], plant.Json("explain", plant.Commanded[0].Id)["leftWaiting"].Each("constraint"));
    }

    [Fact]
    public void Every_stored_plan_passes_the_checker_and_every_job_and_batch_can_be_explained()
    {
        using var plant = new RecordedPlant("""
            "Families": [{"Id": "A", "Setup": "90m"}], "Planning": {"Objective": "weighted-tardiness"},
            "Ovens": [{"Id": "oven-1", "Capacity": 4, "Handling": "1h"}, {"Id": "oven-2", "Capacity": 3, "Families": ["A"]}]
            """);
        var random = new Random(1);
        plant.Idle();
        plant.Idle("oven-2");
        for (var index = 0; index < 20; index++)
        {
            plant.RunTo(plant.Now + random.Next(10_000_000));
            plant.Add(new
            {
                id = $"{index}",
                durationSeconds = 30_000 + (random.Next(50_000_000) / 1000m),
                due = plant.GetUtcNow().AddHours(40),
                release = plant.GetUtcNow().AddMilliseconds(random.Next(2) == 0 ? -1 : 9_000_001),
                size = random.Next(1, 3),
                family = random.Next(2) == 0 ? "A" : "B",
            });
            if (index is 8 or 12)
            {
                plant.Request(index == 8 ? "pause" : "unpause", "oven-1");
            }
        }

        var checkedPlans = AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database =>
        {
            var count = 0;
            for (; StoredPlan.Find(database, count + 1) is { } plan; count++)
            {
                PlanChecker.Check(plan.Request.Problem, plan.Plan);
            }

            return count;
        });
        Assert.Equal(plant.LatestPlan!.Id, checkedPlans);
        foreach (var id in plant.Sql("SELECT id FROM audit_jobs UNION SELECT id FROM audit_batches"))
        {
            Assert.NotEmpty(plant.Json("explain", id)["reasons"].Each());
        }

        Assert.Contains("oven-1, which can take it, was paused from", plant.Ask("explain", "10"));
    }
}

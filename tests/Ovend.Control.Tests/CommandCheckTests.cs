using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Planning;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>What the state machine does when planning and the checker disagree.</summary>
public sealed class CommandCheckTests
{
    private static readonly Job Hot = Lot("a") with { Family = "hot" };

    [Fact]
    public void A_command_that_breaks_a_rule_is_not_sent_and_is_tried_again_once_a_minute()
    {
        var families = new MisreadFamilies { "hot" };
        var plant = new TestPlant(options => options with { Ovens = Ovens([new("A", 3) { Families = families }]) });
        plant.Add(Hot);
        plant.AnswersSearches = false;
        families[0] = "cold";

        plant.Say(ControllerState.Idle);

        Assert.Empty(plant.Loads);
        Assert.Equal("a pending", plant.States);
        Assert.Contains("oven A failed its last check (oven-family)", plant.Alarm(AlarmCodes.PlannerFailed).Message);

        // Each plan passes, and each command fails.
        var searches = 0;
        for (var second = 0; second < 300; second++)
        {
            plant.Pass(Second);
            if (plant.Searching is { } request && Found(request) is var found)
            {
                plant.Apply(new PlanFound(found));
                searches += plant.Plan.Found == found ? 1 : 0;
            }
        }

        Assert.InRange(searches, 4, 6);
        Assert.Empty(plant.Loads);
        Assert.Single(plant.Changes.OfType<AlarmChange>());

        (families[0], plant.AnswersSearches) = ("hot", true);
        plant.Pass(Minute);

        Assert.Equal("a commanded", plant.States);
        Assert.Empty(plant.Alarms);

        CheckedPlan Found(PlanRequest request)
        {
            families[0] = "hot";
            var plan = Planner.Repair(request);
            families[0] = "cold";
            return plan;
        }
    }

    [Fact]
    public void A_fallback_that_the_checker_refuses_raises_the_alarm_and_is_tried_again()
    {
        var families = new MisreadFamilies { "cold" };
        var plant = new TestPlant(options => options with { Ovens = Ovens([new("A", 3) { Families = families }]) });
        plant.Say(ControllerState.Idle);
        plant.AnswersSearches = false;
        plant.Add(Hot);
        var request = plant.Searching!;
        var fault = Assert.Throws<InvalidPlanException>(() => Planner.Repair(request));

        plant.Apply(new SearchFailed(request, fault.Message));
        request = plant.Searching!;
        plant.Apply(new SearchFailed(request, Assert.Throws<InvalidPlanException>(() => Planner.Plan(request, new(), default)).Message));
        plant.Pass(Minute - 1);

        Assert.Equal(Violation.OvenFamily, fault.Violation);
        Assert.Empty(plant.Loads);
        Assert.Contains("so did planning by due time", plant.Alarm(AlarmCodes.PlannerFailed).Message);
        Assert.Same(request, plant.Searching);

        plant.Pass(1);
        families[0] = "hot";
        plant.AnswersSearches = true;
        plant.AnswerSearch();

        Assert.Equal("a commanded", plant.States);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void Parts_of_a_second_fail_no_command_that_its_plan_passed()
    {
        var plant = new TestPlant();

        var batch = plant.Command(Lot("a") with { Duration = 10_200, MaxDuration = 10_300 }, Lot("b") with { Duration = 10_900 });

        Assert.Equal((2, 11_000), (batch.Jobs.Count, batch.BurnMs));
        Assert.Empty(plant.Alarms);
    }

    /// <summary>Stands for a fault in the rulebook, which asks this list and is told yes. The checker reads what is in it.</summary>
    private sealed class MisreadFamilies : List<string>, ICollection<string>
    {
        bool ICollection<string>.Contains(string item) => true;
    }
}

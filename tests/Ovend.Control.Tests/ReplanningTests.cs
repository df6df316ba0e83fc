using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class ReplanningTests
{
    private readonly TestPlant plant = new(options => options with { Ovens = Ovens([new("A", 1)]) });

    [Fact]
    public void Each_change_starts_a_search_from_the_previous_plan()
    {
        plant.Add(Lot("a"));
        var previous = plant.Plan;
        plant.AnswersSearches = false;

        plant.Add(Lot("b"));

        Assert.Equal(previous.Found.Plan.Batches, plant.Searching!.Previous);
        Assert.Equal("job b accepted", plant.Searching.Cause);
    }

    [Fact]
    public void With_a_valid_plan_idle_is_answered_while_the_search_is_busy()
    {
        plant.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 48));
        plant.AnswersSearches = false;

        var first = plant.Command();
        plant.Say(ControllerState.Rejected, first);
        plant.Say(ControllerState.Idle);

        Assert.Equal("a held, b commanded", plant.States);
    }

    [Fact]
    public void A_plan_for_an_older_queue_is_never_commanded_as_it_is()
    {
        plant.AnswersSearches = false;
        plant.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 48));
        plant.Ask(RequestAction.Cancel, "a");
        plant.Say(ControllerState.Idle);
        plant.AnswerSearch();
        Assert.Empty(plant.Batches);

        plant.AnswerSearch();

        Assert.Equal(["b"], Assert.Single(plant.Batches).Jobs);
    }

    [Fact]
    public void A_long_search_is_cut_short_for_an_idle_oven()
    {
        plant.Restart(options => options with { TimeLimitMs = Minute });
        plant.Apply(new WentOnline());
        plant.Say(ControllerState.Idle);
        plant.AnswersSearches = false;
        plant.Add(Lot("a"));
        Assert.False(plant.WasAskedToFinish);

        plant.Pass(250);

        Assert.True(plant.WasAskedToFinish);
    }

    [Fact]
    public void Changes_that_outrun_every_search_do_not_starve_an_idle_oven()
    {
        plant.Say(ControllerState.Idle);
        plant.AnswersSearches = false;
        plant.Add(Lot("first"));
        for (var round = 0; round < 4; round++)
        {
            plant.Pass(100);
            if (!plant.DefersMessages)
            {
                plant.Add(Lot($"lot {round}"));
            }

            plant.AnswerSearch();
        }

        Assert.Single(plant.Batches);
        Assert.Equal((PlanMethod.Repair, false), (plant.Plan.Request.Method, plant.DefersMessages));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_that_fails_or_hangs_gives_way_to_a_simple_plan_and_an_alarm(bool hangs)
    {
        plant.Say(ControllerState.Idle);
        plant.AnswersSearches = false;
        plant.Add(Lot("a"));
        if (hangs)
        {
            plant.Pass(6 * Second);
        }
        else
        {
            plant.Apply(new SearchFailed(plant.Searching!, "it threw"));
        }

        Assert.Equal(PlanMethod.Fallback, plant.Searching!.Method);
        plant.AnswerSearch();
        Assert.Equal(("a commanded", "planner-failed planner"), (plant.States, Assert.Single(plant.Alarms)));

        plant.AnswerSearch();

        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_fallback_that_hangs_holds_up_messages_for_a_few_seconds_only()
    {
        plant.AnswersSearches = false;
        plant.Add(Lot("a"));
        plant.Apply(new SearchFailed(plant.Searching!, "it threw"));
        Assert.True(plant.DefersMessages);

        plant.Pass(5 * Second);
        Assert.False(plant.DefersMessages);

        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);
        Assert.Contains("so did planning by due time", plant.Alarm(AlarmCodes.PlannerFailed).Message);
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_cannot_be_adopted()
    {
        plant.AnswersSearches = false;
        plant.Add(Lot("a"), Lot("b"));

        Assert.Throws<InvalidPlanException>(() => new CheckedPlan(plant.Searching!, new([new("A", 1, 1 + (24 * 3600), ["a", "b"])], 0)));
    }
}

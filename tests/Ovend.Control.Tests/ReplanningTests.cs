using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class ReplanningTests
{
    private readonly TestPlant floor = new(rules => rules with { Ovens = Ovens([new("A", 1)]) });

    [Fact]
    public void Each_change_starts_a_search_from_the_previous_plan()
    {
        floor.Add(Lot("a"));
        var previous = floor.Plan;
        floor.AnswersSearches = false;

        floor.Add(Lot("b"));

        Assert.Equal(previous.Found.Plan.Batches, floor.Searching!.Previous);
        Assert.Equal("job b accepted", floor.Searching.Cause);
    }

    [Fact]
    public void With_a_plan_standing_idle_is_answered_while_the_search_is_busy()
    {
        floor.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 48));
        floor.AnswersSearches = false;

        var first = floor.Command();
        floor.Say(ControllerState.Rejected, first);
        floor.Say(ControllerState.Idle);

        Assert.Equal("a held, b commanded", floor.States);
    }

    [Fact]
    public void A_plan_for_an_older_queue_is_never_commanded_as_it_is()
    {
        floor.AnswersSearches = false;
        floor.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 48));
        floor.Ask(RequestAction.Cancel, "a");
        floor.Say(ControllerState.Idle);
        floor.AnswerSearch();
        Assert.Empty(floor.Batches);

        floor.AnswerSearch();

        Assert.Equal(["b"], Assert.Single(floor.Batches).Jobs);
    }

    [Fact]
    public void A_long_search_is_cut_short_for_an_idle_oven()
    {
        floor.Restart(rules => rules with { TimeLimitMs = Minute });
        floor.Apply(new WentOnline());
        floor.Say(ControllerState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("a"));
        Assert.False(floor.WasAskedToFinish);

        floor.Pass(250);

        Assert.True(floor.WasAskedToFinish);
    }

    [Fact]
    public void Changes_that_outrun_every_search_do_not_starve_an_idle_oven()
    {
        floor.Say(ControllerState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("first"));
        for (var round = 0; round < 4; round++)
        {
            floor.Pass(100);
            if (!floor.DefersMessages)
            {
                floor.Add(Lot($"lot {round}"));
            }

            floor.AnswerSearch();
        }

        Assert.Single(floor.Batches);
        Assert.Equal((PlanMethod.Repair, false), (floor.Plan.Request.Method, floor.DefersMessages));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_that_fails_or_hangs_gives_way_to_a_simple_plan_and_an_alarm(bool hangs)
    {
        floor.Say(ControllerState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("a"));
        if (hangs)
        {
            floor.Pass(6 * Second);
        }
        else
        {
            floor.Apply(new SearchFailed(floor.Searching!, "it threw"));
        }

        Assert.Equal(PlanMethod.Fallback, floor.Searching!.Method);
        floor.AnswerSearch();
        Assert.Equal(("a commanded", "planner-failed planner"), (floor.States, Assert.Single(floor.Alarms)));

        floor.AnswerSearch();

        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_fallback_that_hangs_holds_up_messages_for_a_few_seconds_only()
    {
        floor.AnswersSearches = false;
        floor.Add(Lot("a"));
        floor.Apply(new SearchFailed(floor.Searching!, "it threw"));
        Assert.True(floor.DefersMessages);

        floor.Pass(5 * Second);
        floor.Say(ControllerState.Idle);
        Assert.False(floor.DefersMessages);

        floor.Pass(Minute);
        Assert.Contains("so did planning by due time", floor.Alarm(AlarmCodes.PlannerFailed).Message);
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_cannot_be_handed_to_the_floor()
    {
        floor.AnswersSearches = false;
        floor.Add(Lot("a"), Lot("b"));

        Assert.Throws<InvalidPlanException>(() => new CheckedPlan(floor.Searching!, new([new("A", 1, 1 + (24 * 3600), ["a", "b"])], 0)));
    }
}

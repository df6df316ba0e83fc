using Ovend.Plant.Planning;
using Ovend.Plant.State;
using Ovend.Scheduling.Checking;
using static Ovend.Plant.Tests.TestFloor;

namespace Ovend.Plant.Tests;

public sealed class ReplanningTests
{
    private readonly TestFloor floor = new(rules => rules with { Ovens = Ovens([new("A", 1)]) });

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
        floor.Say(OvenState.Rejected, first);
        floor.Say(OvenState.Idle);

        Assert.Equal("a held, b commanded", floor.States);
    }

    [Fact]
    public void A_plan_for_an_older_queue_is_never_commanded_as_it_is()
    {
        floor.AnswersSearches = false;
        floor.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 48));
        floor.Ask(RequestAction.Cancel, "a");
        floor.Say(OvenState.Idle);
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
        floor.Say(OvenState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("a"));
        Assert.False(floor.WasAskedToFinish);

        floor.Pass(250);

        Assert.True(floor.WasAskedToFinish);
    }

    [Fact]
    public void Changes_that_outrun_every_search_do_not_starve_an_idle_oven()
    {
        floor.Say(OvenState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("first"));
        for (var round = 0; round < 3; round++)
        {
            floor.Pass(100);
            floor.Add(Lot($"lot {round}"));
            floor.AnswerSearch();
        }

        Assert.Single(floor.Batches);
        Assert.Equal("repair", floor.Plan.Found.Method);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_that_fails_or_hangs_gives_way_to_a_simple_plan_and_an_alarm(bool hangs)
    {
        floor.Say(OvenState.Idle);
        floor.AnswersSearches = false;
        floor.Add(Lot("a"));
        _ = hangs ? null : floor.Apply(new SearchFailed(floor.Searching!, "it threw"));
        floor.Pass(hangs ? 6 * Second : 0);
        Assert.Equal(("a commanded", "planner-failed planner"), (floor.States, Assert.Single(floor.Alarms)));

        floor.AnswerSearch();

        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_cannot_be_handed_to_the_floor()
    {
        floor.AnswersSearches = false;
        floor.Add(Lot("a"), Lot("b"));

        Assert.Throws<InvalidPlanException>(() => new CheckedPlan(floor.Searching!, new([new("A", 1, 1 + (24 * 3600), ["a", "b"])], 0)));
    }
}

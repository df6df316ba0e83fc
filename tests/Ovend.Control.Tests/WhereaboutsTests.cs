using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Which oven a lot is in.</summary>
public sealed class WhereaboutsTests
{
    private readonly TestPlant floor = new(rules => rules with { Ovens = Ovens(new("A", 3), new("B", 3)) });

    [Fact]
    public void Lots_that_are_scanned_one_by_one_are_all_inside()
    {
        floor.Command(Lot("a"), Lot("b"));

        List("A", ControllerState.Loading);
        List("A", ControllerState.Loading, "a");
        Assert.Equal("a running, b held", floor.States);
        List("A", ControllerState.Running, "a", "b");

        Assert.Equal("a running, b running", floor.States);
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_lot_that_goes_in_after_the_burn_began_is_no_longer_said_to_be_left_out()
    {
        var batch = floor.Command(Lot("a"), Lot("b"));
        List("A", ControllerState.Running, "a");
        floor.Pass(Hour);

        List("A", ControllerState.Running, "a", "b");

        Assert.Equal("a running, b held", floor.States);
        Assert.Equal([$"unexpected-job {batch.Id}"], floor.Alarms);
    }

    [Theory]
    [InlineData("done", "", "a completed, b completed", "")]
    [InlineData("done", "a", "a completed, b held", "burn-in-doubt")]
    [InlineData("running", "a", "a running, b held", "burn-in-doubt")]
    [InlineData("rejected", "", "a held, b held", "no-outcome")]
    public void A_lot_that_was_inside_is_never_called_left_out_or_rejected(string said, string listed, string states, string code)
    {
        floor.Run(Lot("a"), Lot("b"));
        floor.Pass(24 * Hour);

        List("A", Names.Parse<ControllerState>(said), listed.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((states, code), (floor.States, floor.Job("b").Hold?.Cause ?? ""));
    }

    [Theory]
    [InlineData(true, "unexpected-job")]
    [InlineData(false, "unknown-batch")]
    public void A_running_lot_that_another_oven_lists_is_held(bool hasABatch, string code)
    {
        var batch = floor.Run(Lot("a"), Lot("b"));
        floor.Add(Lot("c"));
        floor.Say(hasABatch ? ControllerState.Idle : ControllerState.Down, oven: "B");

        List("B", ControllerState.Running, "a", "c");
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Done, batch);

        Assert.Equal((code, JobState.Completed), (floor.Job("a").Hold?.Cause, floor.Job("b").State));
        Assert.Contains("Held: a", floor.Alarm(code).Message);
    }

    [Fact]
    public void An_aborted_lot_goes_to_no_other_oven_until_its_own_is_empty_and_holds_up_nothing()
    {
        floor.Say(ControllerState.Aborted, floor.Run(Lot("a", dueInHours: 30)));
        floor.RestartAfter(0);
        floor.Say(ControllerState.Idle, oven: "B");
        Assert.Equal("a pending", floor.States);

        floor.Add(Lot("b"));
        floor.Say(ControllerState.Idle);

        Assert.Equal(["A: a", "B: b", "A: a"], floor.Batches.Select(batch => $"{batch.Oven}: {string.Join(' ', batch.Jobs)}"));
    }

    [Fact]
    public void A_person_can_say_that_an_aborted_lot_is_out_of_a_dead_oven()
    {
        floor.Run(Lot("a"));
        floor.Tell("aborted down 15m");
        floor.Say(ControllerState.Idle, oven: "B");
        Assert.Contains("aborted a,", floor.Alarm(AlarmCodes.NotUnloaded).Message);

        floor.Ask(RequestAction.Hold, "a");
        floor.Ask(RequestAction.Resume, "a");

        Assert.Equal("B", floor.Batches[^1].Oven);
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void An_aborted_lot_that_is_resumed_also_waits_for_its_oven()
    {
        floor.Ask(RequestAction.Withdraw, floor.Run(Lot("a")).Id);
        floor.Say(ControllerState.Aborted);
        floor.Say(ControllerState.Idle, oven: "B");

        floor.Ask(RequestAction.Resume, "a");
        Assert.Equal("a pending", floor.States);
        floor.Say(ControllerState.Idle);

        Assert.Equal("a commanded", floor.States);
    }

    [Fact]
    public void A_completed_lot_that_goes_in_again_raises_an_alarm()
    {
        floor.Tell("24h done", floor.Run(Lot("a")));
        floor.Command(Lot("b"));

        List("A", ControllerState.Running, "a", "b");

        Assert.Contains("finished: a.", floor.Alarm(AlarmCodes.UnexpectedJob).Message);
    }

    private void List(string oven, ControllerState state, params string[] jobs) => floor.Apply(new StatusHeard(oven, state) { Jobs = jobs });
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Which oven a lot is in.</summary>
public sealed class LotLocationTests
{
    private readonly TestPlant plant = new(options => options with { Ovens = Ovens(new("A", 3), new("B", 3)) });

    [Fact]
    public void Lots_that_are_scanned_one_by_one_are_all_inside()
    {
        plant.Command(Lot("a"), Lot("b"));

        List("A", ControllerState.Loading);
        List("A", ControllerState.Loading, "a");
        Assert.Equal("a running, b held", plant.States);
        List("A", ControllerState.Running, "a", "b");

        Assert.Equal("a running, b running", plant.States);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_lot_that_goes_in_after_the_burn_began_is_no_longer_said_to_be_left_out()
    {
        var batch = plant.Command(Lot("a"), Lot("b"));
        List("A", ControllerState.Running, "a");
        plant.Pass(Hour);

        List("A", ControllerState.Running, "a", "b");

        Assert.Equal("a running, b held", plant.States);
        Assert.Equal([$"unexpected-job {batch.Id}"], plant.Alarms);
    }

    [Theory]
    [InlineData("done", "", "a completed, b completed", "")]
    [InlineData("done", "a", "a completed, b held", "burn-in-doubt")]
    [InlineData("running", "a", "a running, b held", "burn-in-doubt")]
    [InlineData("rejected", "", "a held, b held", "no-outcome")]
    public void A_lot_that_was_inside_is_never_called_left_out_or_rejected(string said, string listed, string states, string code)
    {
        plant.Run(Lot("a"), Lot("b"));
        plant.Pass(24 * Hour);

        List("A", Names.Parse<ControllerState>(said), listed.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((states, code), (plant.States, plant.Job("b").Hold?.Cause ?? ""));
    }

    [Theory]
    [InlineData(true, "unexpected-job")]
    [InlineData(false, "unknown-batch")]
    public void A_running_lot_that_another_oven_lists_is_held(bool hasABatch, string code)
    {
        var batch = plant.Run(Lot("a"), Lot("b"));
        plant.Add(Lot("c"));
        plant.Say(hasABatch ? ControllerState.Idle : ControllerState.Down, oven: "B");

        List("B", ControllerState.Running, "a", "c");
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, batch);

        Assert.Equal((code, JobState.Completed), (plant.Job("a").Hold?.Cause, plant.Job("b").State));
        Assert.Contains("Held: a", plant.Alarm(code).Message);
    }

    [Fact]
    public void An_aborted_lot_goes_to_no_other_oven_until_its_own_is_empty_and_holds_up_nothing()
    {
        plant.Say(ControllerState.Aborted, plant.Run(Lot("a", dueInHours: 30)));
        plant.RestartAfter(0);
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Equal("a pending", plant.States);

        plant.Add(Lot("b"));
        plant.Say(ControllerState.Idle);

        Assert.Equal(["A: a", "B: b", "A: a"], plant.Batches.Select(batch => $"{batch.Oven}: {string.Join(' ', batch.Jobs)}"));
    }

    [Fact]
    public void A_person_can_say_that_an_aborted_lot_is_out_of_a_dead_oven()
    {
        plant.Run(Lot("a"));
        plant.Play("aborted down 15m");
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Contains("aborted a,", plant.Alarm(AlarmCodes.NotUnloaded).Message);

        plant.Ask(RequestAction.Hold, "a");
        plant.Ask(RequestAction.Resume, "a");

        Assert.Equal("B", plant.Batches[^1].Oven);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void An_aborted_lot_that_is_resumed_also_waits_for_its_oven()
    {
        plant.Ask(RequestAction.Withdraw, plant.Run(Lot("a")).Id);
        plant.Say(ControllerState.Aborted);
        plant.Say(ControllerState.Idle, oven: "B");

        plant.Ask(RequestAction.Resume, "a");
        Assert.Equal("a pending", plant.States);
        plant.Say(ControllerState.Idle);

        Assert.Equal("a commanded", plant.States);
    }

    [Fact]
    public void A_completed_lot_that_goes_in_again_raises_an_alarm()
    {
        plant.Play("24h done", plant.Run(Lot("a")));
        plant.Command(Lot("b"));

        List("A", ControllerState.Running, "a", "b");

        Assert.Contains("finished: a.", plant.Alarm(AlarmCodes.UnexpectedJob).Message);
    }

    private void List(string oven, ControllerState state, params string[] jobs) =>
        plant.Apply(new StatusHeard(oven, state) { Jobs = jobs });
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Where the plant cannot know what happened to a lot, it must neither ship it nor burn it again, and must say so.</summary>
public sealed class UnreliableInputTests
{
    private readonly TestPlant plant = new();

    [Fact]
    public void A_batch_first_confirmed_after_a_restart_may_have_been_in_since_its_command()
    {
        var batch = plant.Command(Lot("a", hours: 2), Lot("b", hours: 24));
        plant.RestartAfter(10 * Hour);

        plant.Say(ControllerState.Running, batch);
        plant.Say(ControllerState.Aborted, batch);

        Assert.Equal("a held, b pending", plant.States);
        Assert.Equal(10 * Hour, plant.Job("b").ExposedMs);
    }

    [Fact]
    public void A_batch_first_confirmed_after_a_restart_is_not_completed_by_an_idle()
    {
        plant.Restart(options => options with { Ovens = [options.Ovens[0] with { CompleteOnIdle = true }] });
        plant.Apply(new WentOnline());
        plant.Command(Lot("a"));
        plant.Pass(10 * Hour);
        plant.Restart();
        plant.Apply(new StatusHeard("A", ControllerState.Running));
        plant.Apply(new WentOnline());
        plant.Say(ControllerState.Running);
        plant.Pass(15 * Hour);

        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);

        Assert.Equal("a held", plant.States);
    }

    [Fact]
    public void Jobs_that_wait_for_an_idle_that_does_not_come_are_under_an_alarm()
    {
        plant.Ask(RequestAction.Withdraw, plant.Command(Lot("a")).Id);
        plant.Say(ControllerState.Down);
        Assert.Empty(plant.Alarms);

        plant.Pass(Minute);
        Assert.Equal(["unconfirmed-command A"], plant.Alarms);

        plant.Ask(RequestAction.Resume, "a");
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_batch_that_turns_up_in_another_oven_is_no_longer_commanded_to_its_own()
    {
        plant.Restart(options => options with { Ovens = Ovens(new("A", 3), new("B", 3)) });
        plant.Apply(new WentOnline());
        var batch = plant.Command(Lot("a"));

        plant.Apply(new StatusHeard("B", ControllerState.Running) { BatchId = batch.Id });
        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);

        Assert.Equal("a held", plant.States);
        Assert.Equal(["unknown-batch B"], plant.Alarms);
        Assert.Single(plant.Loads);
    }

    [Theory]
    [InlineData(0, "a pending", 0)]
    [InlineData(30, "a held", 1)]
    public void A_finished_batch_that_an_oven_keeps_running_is_no_late_news(long secondsApart, string states, int alarms)
    {
        var batch = plant.Run(Lot("a"));
        plant.Say(ControllerState.Aborted, batch);
        plant.Sent.Clear();

        for (var repeat = 0; repeat < 3; repeat++)
        {
            plant.Say(ControllerState.Running, batch);
            plant.Pass(secondsApart * Second);
        }

        Assert.Equal((states, alarms), (plant.States, plant.Alarms.Count));
        Assert.Equal(secondsApart > 0, plant.Sent.OfType<Poll>().Any());
    }

    [Fact]
    public void A_clock_that_stands_still_in_the_past_does_not_silence_its_oven_unnoticed()
    {
        plant.Restart(options => options with { SilentAfterMs = 5 * Minute });
        plant.Apply(new WentOnline());
        plant.Apply(new StatusHeard("A", ControllerState.Down) { At = Start });

        for (var minute = 0; minute < 6; minute++)
        {
            plant.Pass(Minute);
            plant.Apply(new StatusHeard("A", ControllerState.Idle) { At = Start - Hour });
        }

        Assert.Contains("Set its clock", plant.Changes.OfType<AlarmChange>().Single().Alarm.Message);
    }

    [Fact]
    public void The_clock_alarm_of_a_controller_that_no_longer_gives_dates_can_be_acknowledged()
    {
        plant.Apply(new StatusHeard("A", ControllerState.Idle) { At = Start + Hour });
        plant.Say(ControllerState.Idle);
        Assert.Equal(["oven-clock A"], plant.Alarms);

        plant.Ask(RequestAction.Acknowledge, "A");

        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_clock_set_back_while_the_daemon_was_stopped_puts_off_no_alarm()
    {
        plant.Command(Lot("a"));

        plant.RestartAfter(-1000 * Hour);
        plant.Pass(Minute);

        Assert.Equal(["clock-jump clock", "unconfirmed-command A"], plant.Alarms);
    }

    [Theory]
    [InlineData(uint.MaxValue)]
    [InlineData(631_152_000)]
    public void An_end_that_no_batch_can_have_is_passed_over(long seconds)
    {
        plant.Command(Lot("a"));

        plant.Apply(new StatusHeard("A", ControllerState.Running) { EndsAt = seconds * Second });
        plant.Pass(24 * Hour);
        Assert.Empty(plant.Alarms);
        plant.Pass(Hour);

        Assert.Equal(["batch-overdue A"], plant.Alarms);
    }

    [Fact]
    public void After_a_restore_only_a_request_that_is_sent_now_unpauses_an_oven()
    {
        plant.Add(Lot("a"));
        plant.Restart();
        plant.Apply(new Restored());
        var unpause = new RequestMade(RequestAction.Unpause, "A");

        Assert.Equal(Result.Rejected, plant.Apply(unpause).Result);
        plant.Apply(new WentOnline());
        Assert.Equal(Result.Rejected, plant.Apply(unpause with { Delivery = Delivery.Retained }).Result);
        plant.Say(ControllerState.Idle);
        Assert.Empty(plant.Loads);

        plant.Apply(unpause);
        Assert.Single(plant.Loads);
    }
}

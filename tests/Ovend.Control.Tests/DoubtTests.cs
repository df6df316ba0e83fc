using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Where the floor cannot know what happened to a lot, it must neither ship it nor burn it again, and must say so.</summary>
public sealed class DoubtTests
{
    private readonly TestPlant floor = new();

    [Fact]
    public void A_batch_first_confirmed_after_a_restart_may_have_been_in_since_its_command()
    {
        var batch = floor.Command(Lot("a", hours: 2), Lot("b", hours: 24));
        floor.RestartAfter(10 * Hour);

        floor.Say(ControllerState.Running, batch);
        floor.Say(ControllerState.Aborted, batch);

        Assert.Equal("a held, b pending", floor.States);
        Assert.Equal(10 * Hour, floor.Job("b").ExposedMs);
    }

    [Fact]
    public void A_batch_first_confirmed_after_a_restart_is_not_completed_by_an_idle()
    {
        floor.Restart(rules => rules with { Ovens = [rules.Ovens[0] with { CompleteOnIdle = true }] });
        floor.Apply(new WentOnline());
        floor.Command(Lot("a"));
        floor.Pass(10 * Hour);
        floor.Restart();
        floor.Apply(new StatusHeard("A", ControllerState.Running));
        floor.Apply(new WentOnline());
        floor.Say(ControllerState.Running);
        floor.Pass(15 * Hour);

        floor.Say(ControllerState.Idle);
        floor.Pass(Minute);

        Assert.Equal("a held", floor.States);
    }

    [Fact]
    public void Jobs_that_wait_for_an_idle_that_does_not_come_are_under_an_alarm()
    {
        floor.Ask(RequestAction.Withdraw, floor.Command(Lot("a")).Id);
        floor.Say(ControllerState.Down);
        Assert.Empty(floor.Alarms);

        floor.Pass(Minute);
        Assert.Equal(["unconfirmed-command A"], floor.Alarms);

        floor.Ask(RequestAction.Resume, "a");
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_batch_that_turns_up_in_another_oven_is_no_longer_commanded_to_its_own()
    {
        floor.Restart(rules => rules with { Ovens = Ovens(new("A", 3), new("B", 3)) });
        floor.Apply(new WentOnline());
        var batch = floor.Command(Lot("a"));

        floor.Apply(new StatusHeard("B", ControllerState.Running) { BatchId = batch.Id });
        floor.Say(ControllerState.Idle);
        floor.Pass(Minute);

        Assert.Equal("a held", floor.States);
        Assert.Equal(["unknown-batch B"], floor.Alarms);
        Assert.Single(floor.Loads);
    }

    [Theory]
    [InlineData(0, "a pending", 0)]
    [InlineData(30, "a held", 1)]
    public void A_finished_batch_that_an_oven_keeps_running_is_no_late_news(long secondsApart, string states, int alarms)
    {
        var batch = floor.Run(Lot("a"));
        floor.Say(ControllerState.Aborted, batch);
        floor.Sent.Clear();

        for (var repeat = 0; repeat < 3; repeat++)
        {
            floor.Say(ControllerState.Running, batch);
            floor.Pass(secondsApart * Second);
        }

        Assert.Equal((states, alarms), (floor.States, floor.Alarms.Count));
        Assert.Equal(secondsApart > 0, floor.Sent.OfType<Poll>().Any());
    }

    [Fact]
    public void A_clock_that_stands_still_in_the_past_does_not_silence_its_oven_unnoticed()
    {
        floor.Restart(rules => rules with { SilentAfterMs = 5 * Minute });
        floor.Apply(new WentOnline());
        floor.Apply(new StatusHeard("A", ControllerState.Down) { At = Start });

        for (var minute = 0; minute < 6; minute++)
        {
            floor.Pass(Minute);
            floor.Apply(new StatusHeard("A", ControllerState.Idle) { At = Start - Hour });
        }

        Assert.Contains("Set its clock", floor.Changes.OfType<AlarmChange>().Single().Alarm.Message);
    }

    [Fact]
    public void The_clock_alarm_of_a_controller_that_no_longer_gives_dates_can_be_acknowledged()
    {
        floor.Apply(new StatusHeard("A", ControllerState.Idle) { At = Start + Hour });
        floor.Say(ControllerState.Idle);
        Assert.Equal(["oven-clock A"], floor.Alarms);

        floor.Ask(RequestAction.Acknowledge, "A");

        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_clock_set_back_while_the_daemon_was_stopped_puts_off_no_alarm()
    {
        floor.Command(Lot("a"));

        floor.RestartAfter(-1000 * Hour);
        floor.Pass(Minute);

        Assert.Equal(["clock-jump clock", "unconfirmed-command A"], floor.Alarms);
    }

    [Theory]
    [InlineData(uint.MaxValue)]
    [InlineData(631_152_000)]
    public void An_end_that_no_batch_can_have_is_passed_over(long seconds)
    {
        floor.Command(Lot("a"));

        floor.Apply(new StatusHeard("A", ControllerState.Running) { EndsAt = seconds * Second });
        floor.Pass(24 * Hour);
        Assert.Empty(floor.Alarms);
        floor.Pass(Hour);

        Assert.Equal(["batch-overdue A"], floor.Alarms);
    }

    [Fact]
    public void After_a_restore_only_a_request_that_is_sent_now_unpauses_an_oven()
    {
        floor.Add(Lot("a"));
        floor.Restart();
        floor.Apply(new Restored());
        var unpause = new RequestMade(RequestAction.Unpause, "A");

        Assert.Equal(Result.Rejected, floor.Apply(unpause).Result);
        floor.Apply(new WentOnline());
        Assert.Equal(Result.Rejected, floor.Apply(unpause with { Delivery = Delivery.Retained }).Result);
        floor.Say(ControllerState.Idle);
        Assert.Empty(floor.Loads);

        floor.Apply(unpause);
        Assert.Single(floor.Loads);
    }
}

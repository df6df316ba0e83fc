using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class OutcomeTests
{
    private readonly TestPlant floor = new();

    [Fact]
    public void A_clock_that_is_set_forward_gives_a_batch_no_time()
    {
        var batch = floor.Run(Lot("a"));
        floor.SetClock(30 * Hour);

        floor.Say(ControllerState.Done, batch);

        Assert.Equal("a held", floor.States);
        Assert.Contains("clock-jump clock", floor.Alarms);
    }

    [Fact]
    public void A_done_from_the_backlog_is_judged_by_its_own_date()
    {
        var batch = floor.Run(Lot("a"));
        floor.Restart();
        floor.Pass(30 * Hour);

        floor.Apply(new StatusHeard("A", ControllerState.Done) { BatchId = batch.Id, At = Start + (2 * Hour) });

        Assert.Equal("a held", floor.States);
    }

    [Theory]
    [InlineData(null, null, "a pending", 24)]
    [InlineData(9, null, "a pending", 15)]
    [InlineData(9, 25, "a pending", 15)]
    [InlineData(null, 33, "a held", 24)]
    [InlineData(11, null, "a held", 24)]
    public void An_abort_after_ten_hours_returns_what_is_safe_to_burn_again(int? creditHours, int? mostHours, string states, int leftHours)
    {
        floor.Run(Lot("a") with { MaxDuration = mostHours * Hour });
        floor.Pass(10 * Hour);

        floor.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = creditHours * Hour });

        Assert.Equal((states, leftHours * Hour), (floor.States, floor.Job("a").RemainingMs));
        Assert.Equal(states == "a held" ? 1 : 0, floor.Alarms.Count);
    }

    [Fact]
    public void An_abort_holds_the_job_that_has_had_its_time_and_returns_the_other_for_the_rest()
    {
        floor.Run(Lot("long", 24, dueInHours: 24), Lot("short", 5, dueInHours: 24));
        floor.Pass(10 * Hour);

        floor.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = 10 * Hour });

        Assert.Equal("long pending, short held", floor.States);
        Assert.Equal(Result.Rejected, floor.Ask(RequestAction.Resume, "short").Result);
        Assert.Equal(14 * Hour, floor.Command().BurnMs);
    }

    [Fact]
    public void A_rejected_batch_is_held_under_an_alarm_that_ends_with_its_last_hold()
    {
        var batch = floor.Command(Lot("a"), Lot("b"));
        floor.Say(ControllerState.Rejected, batch);
        Assert.Equal("a held, b held", floor.States);

        floor.Ask(RequestAction.Resume, "a");
        Assert.Equal([$"batch-rejected {batch.Id}"], floor.Alarms);
        floor.Ask(RequestAction.Cancel, "b");
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void Jobs_left_out_or_slipped_in_are_held_and_not_completed_with_the_batch()
    {
        var batch = floor.Command(Lot("a"), Lot("b"));
        floor.Add(Lot("c"));

        floor.Apply(new StatusHeard("A", ControllerState.Running) { Jobs = ["a", "c"] });
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Done, batch);

        Assert.Equal("a completed, b held, c held", floor.States);
        Assert.Equal([$"partial-load {batch.Id}", $"unexpected-job {batch.Id}"], floor.Alarms);
    }

    [Fact]
    public void Idle_with_no_outcome_holds_the_jobs_after_the_grace_and_the_oven_goes_on()
    {
        var batch = floor.Run(Lot("a"));
        floor.Add(Lot("b"));
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Idle);
        floor.Pass((30 * Second) - 1);
        floor.Say(ControllerState.Idle);
        Assert.Equal("a running, b pending", floor.States);

        floor.Pass(1);

        Assert.Equal("a held, b commanded", floor.States);
        Assert.Equal([$"no-outcome {batch.Id}"], floor.Alarms);
    }

    [Theory]
    [InlineData("running", "a running")]
    [InlineData("done", "a completed")]
    public void News_within_the_grace_ends_it(string news, string states)
    {
        floor.Run(Lot("a"));
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Idle);
        floor.Pass(20 * Second);

        floor.Say(Names.Parse<ControllerState>(news));
        floor.Pass(Minute);

        Assert.Equal(states, floor.States);
    }

    [Theory]
    [InlineData(24, "nothing", "a completed")]
    [InlineData(23, "nothing", "a held")]
    [InlineData(24, "outage", "a held")]
    [InlineData(24, "restart", "a held")]
    public void Complete_on_idle_needs_the_full_time_with_the_oven_in_sight(int hours, string meanwhile, string states)
    {
        floor.Restart(rules => rules with { Ovens = [rules.Ovens[0] with { CompleteOnIdle = true }] });
        floor.Apply(new WentOnline());
        floor.Run(Lot("a"));
        if (meanwhile == "outage")
        {
            floor.Say(ControllerState.Offline);
            floor.Say(ControllerState.Running);
        }

        floor.Pass(hours * Hour);
        if (meanwhile == "restart")
        {
            floor.Restart();
            floor.Apply(new WentOnline());
        }

        floor.Say(ControllerState.Idle);
        floor.Pass(Minute);

        Assert.Equal(states, floor.States);
    }
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class OutcomeTests
{
    private readonly TestPlant plant = new();

    [Fact]
    public void A_clock_that_is_set_forward_gives_a_batch_no_time()
    {
        var batch = plant.Run(Lot("a"));
        plant.SetClock(30 * Hour);

        plant.Say(ControllerState.Done, batch);

        Assert.Equal("a held", plant.States);
        Assert.Contains("clock-jump clock", plant.Alarms);
    }

    [Fact]
    public void A_done_from_the_backlog_is_judged_by_its_own_date()
    {
        var batch = plant.Run(Lot("a"));
        plant.Restart();
        plant.Pass(30 * Hour);

        plant.Apply(new StatusHeard("A", ControllerState.Done) { BatchId = batch.Id, At = Start + (2 * Hour) });

        Assert.Equal("a held", plant.States);
    }

    [Theory]
    [InlineData(null, null, "a pending", 24)]
    [InlineData(9, null, "a pending", 15)]
    [InlineData(9, 25, "a pending", 15)]
    [InlineData(null, 33, "a held", 24)]
    [InlineData(11, null, "a held", 24)]
    public void An_abort_after_ten_hours_returns_what_is_safe_to_burn_again(int? creditHours, int? mostHours, string states, int leftHours)
    {
        plant.Run(Lot("a") with { MaxDuration = mostHours * Hour });
        plant.Pass(10 * Hour);

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = creditHours * Hour });

        Assert.Equal((states, leftHours * Hour), (plant.States, plant.Job("a").RemainingMs));
        Assert.Equal(states == "a held" ? 1 : 0, plant.Alarms.Count);
    }

    [Fact]
    public void An_abort_holds_the_job_that_has_had_its_time_and_returns_the_other_for_the_rest()
    {
        plant.Run(Lot("long", 24, dueInHours: 24), Lot("short", 5, dueInHours: 24));
        plant.Pass(10 * Hour);

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = 10 * Hour });

        Assert.Equal("long pending, short held", plant.States);
        Assert.Equal(Result.Rejected, plant.Ask(RequestAction.Resume, "short").Result);
        Assert.Equal(14 * Hour, plant.Command().BurnMs);
    }

    [Fact]
    public void A_rejected_batch_is_held_under_an_alarm_that_ends_with_its_last_hold()
    {
        var batch = plant.Command(Lot("a"), Lot("b"));
        plant.Say(ControllerState.Rejected, batch);
        Assert.Equal("a held, b held", plant.States);

        plant.Ask(RequestAction.Resume, "a");
        Assert.Equal([$"batch-rejected {batch.Id}"], plant.Alarms);
        plant.Ask(RequestAction.Cancel, "b");
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void Jobs_left_out_or_slipped_in_are_held_and_not_completed_with_the_batch()
    {
        var batch = plant.Command(Lot("a"), Lot("b"));
        plant.Add(Lot("c"));

        plant.Apply(new StatusHeard("A", ControllerState.Running) { Jobs = ["a", "c"] });
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, batch);

        Assert.Equal("a completed, b held, c held", plant.States);
        Assert.Equal([$"partial-load {batch.Id}", $"unexpected-job {batch.Id}"], plant.Alarms);
    }

    [Fact]
    public void Idle_with_no_outcome_holds_the_jobs_after_the_grace_and_the_oven_goes_on()
    {
        var batch = plant.Run(Lot("a"));
        plant.Add(Lot("b"));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Idle);
        plant.Pass((30 * Second) - 1);
        plant.Say(ControllerState.Idle);
        Assert.Equal("a running, b pending", plant.States);

        plant.Pass(1);

        Assert.Equal("a held, b commanded", plant.States);
        Assert.Equal([$"no-outcome {batch.Id}"], plant.Alarms);
    }

    [Theory]
    [InlineData("running", "a running")]
    [InlineData("done", "a completed")]
    public void News_within_the_grace_ends_it(string news, string states)
    {
        plant.Run(Lot("a"));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Idle);
        plant.Pass(20 * Second);

        plant.Say(Names.Parse<ControllerState>(news));
        plant.Pass(Minute);

        Assert.Equal(states, plant.States);
    }

    [Theory]
    [InlineData(24, "nothing", "a completed")]
    [InlineData(23, "nothing", "a held")]
    [InlineData(24, "outage", "a held")]
    [InlineData(24, "restart", "a held")]
    public void Complete_on_idle_needs_the_full_time_with_the_oven_in_sight(int hours, string meanwhile, string states)
    {
        plant.Restart(options => options with { Ovens = [options.Ovens[0] with { CompleteOnIdle = true }] });
        plant.Apply(new WentOnline());
        plant.Run(Lot("a"));
        if (meanwhile == "outage")
        {
            plant.Say(ControllerState.Offline);
            plant.Say(ControllerState.Running);
        }

        plant.Pass(hours * Hour);
        if (meanwhile == "restart")
        {
            plant.Restart();
            plant.Apply(new WentOnline());
        }

        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);

        Assert.Equal(states, plant.States);
    }
}

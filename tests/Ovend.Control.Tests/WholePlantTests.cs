using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class WholePlantTests
{
    private readonly TestPlant one = new();
    private readonly TestPlant two = new(options => options with { Ovens = Ovens(new("A", 1), new("B", 1)), SilentAfterMs = 5 * Minute });

    [Fact]
    public void A_release_acts_on_its_own_and_next_says_what_the_oven_waits_for()
    {
        one.Add(Lot("on hand", dueInHours: 26), Lot("coming", dueInHours: 25) with { Release = Start + Hour });
        one.Say(ControllerState.Idle);
        one.Pass(Hour - 1);
        Assert.Empty(one.Batches);
        Assert.Equal(["coming"], one.Next().WaitingFor);
        Assert.Equal((Start + Hour, "release"), (one.Next().Start, one.Next().Reason));

        one.Pass(1);

        Assert.Equal("coming commanded, on hand commanded", one.States);
        Assert.Empty(one.Next().Jobs);
    }

    [Fact]
    public void No_batch_runs_into_downtime_and_its_end_acts_on_its_own()
    {
        one.Add(Lot("a"));
        one.Apply(new RequestMade(RequestAction.Downtime, "A") { Windows = [new(Start + (25 * Hour), Start + (30 * Hour))] });

        // The plan has it start at once, but the oven is two hours late.
        one.Pass(2 * Hour);
        one.Say(ControllerState.Idle);
        Assert.Equal((Start + (30 * Hour), "downtime"), (one.Next().Start, one.Next().Reason));
        one.Pass(40 * Hour);

        Assert.Equal(Start + (30 * Hour), Assert.Single(one.Batches).CommandedAt);
    }

    [Fact]
    public void Under_earliness_tardiness_an_oven_stands_idle_on_purpose()
    {
        var timed = new TestPlant(options => options with { Objective = Objective.EarlinessTardiness });
        timed.Add(Lot("a", 24, dueInHours: 30));
        timed.Say(ControllerState.Idle);
        timed.Pass(7 * Hour);

        Assert.Equal(Start + (6 * Hour), Assert.Single(timed.Batches).CommandedAt);
    }

    [Fact]
    public void The_plan_starts_behind_a_running_batch_at_the_end_that_its_controller_gives()
    {
        one.Run(Lot("a"));
        one.Add(Lot("b"));
        Assert.Equal(Start + (24 * Hour), one.Next().Start);

        one.Apply(new StatusHeard("A", ControllerState.Running) { EndsAt = Start + (30 * Hour) });

        Assert.Equal(Start + (30 * Hour), one.Next().Start);
    }

    [Theory]
    [InlineData(null, "A A")]
    [InlineData(100, "A A")]
    [InlineData(1, "A B")]
    public void An_oven_that_is_down_is_planned_around_until_it_is_due_back(int? backInHours, string ovens)
    {
        two.Add(Lot("a", dueInHours: 30), Lot("b", dueInHours: 30));
        two.Apply(new StatusHeard("B", ControllerState.Down) { Until = Start + (backInHours * Hour) });

        Assert.Equal(ovens, PlannedOvens());
    }

    [Fact]
    public void Work_leaves_an_oven_that_is_not_back_when_it_said()
    {
        two.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 30));
        two.Apply(new StatusHeard("B", ControllerState.Down) { Until = Start + Minute });
        two.Say(ControllerState.Running, two.Command());
        Assert.Equal("B", PlannedOvens());

        two.Pass(Minute);

        Assert.Equal("A", PlannedOvens());
    }

    [Fact]
    public void A_silent_oven_is_polled_alarmed_and_planned_around_until_it_speaks()
    {
        two.Say(ControllerState.Running, two.Command(Lot("in A", 100)));
        two.Say(ControllerState.Idle, oven: "B");
        two.Add(Lot("later", dueInHours: 30) with { Release = Start + Hour });
        Assert.Equal("B", PlannedOvens());
        two.Pass(4 * Minute);
        two.Say(ControllerState.Running);

        two.Pass(Minute);
        Assert.Equal(("A", "oven-silent B"), (PlannedOvens(), Assert.Single(two.Alarms)));
        Assert.Contains(new Poll("B"), two.Sent[^20..]);

        two.Say(ControllerState.Idle, oven: "B");
        Assert.Equal("B", PlannedOvens());
        Assert.Empty(two.Alarms);
    }

    [Fact]
    public void Overdue_and_not_unloaded_are_alarms_that_end_with_their_cause()
    {
        one.Run(Lot("a"));
        one.Pass((24 * Hour) + (15 * Minute));
        Assert.Equal(["batch-overdue A"], one.Alarms);
        Assert.Equal(Result.Rejected, one.Ask(RequestAction.Acknowledge, "A").Result);

        one.Say(ControllerState.Done);
        one.Pass(15 * Minute);
        Assert.Equal(["not-unloaded A"], one.Alarms);

        one.Say(ControllerState.Idle);
        Assert.Empty(one.Alarms);
    }

    [Fact]
    public void A_job_stranded_by_the_settings_or_a_lasting_outage_is_alarmed_and_kept()
    {
        one.Add(Lot("large") with { Size = 3 }, Lot("small"));
        one.Restart(options => options with { Ovens = Ovens([new("A", 2)]) });
        one.Apply(new WentOnline());
        one.Say(ControllerState.Down);
        Assert.Equal(["stranded large"], one.Alarms);

        one.Pass(30 * Second);
        Assert.Equal(["stranded large", "stranded small"], one.Alarms);

        one.Say(ControllerState.Idle);
        Assert.Equal(["stranded large"], one.Alarms);
        Assert.Equal("large pending, small commanded", one.States);
    }

    [Fact]
    public void A_job_is_alarmed_from_the_moment_it_cannot_be_on_time_until_it_is_done()
    {
        one.Add(Lot("a", 24, dueInHours: 30));
        one.Pass((6 * Hour) - Minute);
        Assert.Empty(one.Alarms);

        one.Pass(2 * Minute);
        one.Run();
        Assert.Equal(["cannot-be-on-time a"], one.Alarms);

        one.Pass(24 * Hour);
        one.Say(ControllerState.Done);
        Assert.Empty(one.Alarms);
    }

    [Fact]
    public void An_oven_taken_out_of_the_settings_is_heard_out_on_its_batch()
    {
        var batch = one.Run(Lot("a"));
        one.Restart(options => options with { Ovens = Ovens([new("B", 3)]) });
        one.Apply(new WentOnline());
        Assert.Equal(["oven-removed A"], one.Alarms);
        one.Pass(24 * Hour);

        one.Say(ControllerState.Done, batch);

        Assert.Equal(("a completed", 0), (one.States, one.Alarms.Count));
        Assert.Equal(Result.Rejected, one.Say(ControllerState.Idle).Result);
    }

    private string PlannedOvens() => string.Join(" ", two.Plan.Found.Plan.Batches.Select(batch => batch.Oven).Order());
}

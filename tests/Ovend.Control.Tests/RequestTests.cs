using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class RequestTests
{
    private readonly TestPlant floor = new();

    [Theory]
    [InlineData("pending", "hold held, cancel cancelled, expedite pending, unexpedite pending")]
    [InlineData("held", "resume pending, cancel cancelled, expedite held, requeue pending, complete completed, unexpedite held")]
    [InlineData("commanded", "")]
    [InlineData("running", "")]
    [InlineData("completed", "")]
    [InlineData("cancelled", "")]
    public void Each_state_of_a_job_allows_only_its_own_requests(string state, string accepted)
    {
        var outcomes = new List<string>();
        foreach (var action in Enum.GetValues<RequestAction>())
        {
            var trial = With(Names.Parse<JobState>(state));
            var verdict = trial.Ask(action, "a");
            Assert.True(verdict.Result == Result.Accepted || (verdict.Reason is not null && trial.States == $"a {state}"));
            outcomes.AddRange(verdict.Result == Result.Accepted ? [$"{action.Name()} {trial.Job("a").State.Name()}"] : []);
        }

        Assert.Equal(accepted, string.Join(", ", outcomes));
    }

    [Fact]
    public void A_completed_job_is_requeued_once_for_each_request_id()
    {
        var done = With(JobState.Completed);
        var again = new RequestMade(RequestAction.Requeue, "a") { RequestId = "r1" };
        Assert.Equal(Result.Accepted, done.Apply(again).Result);
        done.Ask(RequestAction.Hold, "a");

        Assert.Equal(Result.Duplicate, done.Apply(again).Result);
        Assert.Equal("a held", done.States);
    }

    [Fact]
    public void A_request_left_retained_never_acts_twice_but_the_same_words_sent_anew_do()
    {
        floor.Add(Lot("a"));
        var hold = new RequestMade(RequestAction.Hold, "a") { Digest = "d" };
        floor.Apply(hold);
        floor.Ask(RequestAction.Resume, "a");

        Assert.Equal(Result.Duplicate, floor.Apply(hold with { Delivery = Delivery.Retained }).Result);
        Assert.Equal(Result.Accepted, floor.Apply(hold).Result);
    }

    [Theory]
    [InlineData("live")]
    [InlineData("repeated")]
    public void Words_that_may_be_a_repeat_stop_an_oven_again_but_do_not_let_it_go(string delivery)
    {
        var pause = new RequestMade(RequestAction.Pause, "A") { Digest = "p", Delivery = Names.Parse<Delivery>(delivery) };
        var unpause = pause with { Action = RequestAction.Unpause, Digest = "u" };
        floor.Add(Lot("a"));
        Assert.All([pause, unpause, pause], request => Assert.Equal(Verdict.Accepted, floor.Apply(request)));

        Assert.Contains("requestId", floor.Apply(unpause).Reason);
        floor.Say(ControllerState.Idle);
        Assert.Empty(floor.Loads);

        floor.Apply(unpause with { RequestId = "r1" });
        Assert.Single(floor.Loads);
    }

    [Fact]
    public void A_request_that_was_refused_does_not_act_when_it_is_repeated_later()
    {
        var complete = new RequestMade(RequestAction.Complete, "a") { Digest = "d" };
        floor.Add(Lot("a"));
        floor.Apply(complete);
        floor.Ask(RequestAction.Hold, "a");

        Assert.Contains("requestId", floor.Apply(complete).Reason);
        Assert.Equal("a held", floor.States);
    }

    [Fact]
    public void Downtime_is_added_to_or_else_the_receipt_lists_what_it_drops()
    {
        Window first = new(Start + Hour, Start + (2 * Hour)), second = new(Start + (5 * Hour), Start + (6 * Hour));
        var replace = new RequestMade(RequestAction.Downtime, "A") { Windows = [first], Digest = "d" };
        floor.Apply(replace);

        floor.Apply(new RequestMade(RequestAction.Downtime, "A") { Windows = [second], Adds = true });
        Assert.Equal([first, second], floor.Changes.OfType<OvenChange>().Last().Oven.AddedDowntime);
        Assert.Equal(Result.Rejected, floor.Apply(replace).Result);

        floor.Apply(replace with { RequestId = "r1" });
        Assert.Equal([second], floor.Sent.OfType<Receipt>().Last().Verdict.Dropped);
    }

    [Fact]
    public void An_expedited_job_goes_ahead_of_the_objective()
    {
        floor.Add(Lot("due soon", 10, dueInHours: 10) with { Size = 3 }, Lot("rush", 20) with { Size = 3 });

        floor.Ask(RequestAction.Expedite, "rush");

        Assert.Equal(["rush"], floor.Command().Jobs);
    }

    [Fact]
    public void A_paused_oven_gets_neither_commands_nor_repeats()
    {
        floor.Command(Lot("a"));
        floor.Ask(RequestAction.Pause, "A");
        floor.Pass(Minute);
        Assert.Single(floor.Loads);

        floor.Ask(RequestAction.Unpause, "A");

        Assert.Equal(2, floor.Loads.Count);
    }

    [Fact]
    public void An_unconfirmed_batch_that_is_withdrawn_is_freed_by_the_next_idle()
    {
        var batch = floor.Command(Lot("a"));
        floor.Ask(RequestAction.Withdraw, batch.Id);
        floor.Pass(Minute);
        Assert.Equal(("a held", batch.Id), (floor.States, Assert.Single(floor.Sent.OfType<CancelCommand>()).Batch.Id));

        floor.Say(ControllerState.Idle);

        Assert.Equal(("a commanded", 2), (floor.States, floor.Batches.Count));
    }

    [Fact]
    public void A_confirmed_batch_that_is_withdrawn_stays_held_under_an_alarm()
    {
        var batch = floor.Run(Lot("a"));
        floor.Ask(RequestAction.Withdraw, batch.Id);
        floor.Say(ControllerState.Aborted, batch);
        floor.Say(ControllerState.Idle);

        Assert.Equal("a held", floor.States);
        Assert.Equal([$"withdrawn-batch {batch.Id}"], floor.Alarms);
        Assert.Equal(Result.Accepted, floor.Ask(RequestAction.Acknowledge, batch.Id).Result);
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void A_withdrawn_batch_that_runs_after_all_takes_its_jobs_back_out_of_the_next()
    {
        var first = floor.Command(Lot("a"));
        floor.Ask(RequestAction.Withdraw, first.Id);
        var second = floor.Command();

        floor.Say(ControllerState.Running, first);
        floor.Add(Lot("b"));

        Assert.Equal("a held, b pending", floor.States);
        Assert.Equal([first.Id, second.Id], floor.Sent.OfType<CancelCommand>().Select(cancel => cancel.Batch.Id));
        Assert.Contains($"withdrawn-batch {first.Id}", floor.Alarms);
    }

    [Fact]
    public void An_oven_with_an_unknown_batch_is_busy_and_the_jobs_it_lists_are_held()
    {
        floor.Add(Lot("a"), Lot("b"));

        floor.Apply(new StatusHeard("A", ControllerState.Running) { BatchId = "from before a restore", Jobs = ["a"] });

        Assert.Equal("a held, b pending", floor.States);
        Assert.Equal(["unknown-batch A"], floor.Alarms);
        Assert.Equal(["b"], floor.Command().Jobs);
    }

    private static TestPlant With(JobState state)
    {
        var trial = new TestPlant(rules => rules with { OnShortRun = ShortRunPolicy.Complete });
        trial.Add(Lot("a"));
        _ = state switch
        {
            JobState.Held => trial.Ask(RequestAction.Hold, "a"),
            JobState.Cancelled => trial.Ask(RequestAction.Cancel, "a"),
            JobState.Commanded => trial.Say(ControllerState.Idle),
            JobState.Running => trial.Say(ControllerState.Running, trial.Command()),
            JobState.Completed => trial.Say(ControllerState.Done, trial.Command()),
            _ => null,
        };
        return trial;
    }
}

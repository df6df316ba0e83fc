using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class RequestTests
{
    private readonly TestPlant plant = new();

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
        plant.Add(Lot("a"));
        var hold = new RequestMade(RequestAction.Hold, "a") { Digest = "d" };
        plant.Apply(hold);
        plant.Ask(RequestAction.Resume, "a");

        Assert.Equal(Result.Duplicate, plant.Apply(hold with { Delivery = Delivery.Retained }).Result);
        Assert.Equal(Result.Accepted, plant.Apply(hold).Result);
    }

    [Theory]
    [InlineData("live")]
    [InlineData("repeated")]
    public void Words_that_may_be_a_repeat_stop_an_oven_again_but_do_not_let_it_go(string delivery)
    {
        var pause = new RequestMade(RequestAction.Pause, "A") { Digest = "p", Delivery = Names.Parse<Delivery>(delivery) };
        var unpause = pause with { Action = RequestAction.Unpause, Digest = "u" };
        plant.Add(Lot("a"));
        Assert.All([pause, unpause, pause], request => Assert.Equal(Verdict.Accepted, plant.Apply(request)));

        Assert.Contains("requestId", plant.Apply(unpause).Reason);
        plant.Say(ControllerState.Idle);
        Assert.Empty(plant.Loads);

        plant.Apply(unpause with { RequestId = "r1" });
        Assert.Single(plant.Loads);
    }

    [Fact]
    public void A_request_that_was_refused_does_not_act_when_it_is_repeated_later()
    {
        var complete = new RequestMade(RequestAction.Complete, "a") { Digest = "d" };
        plant.Add(Lot("a"));
        plant.Apply(complete);
        plant.Ask(RequestAction.Hold, "a");

        Assert.Contains("requestId", plant.Apply(complete).Reason);
        Assert.Equal("a held", plant.States);
    }

    [Fact]
    public void Downtime_is_added_to_or_else_the_receipt_lists_what_it_drops()
    {
        Window first = new(Start + Hour, Start + (2 * Hour)), second = new(Start + (5 * Hour), Start + (6 * Hour));
        var replace = new RequestMade(RequestAction.Downtime, "A") { Windows = [first], Digest = "d" };
        plant.Apply(replace);

        plant.Apply(new RequestMade(RequestAction.Downtime, "A") { Windows = [second], Adds = true });
        Assert.Equal([first, second], plant.Changes.OfType<OvenChange>().Last().Oven.AddedDowntime);
        Assert.Equal(Result.Rejected, plant.Apply(replace).Result);

        plant.Apply(replace with { RequestId = "r1" });
        Assert.Equal([second], plant.Sent.OfType<Receipt>().Last().Verdict.Dropped);
    }

    [Fact]
    public void An_expedited_job_goes_ahead_of_the_objective()
    {
        plant.Add(Lot("due soon", 10, dueInHours: 10) with { Size = 3 }, Lot("rush", 20) with { Size = 3 });

        plant.Ask(RequestAction.Expedite, "rush");

        Assert.Equal(["rush"], plant.Command().Jobs);
    }

    [Fact]
    public void A_paused_oven_gets_neither_commands_nor_repeats()
    {
        plant.Command(Lot("a"));
        plant.Ask(RequestAction.Pause, "A");
        plant.Pass(Minute);
        Assert.Single(plant.Loads);

        plant.Ask(RequestAction.Unpause, "A");

        Assert.Equal(2, plant.Loads.Count);
    }

    [Fact]
    public void An_unconfirmed_batch_that_is_withdrawn_is_freed_by_the_next_idle()
    {
        var batch = plant.Command(Lot("a"));
        plant.Ask(RequestAction.Withdraw, batch.Id);
        plant.Pass(Minute);
        Assert.Equal(("a held", batch.Id), (plant.States, Assert.Single(plant.Sent.OfType<CancelCommand>()).Batch.Id));

        plant.Say(ControllerState.Idle);

        Assert.Equal(("a commanded", 2), (plant.States, plant.Batches.Count));
    }

    [Fact]
    public void A_confirmed_batch_that_is_withdrawn_stays_held_under_an_alarm()
    {
        var batch = plant.Run(Lot("a"));
        plant.Ask(RequestAction.Withdraw, batch.Id);
        plant.Say(ControllerState.Aborted, batch);
        plant.Say(ControllerState.Idle);

        Assert.Equal("a held", plant.States);
        Assert.Equal([$"withdrawn-batch {batch.Id}"], plant.Alarms);
        Assert.Equal(Result.Accepted, plant.Ask(RequestAction.Acknowledge, batch.Id).Result);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_withdrawn_batch_that_runs_after_all_takes_its_jobs_back_out_of_the_next()
    {
        var first = plant.Command(Lot("a"));
        plant.Ask(RequestAction.Withdraw, first.Id);
        var second = plant.Command();

        plant.Say(ControllerState.Running, first);
        plant.Add(Lot("b"));

        Assert.Equal("a held, b pending", plant.States);
        Assert.Equal([first.Id, second.Id], plant.Sent.OfType<CancelCommand>().Select(cancel => cancel.Batch.Id));
        Assert.Contains($"withdrawn-batch {first.Id}", plant.Alarms);
    }

    [Fact]
    public void An_oven_with_an_unknown_batch_is_busy_and_the_jobs_it_lists_are_held()
    {
        plant.Add(Lot("a"), Lot("b"));

        plant.Apply(new StatusHeard("A", ControllerState.Running) { BatchId = "from before a restore", Jobs = ["a"] });

        Assert.Equal("a held, b pending", plant.States);
        Assert.Equal(["unknown-batch A"], plant.Alarms);
        Assert.Equal(["b"], plant.Command().Jobs);
    }

    private static TestPlant With(JobState state)
    {
        var trial = new TestPlant(options => options with { OnShortRun = ShortRunPolicy.Complete });
        trial.Add(Lot("a"));
        switch (state)
        {
            case JobState.Held or JobState.Cancelled:
                trial.Ask(state == JobState.Held ? RequestAction.Hold : RequestAction.Cancel, "a");
                break;
            case JobState.Commanded:
                trial.Say(ControllerState.Idle);
                break;
            case JobState.Running or JobState.Completed:
                trial.Say(state == JobState.Running ? ControllerState.Running : ControllerState.Done, trial.Command());
                break;
        }

        return trial;
    }
}

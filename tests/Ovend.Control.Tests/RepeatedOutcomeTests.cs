using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>A controller that names no batch has ended lot a's, and lot b is commanded. What it says next may be said again.</summary>
public sealed class RepeatedOutcomeTests
{
    private readonly TestPlant plant = new();

    [Theory]
    [InlineData("done", "offline 30h done idle 1m", "commanded")]
    [InlineData("done", "restart 30h done idle running 24h done", "completed")]
    [InlineData("done", "offline 30h running done idle 1m", "held")]
    [InlineData("done", "offline 30h running done idle offline running done idle 1m", "held")]
    [InlineData("done", "offline 30h done 1m", "held")]
    [InlineData("done", "running 2h offline done idle running 22h done", "completed")]
    [InlineData("done", "running 24h restart done", "completed")]
    [InlineData("done", "running 23h done 10s done idle 1m", "held")]
    [InlineData("done", "running 23h done restart 2h done 1m", "held")]
    [InlineData("done", "running 1438m done idle 1m", "held")]
    [InlineData("aborted", "offline 30h aborted idle 1m", "commanded")]
    [InlineData("aborted", "running 2h aborted idle running 1m", "running")]
    [InlineData("done", "stop 30h running done start 1m", "completed")]
    [InlineData("aborted", "running 2h stop aborted start 1m", "pending")]
    [InlineData("aborted", "30h done", "held")]
    [InlineData("rejected", "rejected idle running 1m", "running")]
    [InlineData("rejected", "rejected idle 1m", "held")]
    public void An_outcome_counts_only_where_it_cannot_be_the_last_one(string last, string script, string state)
    {
        AfterFirstBatch(last);

        plant.Play(script);

        Assert.Equal(state, plant.Job("b").State.Name());
    }

    [Fact]
    public void A_second_abort_counts_after_the_grace_and_the_lot_goes_in_again()
    {
        AfterFirstBatch("aborted");

        plant.Play("running 2h aborted idle 1m");

        Assert.Equal((JobState.Commanded, 3), (plant.Job("b").State, plant.Batches.Count));
    }

    [Theory]
    [InlineData("offline 11h")]
    [InlineData("offline 11h running")]
    public void An_old_credit_shortens_no_other_lot(string script)
    {
        AfterFirstBatch("aborted");
        plant.Play(script);

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = 10 * Hour });
        plant.Pass(Minute);

        Assert.Equal((JobState.Pending, 0), (plant.Job("b").State, plant.Job("b").CreditedMs));
    }

    [Fact]
    public void A_batch_that_may_have_run_is_not_freed_by_a_withdrawal()
    {
        var batch = AfterFirstBatch("done");
        plant.Play("restart 30h done idle");

        plant.Ask(RequestAction.Withdraw, batch.Id);
        plant.Say(ControllerState.Idle);

        Assert.Equal(new(AlarmCodes.WithdrawnBatch, batch.Id), plant.Job("b").Hold);
    }

    private BatchRecord AfterFirstBatch(string outcome)
    {
        plant.Command(Lot("a"));
        plant.Play(outcome == "rejected" ? outcome : $"running 24h {outcome}");
        return plant.Command(Lot("b"));
    }
}

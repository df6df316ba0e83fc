using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>New versions of a job that must not cost it its recipe or its time.</summary>
public sealed class UpdateTests
{
    private const Protections All = Protections.Family | Protections.Size | Protections.MaxDuration;

    private static readonly Job Protected = Lot("a") with { Family = "125C", Size = 2, MaxDuration = 30 * Hour };

    private readonly TestPlant plant = new();

    [Fact]
    public void An_update_keeps_what_it_leaves_out_and_clears_what_it_gives_as_null()
    {
        plant.Add(Protected);

        Send(Lot("a", dueInHours: 50), All);
        Assert.Equal(Protected with { Due = Start + (50 * Hour) }, plant.Job("a").Spec);
        Assert.Equal(["due"], plant.Sent.OfType<Receipt>().Last().Changed);

        Send(Lot("a", dueInHours: 50), Protections.Size);
        Assert.Equal(["family", "maxDuration"], plant.Sent.OfType<Receipt>().Last().Changed);
    }

    [Fact]
    public void A_short_update_that_comes_again_changes_nothing()
    {
        plant.Add(Protected);
        Send(Lot("a", dueInHours: 50), All);
        Assert.Equal(Result.Duplicate, Send(Lot("a", dueInHours: 50), All));
        Send(Protected with { Family = "150C" });

        Assert.Equal(Result.Rejected, Send(Lot("a", dueInHours: 50), All));
        Assert.Equal((JobState.Pending, Protected.Due), (plant.Job("a").State, plant.Job("a").Spec.Due));
    }

    [Fact]
    public void More_time_than_the_kept_limit_is_refused_and_holds_the_job()
    {
        plant.Add(Protected);

        Assert.Equal(Result.Rejected, Send(Lot("a", hours: 48), All));
        Assert.Equal(["update-refused a"], plant.Alarms);
        Assert.Equal("a held", plant.States);
    }

    [Theory]
    [InlineData(125, 14)]
    [InlineData(150, 24)]
    public void Credit_that_comes_after_an_update_counts_only_at_the_batchs_temperature(int temperature, int leftHours)
    {
        var lot = Lot("a") with { Family = "HTOL", Temperature = 125 };
        var batch = plant.Run(lot);
        plant.Pass(10 * Hour);
        plant.Ask(RequestAction.Withdraw, batch.Id);
        Assert.Equal(Result.Updated, Send(lot with { Temperature = temperature, Weight = 2 }));

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { BatchId = batch.Id, CreditMs = 10 * Hour });

        Assert.Equal(leftHours * Hour, plant.Job("a").RemainingMs);
    }

    [Theory]
    [InlineData("125C", 14)]
    [InlineData("150C", 24)]
    public void Credit_counts_only_towards_the_recipe_that_earned_it(string family, int leftHours)
    {
        plant.Run(Lot("a") with { Family = "125C" });
        plant.Pass(10 * Hour);
        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = 10 * Hour });

        Send(Lot("a", dueInHours: 50) with { Family = family });

        Assert.Equal(leftHours * Hour, plant.Command().BurnMs);
    }

    [Fact]
    public void A_withdrawn_batch_gives_no_credit_to_a_job_whose_recipe_has_changed_since()
    {
        plant.Ask(RequestAction.Withdraw, plant.Run(Lot("a")).Id);
        Send(Lot("a") with { Family = "150C" });
        plant.Pass(10 * Hour);

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = 10 * Hour });

        Assert.Equal((0, 10 * Hour), (plant.Job("a").CreditedMs, plant.Job("a").ExposedMs));
    }

    [Theory]
    [InlineData(48, null, "running 24h restart done", 24)]
    [InlineData(24, "150C", "running 24h done", 24)]
    [InlineData(48, null, "running 1h aborted", 48)]
    [InlineData(48, null, "withdraw", 48)]
    public void A_refused_update_for_more_time_or_another_recipe_holds_the_job_until_it_is_settled(
        int hours, string? family, string ending, int leftHours)
    {
        var batch = plant.Command(Lot("a"));
        var wanted = Lot("a", hours) with { Family = family };
        Assert.Equal(Result.Rejected, Send(wanted));
        if (ending == "withdraw")
        {
            plant.Ask(RequestAction.Withdraw, batch.Id);
        }

        plant.Play(ending == "withdraw" ? "idle" : $"{ending} idle", batch);
        Assert.Equal(("a held", "update-refused a"), (plant.States, Assert.Single(plant.Alarms)));

        Assert.Equal(Result.Updated, Send(wanted));
        plant.Ask(RequestAction.Resume, "a");

        Assert.Equal(leftHours * Hour, plant.Batches[^1].BurnMs);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void So_does_one_that_cannot_be_read_in_full()
    {
        plant.Run(Lot("a"));

        plant.Apply(new Unreadable("a", "duration is missing") { Job = new(new("a", 0) { Family = "150C" }) });
        plant.Play("24h done");

        Assert.Equal(("a held", "1d at 150C"), (plant.States, plant.Job("a").RefusedUpdate));
    }

    [Fact]
    public void Another_update_does_not_settle_it()
    {
        var batch = plant.Command(Lot("a"));
        Send(Lot("a") with { Family = "150C" });
        plant.Ask(RequestAction.Withdraw, batch.Id);

        Send(Lot("a", dueInHours: 50), All);
        plant.Say(ControllerState.Idle);

        Assert.Equal("a held", plant.States);
    }

    [Fact]
    public void A_refused_update_that_asks_for_no_more_or_is_out_of_date_holds_nothing()
    {
        plant.Apply(new JobArrived(Lot("a")) { Revision = 2 });
        plant.Run();

        Send(Lot("a", hours: 12, dueInHours: 50));
        plant.Apply(new JobArrived(Lot("a", hours: 48)) { Revision = 1 });
        plant.Play("24h done");

        Assert.Equal("a completed", plant.States);
        Assert.Empty(plant.Alarms);
    }

    private Result Send(Job job, Protections leftOut = Protections.None) => plant.Apply(new JobArrived(job) { LeftOut = leftOut }).Result;
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class ArrivalTests
{
    private readonly TestPlant plant = new();

    [Fact]
    public void Content_once_accepted_is_a_duplicate_for_ever()
    {
        var batch = plant.Run(Lot("a"));
        Assert.Equal(Result.Duplicate, Send(Lot("a")));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, batch);
        plant.Restart();

        Assert.Equal(Result.Duplicate, Send(Lot("a")));
        Assert.Equal("a completed", plant.States);
    }

    [Fact]
    public void New_content_updates_a_waiting_job_and_is_rejected_once_it_is_in_a_batch()
    {
        plant.Add(Lot("a", hours: 1));
        Assert.Equal(Result.Updated, Send(Lot("a", hours: 2)));
        Assert.Equal(2 * Hour, plant.Command().BurnMs);

        Assert.Equal(Result.Rejected, Send(Lot("a", hours: 3)));
        Assert.Equal(Result.Duplicate, Send(Lot("a", hours: 1)));
    }

    [Fact]
    public void Going_back_to_an_earlier_version_takes_a_higher_revision()
    {
        plant.Add(Lot("a", hours: 1));
        Send(Lot("a", hours: 2));

        Assert.Contains("revision above 0", plant.Apply(new JobArrived(Lot("a", hours: 1))).Reason);
        Assert.Equal(Result.Updated, Send(Lot("a", hours: 1), revision: 5));
        Assert.Equal(Result.Rejected, Send(Lot("a", hours: 9), revision: 4));
        Assert.Equal(Hour, plant.Job("a").Spec.Duration);
    }

    [Fact]
    public void A_job_that_no_oven_takes_is_rejected_and_judged_afresh_later()
    {
        var large = Lot("a") with { Size = 4 };
        Assert.Contains("largest oven", plant.Apply(new JobArrived(large)).Reason);

        plant.Restart(options => options with { Ovens = Ovens([new("A", 4)]) });

        Assert.Equal(Result.Accepted, Send(large));
    }

    [Fact]
    public void The_queue_has_a_limit_which_spares_updates()
    {
        plant.Restart(options => options with { MaxWaitingJobs = 2 });
        plant.Add(Lot("a"), Lot("b"));

        Assert.Equal(Result.Rejected, Send(Lot("c")));
        Assert.Equal(Result.Updated, Send(Lot("a", hours: 5)));
        plant.Ask(RequestAction.Cancel, "b");
        Assert.Equal(Result.Accepted, Send(Lot("c")));
    }

    [Fact]
    public void A_delivery_goes_in_together()
    {
        var settling = new TestPlant(options => options with { SettleMs = 2 * Second });
        settling.Say(ControllerState.Idle);
        foreach (var id in (string[])["a", "b", "c"])
        {
            settling.Add(Lot(id));
            settling.Pass((2 * Second) - 1);
        }

        Assert.Empty(settling.Batches);
        settling.Pass(1);
        Assert.Equal(3, Assert.Single(settling.Batches).Jobs.Count);
    }

    [Fact]
    public void An_endless_delivery_is_cut_off_after_five_settling_times()
    {
        var settling = new TestPlant(options => options with { SettleMs = 2 * Second });
        settling.Say(ControllerState.Idle);
        for (var second = 0; second < 15; second++)
        {
            settling.Add(Lot($"lot {second}"));
            settling.Pass(Second);
        }

        Assert.Equal(Start + (10 * Second), Assert.Single(settling.Batches).CommandedAt);
    }

    private Result Send(Job job, long? revision = null) => plant.Apply(new JobArrived(job) { Revision = revision }).Result;
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>A lot of 7 slots in an oven of 3.</summary>
public sealed class SplitLotTests
{
    private static readonly Job Large = Lot("a") with { Size = 7, Split = true };

    private readonly TestPlant plant = new();

    private Receipt Receipt => plant.Sent.OfType<Receipt>().Last();

    [Theory]
    [InlineData(2, false, "a")]
    [InlineData(4, true, "a/1")]
    public void A_lot_that_comes_while_its_boards_are_away_waits_for_them(int size, bool split, string first)
    {
        var stocked = new TestPlant(options => options with { Floor = new() { Boards = [new("QFP", 2)] } });
        stocked.Apply(new RequestMade(RequestAction.Boards, "QFP") { Count = 0 });
        stocked.Add(Lot("a") with { Size = size, Split = split, Board = "QFP" });
        stocked.Say(ControllerState.Idle);
        Assert.Empty(stocked.Batches);

        stocked.Apply(new RequestMade(RequestAction.Boards, "QFP") { Count = 2 });

        Assert.Equal([first], Assert.Single(stocked.Batches).Jobs);
    }

    [Fact]
    public void Its_parts_are_burnt_once_each_and_it_completes_with_the_last()
    {
        plant.Add(Large);
        Assert.Equal(["a/1", "a/2", "a/3"], Receipt.Parts);
        Burn();
        plant.RestartAfter(0);
        Burn();
        Assert.Equal(JobState.Split, plant.Job("a").State);
        Burn();

        Assert.Equal(["a/1", "a/2", "a/3"], plant.Batches.SelectMany(batch => batch.Jobs).Order());
        Assert.Equal(plant.Now, plant.Job("a").CompletedAt);
        Assert.Equal([JobState.Split, JobState.Completed], StatesOfLot());
        Assert.Equal(Result.Duplicate, Send(Large));
        Assert.Equal(3, Receipt.Parts.Count);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void An_update_divides_it_anew_and_keeps_a_hold_on_any_part()
    {
        plant.Add(Large);
        plant.Ask(RequestAction.Hold, "a/3");

        Assert.Equal(Result.Updated, Send(Large with { Size = 4 }));
        Assert.Equal("a split, a/1 held, a/2 held, a/3 cancelled", plant.States);
        Send(Large with { Size = 2 });
        Assert.Equal("a held, a/1 cancelled, a/2 cancelled, a/3 cancelled", plant.States);
        plant.Ask(RequestAction.Resume, "a");
        Send(Large with { Size = 10 });

        Assert.Equal("a split, a/1 pending, a/2 pending, a/3 pending, a/4 pending", plant.States);
        Assert.Equal([3, 3, 2, 2], Receipt.Parts.Select(id => plant.Job(id).Spec.Size));
        Assert.Equal(Result.Rejected, Send(Large));
    }

    [Fact]
    public void More_time_while_a_part_burns_holds_every_part_and_later_costs_that_part_only_the_rest()
    {
        var batch = plant.Run(Large);
        var longer = Large with { Duration = 30 * Hour };

        Assert.Equal(Result.Rejected, Send(longer));
        Finish(batch);
        Assert.Equal("a split, a/1 held, a/2 held, a/3 held", plant.States);
        Assert.Equal(Result.Rejected, Ask(RequestAction.Complete));
        Assert.Equal(Result.Updated, Send(longer));
        Ask(RequestAction.Resume);

        Assert.Equal([6 * Hour, 30 * Hour, 30 * Hour], Receipt.Parts.Select(id => plant.Job(id).RemainingMs).Order());
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_refused_update_still_holds_the_parts_that_it_is_then_divided_into()
    {
        plant.Add(Lot("a"));
        Send(Lot("a", hours: 48) with { Size = 4 });

        Assert.Equal(Result.Updated, Send(Large with { Duration = 48 * Hour, Size = 4 }));
        Assert.Equal(["update-refused a/1", "update-refused a/2"], plant.Alarms);
        Ask(RequestAction.Resume);
        Assert.Equal("a split, a/1 pending, a/2 pending", plant.States);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void It_is_not_divided_anew_once_a_part_has_been_in_an_oven()
    {
        plant.Run(Large);
        plant.Pass(Hour);
        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = Hour });
        plant.Restart(options => options with { Ovens = Ovens(new Oven("A", 9)) });

        Assert.Equal(Result.Rejected, Send(Large with { Size = 8 }));
        Assert.Equal(Result.Updated, Send(Large with { Weight = 2 }));
        Assert.Equal([0, 0, Hour], Receipt.Parts.Select(id => plant.Job(id).CreditedMs).Order());
    }

    [Fact]
    public void While_a_part_burns_the_rest_can_be_held_but_the_lot_cannot_be_cancelled_or_completed()
    {
        var batch = plant.Run(Large);

        Assert.Equal(Result.Accepted, Ask(RequestAction.Hold));
        Assert.Equal(plant.Job("a").PartIds.Except(batch.Jobs), Receipt.Parts);
        Assert.Equal([Result.Rejected, Result.Rejected], [Ask(RequestAction.Cancel), Ask(RequestAction.Complete)]);
        Finish(batch);
        Ask(RequestAction.Requeue);
        Assert.Equal(JobState.Completed, plant.Job(batch.Jobs[0]).State);
        Ask(RequestAction.Cancel);

        Assert.Equal([JobState.Split, JobState.Cancelled], StatesOfLot());
    }

    [Fact]
    public void One_request_does_not_lift_holds_of_different_causes()
    {
        plant.Say(ControllerState.Done, plant.Run(Large));
        Ask(RequestAction.Hold);

        Assert.Equal(Result.Rejected, Ask(RequestAction.Resume));
        Assert.Equal("a split, a/1 held, a/2 held, a/3 held", plant.States);
    }

    [Theory]
    [InlineData("Complete")]
    [InlineData("Requeue")]
    public void One_request_neither_ships_a_part_that_was_cut_short_nor_burns_a_burnt_one_again(string action)
    {
        plant.Restart(options => options with { Ovens = Ovens(new("A", 4), new("B", 4)) });
        plant.Apply(new WentOnline());
        plant.Run(Large);
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Say(ControllerState.Running, plant.Batches[1]);
        Send(Large with { Duration = 30 * Hour });
        plant.Pass(Hour);
        plant.Say(ControllerState.Aborted, plant.Batches[1]);
        Finish(plant.Batches[0]);

        Assert.Contains("has not had its full time", plant.Ask(Enum.Parse<RequestAction>(action), "a").Reason);
        Assert.Equal("a split, a/1 held, a/2 held", plant.States);
    }

    [Fact]
    public void Requeuing_a_completed_lot_opens_it_again()
    {
        plant.Add(Large);
        Ask(RequestAction.Hold);
        Ask(RequestAction.Complete);

        Assert.Equal(Result.Rejected, Ask(RequestAction.Requeue));
        plant.Apply(new RequestMade(RequestAction.Requeue, "a") { RequestId = "r1" });

        Assert.Equal("a split, a/1 pending, a/2 pending, a/3 pending", plant.States);
        Assert.Equal([JobState.Split, JobState.Completed, JobState.Split], StatesOfLot());
    }

    [Fact]
    public void An_oven_that_is_said_to_hold_the_lot_holds_all_its_parts()
    {
        plant.Add(Large);

        plant.Apply(new StatusHeard("A", ControllerState.Running) { BatchId = "by-hand", Jobs = ["a"] });

        Assert.Equal("a split, a/1 held, a/2 held, a/3 held", plant.States);
    }

    [Fact]
    public void Clashing_ids_long_ids_and_too_many_parts_are_rejected_whole()
    {
        plant.Restart(options => options with { MaxWaitingJobs = 6 });
        plant.Add(Large, Lot("b/2"));
        var before = plant.States;
        (Job Job, string Reason)[] cases =
        [
            (Lot("a/2"), "a part of a"),
            (Large with { Id = "b" }, "its part b/2"),
            (Large with { Id = new('x', 127) }, "128 characters"),
            (Large with { Id = "c", Size = 3001 }, "1001 parts"),
            (Large with { Id = "c" }, "the limit is 6"),
        ];

        Assert.All(cases, one => Assert.Contains(one.Reason, plant.Apply(new JobArrived(one.Job)).Reason));
        Assert.Equal(before, plant.States);
    }

    private Result Send(Job job) => plant.Apply(new JobArrived(job)).Result;

    private Result Ask(RequestAction action) => plant.Ask(action, "a").Result;

    private IEnumerable<JobState> StatesOfLot() =>
        plant.Sent.OfType<JobEvent>().Where(change => change.Job.Id == "a").Select(change => change.Job.State);

    private void Burn() => Finish(plant.Run());

    private void Finish(BatchRecord batch)
    {
        plant.Pass(batch.BurnMs);
        plant.Say(ControllerState.Done, batch);
    }
}

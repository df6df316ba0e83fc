using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Three ovens that share four boards.</summary>
public sealed class BoardTests
{
    private readonly TestPlant plant = new(options => WithStock(options, 4) with
    {
        Ovens = Ovens(new("A", 4), new("B", 4), new("C", 4)),
        ResendEveryMs = 10 * Minute,
    });

    [Theory]
    [InlineData("2h")]
    [InlineData("running 2h")]
    [InlineData("running 30h")]
    [InlineData("running 2h down 40h")]
    [InlineData("running 2h aborted 1h")]
    [InlineData("running 24h done 1h")]
    [InlineData("running 24h done restart 1h")]
    [InlineData("running 2h idle 10s")]
    public void Boards_are_not_free_until_their_oven_is_empty(string script)
    {
        plant.Play(script, plant.Command(OnBoards("a", 3, "A")));
        plant.Add(OnBoards("b", 3, "B"));
        plant.Say(ControllerState.Idle, oven: "B");

        Assert.Single(plant.Batches);
    }

    [Fact]
    public void A_batch_that_waits_for_boards_says_so_and_goes_in_when_they_come_back()
    {
        var first = plant.Run(OnBoards("a", 3, "A"));
        plant.Add(OnBoards("b", 3, "B"));
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Equal((first.EndsAt, "boards"), (plant.Next("B").Start, plant.Next("B").Reason));

        plant.Play("24h done 5m idle", first);
        Assert.Equal(("B", plant.Now), (plant.Batches[1].Oven, plant.Batches[1].CommandedAt));
    }

    [Fact]
    public void Work_goes_on_around_boards_whose_return_is_unknown()
    {
        var first = plant.Run(OnBoards("a", 3, "A"));
        plant.Add(OnBoards("b", 3, "B") with { Due = Start + (50 * Hour) }, OnBoards("c", 1, "B", 40) with { Family = "other" });
        plant.Play("24h", first);
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Single(plant.Batches);

        plant.Pass(15 * Minute);
        Assert.Equal(["c"], plant.Batches[1].Jobs);
        plant.Pass(Minute);
        Assert.Contains("QFP boards are in ovens", plant.Alarm(AlarmCodes.Stranded).Message);

        plant.Play("done idle", first);
        Assert.DoesNotContain("stranded b", plant.Alarms);
    }

    [Fact]
    public void A_withdrawn_batch_keeps_its_boards_until_its_lots_are_back_in_the_queue()
    {
        var first = plant.Run(OnBoards("a", 3, "A") with { Ovens = null });
        plant.Play("1h down");
        plant.Ask(RequestAction.Withdraw, first.Id);
        plant.Add(OnBoards("b", 3, "B"));
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Single(plant.Batches);

        plant.Ask(RequestAction.Resume, "a");
        Assert.Equal(2, plant.Batches.Count);
    }

    [Fact]
    public void Lots_in_an_unknown_batch_hold_their_boards()
    {
        plant.Add(OnBoards("a", 3, "A"), OnBoards("b", 3, "B"));
        plant.Apply(new StatusHeard("C", ControllerState.Running) { BatchId = "by-hand", Jobs = ["a"] });
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Empty(plant.Batches);

        plant.Say(ControllerState.Idle, oven: "C");
        Assert.Equal("a held, b commanded", plant.States);
    }

    [Fact]
    public void A_later_batch_does_not_take_the_boards_that_an_earlier_one_waits_for()
    {
        var first = plant.Run(OnBoards("a", 2, "A"));
        plant.Add(OnBoards("urgent", 4, "B") with { Due = Start + (48 * Hour) }, OnBoards("long", 2, "C", 100));
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Say(ControllerState.Idle, oven: "C");
        plant.Play("24h done 5m idle", first);

        Assert.Equal("a completed, long pending, urgent commanded", plant.States);
        Assert.Equal("boards", plant.Next("C").Reason);
    }

    [Fact]
    public void A_stock_from_a_request_lasts_until_the_settings_change_theirs()
    {
        plant.Add(OnBoards("a", 3, "A"));
        Assert.Equal(Result.Rejected, plant.Apply(new RequestMade(RequestAction.Boards, "BGA") { Count = 2 }).Result);
        Assert.Equal(Verdict.Accepted, plant.Apply(new RequestMade(RequestAction.Boards, "QFP") { Count = 2 }));
        plant.Play("restart idle");
        Assert.Equal(["stranded a"], plant.Alarms);
        Assert.Equal("a pending", plant.States);

        plant.Restart(options => WithStock(options, 3));
        plant.Restart(options => WithStock(options, 4));
        plant.Play("start idle");
        Assert.Equal("a commanded", plant.States);
    }

    [Fact]
    public void A_request_that_may_be_a_repeat_lowers_a_stock_but_does_not_raise_it()
    {
        Result Set(int count) => plant.Apply(new RequestMade(RequestAction.Boards, "QFP") { Count = count, Digest = $"{count}" }).Result;

        Assert.Equal([Result.Accepted, Result.Accepted, Result.Accepted, Result.Rejected], [Set(2), Set(6), Set(2), Set(6)]);
    }

    [Fact]
    public void A_pin_waits_for_boards_in_doubt()
    {
        var first = plant.Run(OnBoards("a", 3, "A"));
        plant.Add(OnBoards("b", 3, "B"), Lot("c") with { Ovens = ["B"] });
        plant.Apply(new RequestMade(RequestAction.Pin, "B") { Jobs = ["b"] });
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Pass(25 * Hour);
        Assert.Contains("stranded b", plant.Alarms);

        plant.Play("done idle", first);
        Assert.Equal("a completed, b commanded, c pending", plant.States);
    }

    private static PlantOptions WithStock(PlantOptions options, int count) =>
        options with { Floor = new() { Boards = [new("QFP", count)] } };

    private static Job OnBoards(string id, int boards, string oven, long hours = 24) =>
        Lot(id, hours) with { Board = "QFP", Size = boards, Ovens = [oven] };
}

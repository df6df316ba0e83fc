using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class PinTests
{
    private readonly TestPlant plant = new(options => options with
    {
        Ovens = Ovens(new("A", 3) { AvailableUntil = Start + (500 * Hour) }, new("B", 9)),
        Floor = new() { Boards = [new("QFP", 1)] },
    });

    public PinTests() => plant.Add(Lot("urgent", dueInHours: 25), Lot("a") with { Board = "QFP" }, Lot("b"));

    public static TheoryData<string, string> Rules => new()
    {
        { "family", "different families" },
        { "temperature", "different temperatures" },
        { "ovens", "may use only B" },
        { "size", "the capacity of A is 3" },
        { "maxDuration", "maxDuration" },
        { "board", "more QFP boards" },
        { "duration", "availableUntil" },
    };

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_pin_that_breaks_a_rule_is_rejected_with_that_rule(string field, string rule)
    {
        plant.Add(field switch
        {
            "family" => Lot("x") with { Family = "other" },
            "temperature" => Lot("x") with { Temperature = 85 },
            "ovens" => Lot("x") with { Ovens = ["B"] },
            "size" => Lot("x") with { Size = 3 },
            "maxDuration" => Lot("x", 2) with { MaxDuration = 2 * Hour },
            "board" => Lot("x") with { Board = "QFP" },
            _ => Lot("x", 600),
        });

        Assert.Contains(rule, Pin("A", "a", "x").Reason);
        Assert.Empty(plant.Oven().Pin);
    }

    [Fact]
    public void A_pin_takes_only_pending_jobs_that_no_other_oven_has()
    {
        plant.Ask(RequestAction.Hold, "urgent");
        Pin("B", "b");

        Assert.Contains("no job", Pin("A", "x").Reason);
        Assert.Contains("is held", Pin("A", "urgent").Reason);
        Assert.Contains("pinned to B", Pin("A", "b").Reason);
        Assert.Contains("twice", Pin("A", "a", "a").Reason);
        Assert.Contains("needs jobs", Pin("A").Reason);
        Assert.Contains("no pin", plant.Ask(RequestAction.Unpin, "A").Reason);
    }

    [Fact]
    public void A_pin_survives_a_restart_and_is_used_up_by_its_command()
    {
        Pin("A", "b");
        plant.RestartAfter(Minute);

        Assert.Equal(["b"], plant.Command().Jobs);
        Assert.Empty(plant.Oven().Pin);
        Assert.DoesNotContain("pin-changed A", plant.Alarms);
    }

    [Fact]
    public void A_plan_from_before_the_pin_is_not_commanded()
    {
        plant.AnswersSearches = false;
        Pin("A", "b");
        plant.Say(ControllerState.Idle);
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Empty(plant.Batches);

        plant.AnswersSearches = true;
        plant.Pass(Second);
        Assert.Equal(["b"], plant.Batches.Single(batch => batch.Oven == "A").Jobs);
    }

    [Fact]
    public void The_jobs_wait_for_a_paused_oven_until_they_are_unpinned()
    {
        plant.Ask(RequestAction.Pause, "A");
        Pin("A", "b");
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Say(ControllerState.Running, plant.Batches[0]);
        plant.Pass(Minute);
        Assert.Equal("a running, b pending, urgent running", plant.States);
        Assert.Contains("pinned to A", plant.Alarm(AlarmCodes.Stranded).Message);

        plant.Ask(RequestAction.Unpin, "A");
        Assert.Equal(["b"], plant.Next("B").Jobs);
        Assert.Empty(plant.Alarms);
    }

    [Theory]
    [InlineData("hold", "a")]
    [InlineData("cancel", "a")]
    [InlineData("update", "")]
    [InlineData("stock", "")]
    [InlineData("remove", "")]
    [InlineData("wait", "")]
    public void A_change_shortens_or_drops_a_pin_under_an_alarm(string change, string left)
    {
        Pin("A", "a", "b");
        Action act = change switch
        {
            "hold" => () => plant.Ask(RequestAction.Hold, "b"),
            "cancel" => () => plant.Ask(RequestAction.Cancel, "b"),
            "update" => () => plant.Apply(new JobArrived(Lot("b") with { Family = "other" })),
            "stock" => () => plant.Apply(new RequestMade(RequestAction.Boards, "QFP") { Count = 0 }),
            "remove" => () => plant.Restart(options => options with { Ovens = [options.Ovens[1]] }),
            _ => () => plant.RestartAfter(490 * Hour),
        };
        act();

        Assert.Equal(left, string.Join(' ', plant.Oven().Pin));
        Assert.Contains("pin-changed A", plant.Alarms);
        Assert.Equal(Verdict.Accepted, plant.Ask(RequestAction.Acknowledge, "A"));
    }

    [Fact]
    public void A_pin_is_dropped_if_its_boards_come_back_too_late()
    {
        plant.Add(Lot("long", 490) with { Board = "QFP" });
        Pin("B", "long");
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Say(ControllerState.Running, plant.Batches[0]);
        Pin("A", "a");

        Assert.Empty(plant.Oven().Pin);
        Assert.Contains("availableUntil", plant.Alarm(AlarmCodes.PinChanged).Message);
    }

    private Verdict Pin(string oven, params string[] jobs) => plant.Apply(new RequestMade(RequestAction.Pin, oven) { Jobs = jobs });
}

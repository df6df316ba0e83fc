using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Records.ControllerState;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class AdviceTests
{
    private readonly TestPlant plant = new(options => options with { Ovens = [new(new("A", 2)) { IsAdvised = true }] });

    public AdviceTests()
    {
        plant.Add(Lot("a", dueInHours: 24), Lot("b", dueInHours: 24), Lot("c"), Lot("d") with { Family = "other" });
        plant.Say(Idle);
    }

    [Theory]
    [InlineData(null, 24, "completed")]
    [InlineData("LOAD-7", 24, "completed")]
    [InlineData("LOAD-7", 2, "held")]
    public void The_plants_batch_is_followed_like_any_other_and_nothing_is_commanded(string? name, int hours, string state)
    {
        Assert.Equal(["a", "b"], plant.Next().Jobs.Order());

        Say(Running, name, "c");
        plant.RestartAfter(hours * Hour);
        Say(Running, name, "c");
        Say(Done, name);
        plant.Say(Idle);

        Assert.Equal($"a pending, b pending, c {state}, d pending", plant.States);
        Assert.Equal(state == "held" ? 1 : 0, plant.Alarms.Count(alarm => !alarm.StartsWith("cannot-be", StringComparison.Ordinal)));
        Assert.DoesNotContain(plant.Sent, message => message is LoadCommand or CancelCommand);
    }

    [Fact]
    public void A_name_may_be_used_again_but_news_of_its_finished_batch_changes_nothing()
    {
        Say(Running, "1", "a");
        plant.Pass(24 * Hour);
        Say(Done, "1");
        Assert.Equal(Result.Ignored, Say(Running, "1", "a").Result);

        Say(Running, "1", "b");
        plant.Pass(24 * Hour);
        Say(Done, "1");
        Assert.StartsWith("a completed, b completed", plant.States);
    }

    [Theory]
    [InlineData("a b c", "over-capacity", "a completed, b completed, c completed, d pending")]
    [InlineData("c d", "mixed-families", "a pending, b pending, c held, d held")]
    public void A_broken_rule_is_named_and_only_a_mix_of_recipes_holds(string jobs, string rule, string states)
    {
        Say(Running, null, jobs.Split(' '));
        Assert.Contains(rule, plant.Alarm("rule-broken").Message);

        plant.Pass(24 * Hour);
        Say(Done, null);
        Assert.Equal(states, plant.States);
    }

    [Fact]
    public void A_held_lot_stays_held()
    {
        plant.Ask(RequestAction.Hold, "a");
        Say(Running, null, "a", "b");
        plant.Pass(24 * Hour);
        Say(Done, null);

        Assert.StartsWith("a held, b completed", plant.States);
        Assert.Contains("a was held", plant.Alarm("rule-broken").Message);
    }

    [Fact]
    public void A_list_may_come_before_the_running_or_after_it()
    {
        Say(Loading, null, "a");
        Assert.DoesNotContain("a", plant.Next().Jobs);
        plant.Say(Running);
        plant.Pass(24 * Hour);
        plant.Say(Done);

        plant.Say(Running);
        Say(Running, null, "c");
        Say(Running, null, "c", "b");
        Assert.Equal("a completed, b running, c running, d pending", plant.States);
        Assert.DoesNotContain("unknown-batch A", plant.Alarms);
    }

    [Fact]
    public void Other_lots_end_the_last_batch_without_an_outcome()
    {
        Say(Running, null, "a");
        plant.Pass(24 * Hour);
        Say(Running, null, "b");

        Assert.StartsWith("a held, b running", plant.States);
    }

    [Fact]
    public void A_withdrawn_batch_is_neither_cancelled_nor_taken_up_again()
    {
        Say(Running, null, "a");
        plant.Ask(RequestAction.Withdraw, plant.Oven().BatchId!);
        Say(Running, null, "a", "b");

        Assert.StartsWith("a held, b held", plant.States);
        Assert.Empty(plant.Sent.OfType<CancelCommand>());
    }

    [Fact]
    public void Advice_that_is_not_taken_is_renewed()
    {
        plant.Pass(5 * Hour);

        Assert.InRange(plant.Now - plant.Next().Start!.Value, 0, 30 * Minute);
    }

    private Verdict Say(ControllerState state, string? name, params string[] jobs) =>
        plant.Apply(new StatusHeard("A", state) { BatchId = name, Jobs = jobs.Length > 0 ? jobs : null });
}

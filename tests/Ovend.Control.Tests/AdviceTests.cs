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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mixed_recipes_are_held_however_the_batch_ends_and_whoever_brought_the_other(bool isHeld)
    {
        plant.Ask(isHeld ? RequestAction.Hold : RequestAction.Expedite, "d");
        Say(Running, null, "c", "d");
        plant.Pass((isHeld ? 24 : 2) * Hour);
        Say(isHeld ? Done : Aborted, null);

        Assert.EndsWith("c held, d held", plant.States);
    }

    [Theory]
    [InlineData(1, nameof(Idle), "a pending")]
    [InlineData(24, nameof(Idle), "a held")]
    [InlineData(24, nameof(Done), "a completed")]
    [InlineData(1, nameof(Offline), "a running")]
    public void Lots_that_were_going_in_may_have_burnt_although_no_running_came(int hours, string said, string states)
    {
        Say(Loading, null, "a");
        plant.Pass(hours * Hour);
        plant.Say(Enum.Parse<ControllerState>(said));
        plant.Pass(Minute);

        Assert.StartsWith(states, plant.States);
    }

    [Theory]
    [InlineData("a", "a running, b pending")]
    [InlineData("b", "a held, b running")]
    public void After_a_loading_that_lasted_their_time_lots_are_not_freed_by_another_list(string listed, string states)
    {
        Say(Loading, null, "a");
        plant.Pass(24 * Hour);
        plant.Say(Running);
        plant.Apply(new StatusHeard("A", Running) { IsAssembled = true, Jobs = [listed] });

        Assert.StartsWith(states, plant.States);
    }

    [Fact]
    public void Lots_that_are_first_listed_with_a_done_are_held()
    {
        Say(Done, null, "a");

        Assert.StartsWith("a held", plant.States);
    }

    [Fact]
    public void A_lot_that_leaves_the_list_while_it_is_loaded_is_no_part_of_the_batch()
    {
        Say(Loading, null, "a", "b");
        Say(Loading, null, "b");
        plant.Say(Running);

        Assert.StartsWith("a pending, b running", plant.States);
    }

    [Fact]
    public void An_outcome_that_waits_for_its_count_is_acted_on_when_other_lots_go_in()
    {
        Say(Running, null, "a");
        plant.Pass(24 * Hour);
        plant.Apply(new StatusHeard("A", Done) { IsAssembled = true, AwaitsCount = true });
        Say(Running, null, "b");

        Assert.StartsWith("a completed, b running", plant.States);
    }

    [Fact]
    public void A_gateways_old_list_means_the_same_lots_again_until_a_new_one_comes()
    {
        var running = new StatusHeard("A", Running) { IsAssembled = true };
        plant.Apply(running with { Jobs = ["a"], HasOldList = true });
        Assert.StartsWith("a running, b pending", plant.States);

        plant.Apply(running with { Jobs = ["b"] });
        Assert.StartsWith("a pending, b running", plant.States);
    }

    [Fact]
    public void The_alarm_about_an_unknown_batch_stays_while_it_holds_lots()
    {
        plant.Ask(RequestAction.Hold, "d");
        Say(Running, null, "d");
        Say(Running, null, "a");

        Assert.Contains("unknown-batch A", plant.Alarms);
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

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Scripts for one lot of 24 hours, in the words of <see cref="Script"/>.</summary>
public sealed class BurnTimeTests
{
    [Theory]
    [InlineData("running 24h done")]
    [InlineData("running 1439m done")]
    [InlineData("loading 2h running 1h offline 20h running 3h done")]
    [InlineData("running 10h down 5h running 14h done")]
    [InlineData("24h done")]
    [InlineData("restart 10h running 14h done")]
    [InlineData("offline 10h running 14h done")]
    [InlineData("nonsense 10h running 14h done")]
    [InlineData("loading 1h restart 10h running 14h done")]
    [InlineData("running 10h restart 14h done")]
    [InlineData("running 10h clock+5h 14h done")]
    [InlineData("running 10h clock-5h 14h done")]
    [InlineData("10h running@-10h 14h done@0h")]
    [InlineData("running@-3m 24h done@-3m")]
    [InlineData("running@2h 24h done@2h")]
    [InlineData("running@0h 10h running@-1h 5m running@-1h 14h done@-1h")]
    [InlineData("idle@0h running@1970 12h running@0h 12h done@1970")]
    [InlineData("running@1970 24h done@1970")]
    [InlineData("running@0h 1h running@-1h 23h done@-24h")]
    [InlineData("running@0h 23h down@-23h 1m running@0h 1h done@0h")]
    [InlineData("running 23h down@-30h 1m running 1h done")]
    [InlineData("idle 10m running 1430m done")]
    public void A_done_completes_a_lot_that_can_have_had_its_time(string script) => Assert.Equal("a completed", Play(script).States);

    [Theory]
    [InlineData("running 1438m done")]
    [InlineData("20h running 4h done")]
    [InlineData("20h idle 4h done")]
    [InlineData("20h idle restart 1h running 4h done")]
    [InlineData("loading 20h running 4h done")]
    [InlineData("running 2h loading 20h running 2h done")]
    [InlineData("running 2h down 20h running 2h done")]
    [InlineData("running 2h down 22h done")]
    [InlineData("running 2h down offline 20h running 2h done")]
    [InlineData("running 2h down restart 20h running 2h done")]
    [InlineData("running@0h 2h down@-3h 20h running@0h 2h done@0h")]
    [InlineData("running@0h 2h offline 30h done@-30h")]
    [InlineData("running@2h 32h done@-28h")]
    [InlineData("running@0h offline 30h down@-28h running@-8h done@-6h")]
    [InlineData("offline 30h running@-4h done@-2h")]
    [InlineData("running 2h clock+30h done")]
    [InlineData("3h running@-2h 1m running@-2h 1319m done@-2h")]
    [InlineData("running 2h stop 30h down running start done")]
    public void A_done_holds_a_lot_that_cannot_have(string script)
    {
        var plant = Play(script);

        Assert.Equal("a held", plant.States);
        Assert.EndsWith("Held: a.", plant.Alarm(AlarmCodes.ShortRun).Message);
    }

    [Fact]
    public void A_controller_that_speaks_only_on_a_change_has_missed_nothing_by_being_silent() =>
        Assert.Equal("a held", Play("20h running 4h done", options => options with { SilentAfterMs = 5 * Minute }).States);

    [Fact]
    public void An_oven_is_polled_until_its_burn_has_begun()
    {
        var plant = Play("loading", options => options with { SilentAfterMs = Hour });
        plant.Sent.Clear();
        plant.Pass(10 * Second);
        Assert.Single(plant.Sent.OfType<Poll>());

        plant.Play("running 1m");

        Assert.Single(plant.Sent.OfType<Poll>());
    }

    [Fact]
    public void A_long_wait_for_the_loader_does_not_flood_the_journal()
    {
        var plant = Play(string.Concat(Enumerable.Repeat("1m idle ", 600)).Trim());

        Assert.InRange(plant.Changes.OfType<BatchChange>().Count(), 10, 50);
    }

    [Theory]
    [InlineData("running 26h idle", "a completed")]
    [InlineData("loading 2h running 24h idle", "a completed")]
    [InlineData("running 25h idle", "a held")]
    [InlineData("5h running 25h idle", "a held")]
    [InlineData("loading 5h running 23h idle", "a held")]
    [InlineData("restart 5h running 25h idle", "a held")]
    [InlineData("restart 5h running 26h idle", "a completed")]
    [InlineData("running@0h 1h offline@-9h 26h idle@0h", "a held")]
    [InlineData("running 1h nonsense 26h idle", "a held")]
    public void Complete_on_idle_needs_the_handling_too(string script, string states) =>
        Assert.Equal(states, Play($"{script} 1m", WithSimpleOven).States);

    [Fact]
    public void Complete_on_idle_does_not_count_on_an_oven_that_fell_silent() =>
        Assert.Equal("a held", Play("running 26h idle 1m", options => WithSimpleOven(options) with { SilentAfterMs = Hour }).States);

    [Theory]
    [InlineData("running 10h", 10, "a pending", 14)]
    [InlineData("8h running 2h", 10, "a pending", 22)]
    [InlineData("running 2h down 8h", 10, "a pending", 22)]
    [InlineData("running 2h", 10, "a held", 24)]
    [InlineData("running 2h down 30h", null, "a pending", 24)]
    [InlineData("running 24h", 0, "a held", 24)]
    [InlineData("loading 30h", null, "a pending", 24)]
    [InlineData("loading offline 30h", null, "a held", 24)]
    public void An_abort_is_judged_by_the_same_count(string script, int? creditHours, string states, int leftHours)
    {
        var plant = Play(script);

        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { CreditMs = creditHours * Hour });

        Assert.Equal((states, leftHours * Hour), (plant.States, plant.Job("a").RemainingMs));
    }

    [Theory]
    [InlineData("running 32h done", false)]
    [InlineData("running 20h down 20h running 10h done", false)]
    [InlineData("restart 100h done", false)]
    [InlineData("running 33h running", true)]
    [InlineData("loading 2h running 31h done idle 100h", true)]
    public void A_burn_past_the_limit_raises_a_lasting_alarm(string script, bool isRaised)
    {
        var plant = new TestPlant(options => options with { Ovens = Ovens(new Oven("A", 3) { Handling = 2 * Hour }) });

        plant.Play(script, plant.Command(Lot("a") with { MaxDuration = 30 * Hour }));

        Assert.Equal(isRaised, plant.Alarms.Contains("over-burn a"));
    }

    [Fact]
    public void A_short_run_counts_against_the_limit()
    {
        var plant = new TestPlant();
        plant.Play("running 20h done", plant.Command(Lot("a") with { MaxDuration = 30 * Hour }));
        plant.Ask(RequestAction.Resume, "a");

        plant.Play("running 11h running", plant.Command());

        Assert.Equal(["over-burn a"], plant.Alarms);
    }

    private static PlantOptions WithSimpleOven(PlantOptions options) =>
        options with { Ovens = [new(new("A", 3) { Handling = 2 * Hour }) { CompleteOnIdle = true }] };

    private static TestPlant Play(string script, Func<PlantOptions, PlantOptions>? adjust = null)
    {
        var plant = new TestPlant(adjust);
        plant.Play(script, plant.Command(Lot("a")));
        return plant;
    }
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Records.ControllerState;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class ManualOvenTests
{
    private readonly TestPlant plant =
        new(options => options with { Ovens = [new(new("A", 2)) { IsManual = true }, new(new("B", 2))], SilentAfterMs = Minute });

    public ManualOvenTests()
    {
        plant.Ask(RequestAction.Pause, "B");
        Report(Idle);
        plant.RestartAfter(Hour);
        plant.Add(Lot("a"));
    }

    private IEnumerable<string> Alarms => plant.Alarms.Where(alarm => !alarm.EndsWith(" B", StringComparison.Ordinal));

    [Fact]
    public void It_is_never_polled_and_people_have_time_to_load_it()
    {
        plant.Pass((15 * Minute) - 1);
        Assert.Equal("a commanded", plant.States);
        Assert.Empty(Alarms);

        plant.Pass(1);
        Assert.Equal(["unconfirmed-command A"], Alarms);
        Assert.DoesNotContain(new Poll("A"), plant.Sent);
    }

    [Theory]
    [InlineData(0, "a held")]
    [InlineData(-5 * Hour, "a completed")]
    public void Its_time_counts_from_the_report_or_from_the_date_on_it(long offsetMs, string states)
    {
        plant.RestartAfter(10 * Hour);
        plant.Apply(new StatusHeard("A", Running) { IsDirect = true, At = plant.Now + offsetMs });
        plant.Apply(new WentOffline());
        plant.Pass(19 * Hour);
        Report(Done);

        Assert.Equal(states, plant.States);
        Assert.DoesNotContain("oven-clock A", plant.Alarms);
    }

    [Fact]
    public void A_report_on_what_the_oven_no_longer_does_is_not_acted_on()
    {
        var seen = plant.Oven().Since;

        Assert.Equal(Result.Accepted, Report(Running, seen).Result);
        Assert.Equal(Result.Duplicate, Report(Running, seen).Result);
        Assert.Equal(Result.Rejected, Report(Idle, seen).Result);
        Assert.Equal(Running, plant.Oven().State);
    }

    [Fact]
    public void A_stale_report_of_other_lots_or_another_batch_is_no_duplicate()
    {
        var stale = new StatusHeard("A", Running) { IsDirect = true, Seen = plant.Oven().Since };
        plant.Apply(stale);

        Assert.Equal(Result.Duplicate, plant.Apply(stale with { Jobs = ["a"], BatchId = plant.Oven().BatchId }).Result);
        Assert.Equal(Result.Rejected, plant.Apply(stale with { Jobs = ["a", "b"] }).Result);
        Assert.Equal(Result.Rejected, plant.Apply(stale with { BatchId = "B0" }).Result);
    }

    [Fact]
    public void A_batch_that_people_form_cannot_be_dated_back_to_when_the_oven_was_empty()
    {
        var advised = new TestPlant(options => options with { Ovens = [new(new("A", 2)) { IsManual = true, IsAdvised = true }] });
        advised.Add(Lot("a"));
        advised.Pass(30 * Hour);
        advised.Apply(new StatusHeard("A", Idle) { IsDirect = true });
        advised.Apply(new StatusHeard("A", Running) { IsDirect = true, Jobs = ["a"], At = advised.Now - (25 * Hour) });
        advised.Apply(new StatusHeard("A", Done) { IsDirect = true });

        Assert.Equal("a held", advised.States);
    }

    [Fact]
    public void People_cannot_report_for_a_controller() =>
        Assert.Contains("has a controller", plant.Apply(new StatusHeard("B", Idle) { IsDirect = true }).Reason);

    private Verdict Report(ControllerState state, long? seen = null) =>
        plant.Apply(new StatusHeard("A", state) { IsDirect = true, Seen = seen });
}

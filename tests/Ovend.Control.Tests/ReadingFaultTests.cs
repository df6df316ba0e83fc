using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Readings that meet a second fault. A lot of 4 hours, a band of 125 to 133 °C, and a gap of 2 minutes at most.</summary>
public sealed class ReadingFaultTests
{
    private static readonly Model.Job Hot = Lot("a", 4) with { Family = "hot" };

    private readonly TestPlant plant = new(options => options with
    {
        Ovens = [new(new("A", 3)) { ReadingGapMs = 2 * Minute }],
        Bands = new Dictionary<string, Band> { ["hot"] = new(125, 133) },
    });

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void A_sensor_that_falls_silent_as_the_time_is_up_does_not_keep_the_daemon_awake(long leftMs)
    {
        plant.Run(Hot);
        Backlog(minutes: 239);
        plant.Pass(Minute - leftMs);
        Read(127);
        plant.Pass(3 * Minute);

        Assert.False(plant.NextWake < plant.Now + Second);
    }

    [Fact]
    public void A_batch_that_is_not_watched_sets_no_timer_for_the_end_of_time()
    {
        plant.Say(ControllerState.Loading, plant.Command(Hot));
        plant.Pass(100 * Hour);

        Assert.NotEqual(long.MaxValue, plant.NextWake);
    }

    [Theory]
    [InlineData(127, "a commanded")]
    [InlineData(140, "a held")]
    public void A_backlog_that_follows_an_abort_counts_even_across_a_restart(int last, string states)
    {
        var batch = plant.Run(Hot);
        plant.Pass(Hour);
        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { BatchId = batch.Id, CreditMs = Hour });
        plant.RestartAfter(Second);
        plant.Say(ControllerState.Idle);
        Read(last, Start + Hour);
        Backlog(minutes: 59);

        Assert.Equal(states, plant.States);
        Assert.InRange(plant.Job("a").CreditedMs, 58 * Minute, Hour);
    }

    [Fact]
    public void An_oven_that_says_running_while_readings_are_awaited_is_sent_nothing_until_it_says_idle_again()
    {
        var batch = plant.Run(Hot);
        plant.Add(Lot("b"));
        plant.Pass(4 * Hour);
        plant.Say(ControllerState.Done, batch);
        plant.Say(ControllerState.Idle);
        plant.Say(ControllerState.Running);
        plant.Pass(Hour);
        Assert.Equal("a held, b pending", plant.States);

        plant.Say(ControllerState.Idle);
        Assert.Equal("a held, b commanded", plant.States);
    }

    [Fact]
    public void The_wait_for_readings_follows_at_once_on_the_grace_of_a_done_that_may_be_a_repeat()
    {
        var first = plant.Run(Lot("b"));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, first);
        plant.Run(Hot);
        plant.Pass(Hour);
        plant.Say(ControllerState.Done);
        plant.Pass(2 * plant.Options.OutcomeGraceMs);

        Assert.Equal("a held, b completed", plant.States);
    }

    [Fact]
    public void Heat_that_waited_at_the_broker_with_no_date_holds_a_batch_whose_done_has_one()
    {
        var batch = plant.Run(Hot);
        plant.Apply(new WentOffline());
        plant.Pass(5 * Hour);
        plant.Apply(new StatusHeard("A", ControllerState.Done) { BatchId = batch.Id, At = Start + (4 * Hour) });
        Read(140);
        plant.Apply(new WentOnline());
        plant.Pass(plant.Options.OutcomeGraceMs);

        Assert.Equal(AlarmCodes.OverTemperature, plant.Job("a").Hold?.Cause);
    }

    [Theory]
    [InlineData(10 * Second, true)]
    [InlineData(10 * Minute, false)]
    public void An_overshoot_counts_if_the_first_word_of_the_batch_comes_just_after_it(long afterMs, bool counts)
    {
        var batch = plant.Command(Hot);
        Read(120);
        plant.Pass(Second);
        Read(140);
        plant.Pass(afterMs);
        plant.Say(ControllerState.Idle);
        plant.Say(ControllerState.Running, batch);

        Assert.Equal(counts, plant.Alarms.Contains($"over-temperature {batch.Id}"));
    }

    [Fact]
    public void A_reading_dated_in_the_second_of_the_command_counts()
    {
        plant.Pass(600);
        plant.Run(Hot);

        Assert.Equal(Verdict.Accepted, Read(127, Start));
    }

    [Fact]
    public void The_end_of_a_backlog_is_stored_at_once()
    {
        plant.Run(Hot with { Duration = 168 * Hour });
        plant.Pass(10 * Minute);
        Read(127);
        Backlog(minutes: 9);

        Assert.Equal(10 * Minute, plant.Changes.OfType<ReadingsNoted>().Last().Readings.MeasuredMs);
    }

    private Verdict Read(decimal temperature, long? at = null) => plant.Apply(new ReadingHeard("A", temperature) { At = at });

    /// <summary>A reading inside the band for each minute from the start, once that minute has come.</summary>
    private void Backlog(int minutes)
    {
        for (var at = Start; at <= Start + (minutes * Minute); at += Minute)
        {
            plant.Pass(Math.Max(0, at - plant.Now));
            Read(127, at);
        }
    }
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>A lot of 4 hours, a band of 125 to 133 °C, a reading a minute, and a gap of 2 minutes at most.</summary>
public sealed class ReadingTests
{
    private readonly TestPlant plant = new(options => options with
    {
        Ovens = [new(new("A", 3)) { ReadingGapMs = 2 * Minute }],
        Bands = new Dictionary<string, Band> { ["hot"] = new(125, 133) },
    });

    private BatchRecord Batch => plant.Changes.OfType<BatchChange>().Last().Batch;

    [Fact]
    public void A_lot_gets_credit_for_its_time_inside_the_band_and_is_resumed_for_the_rest()
    {
        var batch = Run();
        Read(80, 60);
        Read(127, 181);
        Done(batch);

        Assert.Equal(("a held", 3 * Hour), (plant.States, plant.Job("a").CreditedMs));
        Assert.Equal([$"short-run {batch.Id}"], plant.Alarms);

        plant.Ask(RequestAction.Resume, "a");
        plant.Say(ControllerState.Idle);
        Assert.Equal(Hour, plant.Batches[^1].BurnMs);
        plant.Say(ControllerState.Running, plant.Batches[^1]);
        Read(125, 60);
        Done(plant.Batches[^1]);
        Assert.Equal("a completed", plant.States);
    }

    [Fact]
    public void Each_lot_of_a_batch_is_judged_by_its_own_time()
    {
        var batch = plant.Run(Lot("a", 4) with { Family = "hot" }, Lot("b", 2) with { Family = "hot" });
        Read(133, 150);
        Done(batch);

        Assert.Equal("a held, b completed", plant.States);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(124.99)]
    public void No_time_that_is_known_to_be_lost_is_let_off(double? temperature)
    {
        var batch = Run();
        Read(127, 100);
        Read((decimal?)temperature, 2, 10 * Second);
        Read(127, 1, 40 * Second);
        Read(127, 139);
        Done(batch);

        Assert.Equal("a held", plant.States);
    }

    [Fact]
    public void Time_at_temperature_counts_only_while_the_oven_says_running()
    {
        var batch = plant.Command(Lot("a", 4) with { Family = "hot" });
        plant.Say(ControllerState.Loading, batch);
        Read(127, 60);
        plant.Say(ControllerState.Running, batch);
        Read(127, 181);
        Read(20, 60);
        Done(batch);

        Assert.Equal(3 * Hour, plant.Job("a").CreditedMs);
    }

    [Theory]
    [InlineData("silence")]
    [InlineData("restart")]
    [InlineData("one date")]
    [InlineData("undated backlog")]
    [InlineData("future dates")]
    [InlineData("clock set")]
    public void An_hour_with_no_proof_adds_no_time(string fault)
    {
        var batch = Run();
        Read(127, 61);
        var from = plant.Now;
        switch (fault)
        {
            case "restart":
                plant.RestartAfter(Hour);
                break;
            case "one date":
                Read(127, 60, date: _ => from - Minute);
                break;
            case "undated backlog":
                plant.Apply(new WentOffline());
                Read(127, 60);
                plant.Apply(new WentOnline());
                break;
            case "future dates":
                plant.Pass(Hour);
                Read(127, 60, 0, minute => plant.Now + (minute * Minute));
                break;
            case "clock set":
                plant.SetClock(Hour);
                plant.Pass(Hour);
                break;
            default:
                plant.Pass(Hour);
                break;
        }

        Read(127, 121);
        Done(batch);
        Assert.Equal(("a held", 3 * Hour), (plant.States, plant.Job("a").CreditedMs));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_dated_backlog_loses_no_time(bool isNewestFirst, bool followsDone)
    {
        var batch = Run();
        Read(127, 60);
        var from = plant.Now;
        plant.RestartAfter(2 * Hour);
        Read(127, 60);
        if (followsDone)
        {
            plant.Say(ControllerState.Done, batch);
            plant.Say(ControllerState.Idle);
            plant.RestartAfter(Second);
        }

        Read(127, 120, 0, minute => from + ((isNewestFirst ? 119 - minute : minute) * Minute));
        plant.Say(ControllerState.Done, batch);

        Assert.Equal("a completed", plant.States);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void Lost_time_is_told_at_once_and_moves_the_end()
    {
        var batch = Run();
        Read(127, 60);
        Assert.Empty(plant.Alarms);

        Read(110, 1, 0);
        Assert.Contains("below the band of 125 to 133 °C", plant.Alarm("lost-time").Message);

        plant.Pass(Minute);
        Read(110, 40);
        Read(127, 10);
        Assert.Contains("has lost up to 4", plant.Alarm("lost-time").Message);
        Assert.InRange(Batch.EndsAt - batch.EndsAt, 40 * Minute, 46 * Minute);

        Read(127, (int)((Batch.EndsAt - plant.Now) / Minute));
        Assert.Empty(plant.Alarms);
        Done(batch);
        Assert.Equal("a completed", plant.States);
    }

    [Fact]
    public void Silence_is_told_when_the_gap_has_passed()
    {
        Run();
        Read(127, 1, 2 * Minute);
        Assert.Empty(plant.Alarms);

        plant.Pass(1);
        Assert.Contains("no reading has come for 2m", plant.Alarm("lost-time").Message);
    }

    [Theory]
    [InlineData("Done")]
    [InlineData("Aborted")]
    public void One_reading_above_the_band_holds_the_lots(string outcome)
    {
        var batch = Run();
        Read(127, 60);
        Read(133.01m, 1);
        Assert.Contains($"over-temperature {batch.Id}", plant.Alarms);

        plant.Ask(RequestAction.Acknowledge, batch.Id);
        Read(127, 240);
        plant.Say(Enum.Parse<ControllerState>(outcome), batch);
        Assert.Equal(new Hold("over-temperature", batch.Id), plant.Job("a").Hold);
        Assert.Equal([$"over-temperature {batch.Id}"], plant.Alarms);
    }

    [Theory]
    [InlineData(150, 127, "a completed")]
    [InlineData(100, 150, "a held")]
    public void While_it_is_loaded_an_oven_may_cool_from_its_last_batch_but_not_overshoot(int first, int second, string states)
    {
        var batch = plant.Command(Lot("a", 4) with { Family = "hot" });
        plant.Say(ControllerState.Loading, batch);
        Read(first, 10);
        Read(second, 10);
        Read(127, 1);
        plant.Say(ControllerState.Running, batch);
        Read(127, 240);
        Done(batch);

        Assert.Equal(states, plant.States);
    }

    [Theory]
    [InlineData(4 * Hour, 4 * Hour, "a completed", 0)]
    [InlineData(4 * Hour, (4 * Hour) - Second, "a held", (4 * Hour) - Second)]
    [InlineData(Hour, 4 * Hour, "a held", 0)]
    public void The_least_of_the_controllers_count_and_the_daemons_decides(long timedMs, long reportedMs, string states, long creditMs)
    {
        var batch = plant.Run(Lot("a", 4));
        plant.Pass(timedMs);
        plant.Apply(new StatusHeard("A", ControllerState.Done) { BatchId = batch.Id, BurnMs = reportedMs });

        Assert.Equal((states, creditMs), (plant.States, plant.Job("a").CreditedMs));
    }

    [Fact]
    public void An_abort_earns_no_more_credit_than_was_measured()
    {
        var batch = Run();
        Read(80, 60);
        Read(127, 61);
        plant.Apply(new StatusHeard("A", ControllerState.Aborted) { BatchId = batch.Id, CreditMs = 2 * Hour });

        Assert.Equal(("a pending", Hour), (plant.States, plant.Job("a").CreditedMs));
    }

    [Fact]
    public void Every_reading_of_an_excursion_is_kept_and_few_of_the_others()
    {
        var batch = Run();
        Read(127, 3600, Second);
        Read(110, 300, Second);
        Done(batch);

        var spans = plant.Changes.OfType<SpanClosed>().Select(closed => closed.Span).ToList();
        Assert.Equal(3900, spans.Sum(span => span.Count));
        Assert.Equal(300, spans.Where(span => span.Region == Region.Below).Sum(span => span.Kept.Count));
        Assert.InRange(spans.Where(span => span.Region == Region.Inside).Sum(span => span.Kept.Count), 100, 400);
        Assert.Equal(ReadingSpan.DigestOf(spans), Batch.ReadingsDigest);
    }

    [Fact]
    public void A_fault_that_every_reading_repeats_gets_one_receipt()
    {
        for (var second = 0; second < 100; second++)
        {
            plant.Apply(new ReadingHeard("B", 127));
            plant.Pass(Second);
        }

        Assert.Contains("There is no oven 'B'", Assert.Single(plant.Sent.OfType<Receipt>()).Verdict.Reason);
    }

    [Fact]
    public void In_any_order_readings_count_the_time_between_neighbours_and_none_across_an_excursion()
    {
        var random = new Random(14);
        for (var round = 0; round < 2000; round++)
        {
            var times = Enumerable.Range(0, 40).Where(_ => random.Next(3) > 0);
            (long At, Region Region)[] readings = [.. times.Select(at => ((long)at, (Region)Math.Max(0, random.Next(-9, 4))))];
            var inside = Array.FindAll(readings, one => one.Region == Region.Inside);
            var (ofAll, ofInside) = (BetweenNeighbours(readings), BetweenNeighbours(inside));
            Assert.Equal(ofAll, Joined(readings).Measure([new(0, 40)]).InsideMs);

            random.Shuffle(readings);
            random.Shuffle(inside);
            Assert.Equal(ofInside, Joined([.. inside, .. inside]).Measure([new(0, 40)]).InsideMs);
            Assert.DoesNotContain(
                Joined(readings).All,
                counted => counted.Region == Region.Inside
                    && readings.Except(inside).Any(one => counted.From < one.At && one.At < counted.To));
        }

        static long BetweenNeighbours((long At, Region Region)[] readings) => readings.Zip(readings.Skip(1))
            .Where(pair => pair is ((_, Region.Inside), (_, Region.Inside)))
            .Select(pair => pair.Second.At - pair.First.At).Where(ms => ms <= 3).Sum();

        static Stretches Joined((long At, Region Region)[] readings)
        {
            var stretches = new Stretches(3);
            foreach (var (at, region) in readings.Where(one => !stretches.Has(one.At, one.Region)))
            {
                stretches.Add(new(at, at, region));
            }

            return stretches;
        }
    }

    private BatchRecord Run() => plant.Run(Lot("a", 4) with { Family = "hot" });

    /// <summary>The given time passes after each.</summary>
    private void Read(decimal? temperature, int count, long everyMs = Minute, Func<int, long>? date = null)
    {
        for (var index = 0; index < count; index++)
        {
            plant.Apply(new ReadingHeard("A", temperature) { At = date?.Invoke(index) });
            plant.Pass(everyMs);
        }
    }

    private void Done(BatchRecord batch)
    {
        plant.Say(ControllerState.Done, batch);
        plant.Pass(plant.Options.OutcomeGraceMs);
    }
}

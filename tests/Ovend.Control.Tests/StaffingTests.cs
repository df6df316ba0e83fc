using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

/// <summary>Shifts from 06:00 to 22:00 on weekdays. Each test starts on a Friday at 08:00.</summary>
public sealed class StaffingTests
{
    private const long FridayNight = Start + (14 * Hour);
    private const long Monday = Start + (70 * Hour);

    private static readonly ShopFloor Weekdays = new()
    {
        Staffing = new ShiftCalendar([new(Enum.GetValues<DayOfWeek>()[1..6], new(6, 0, 0), new(22, 0, 0))], [], TimeZoneInfo.Utc),
    };

    private TestPlant plant = new(options => options with { Floor = Weekdays });

    [Fact]
    public void An_oven_that_is_done_and_idle_at_the_weekend_waits_for_the_shift()
    {
        var first = plant.Run(Lot("a"));
        plant.Add(Lot("b"));
        plant.Play("24h done idle", first);

        Assert.Equal(Monday, first.EndsAt);
        Assert.Equal((Monday, "staffing"), (plant.Next().Start, plant.Next().Reason));
        plant.Pass(Monday - plant.Now);
        Assert.Equal([Start, Monday], plant.Batches.Select(batch => batch.CommandedAt));
    }

    [Theory]
    [InlineData(24, "running", "batch-overdue A")]
    [InlineData(24, "running 24h done", "not-unloaded A")]
    [InlineData(13, "running 835m done", "not-unloaded A")]
    [InlineData(24, "running 20h aborted", "not-unloaded A")]
    public void A_delay_counts_from_when_someone_is_there(int hours, string script, string alarm)
    {
        plant.Play(script, plant.Command(Lot("a", hours)));

        plant.Pass(Monday + (15 * Minute) - 1 - plant.Now);
        Assert.Empty(plant.Alarms);
        plant.Pass(1);
        Assert.Equal([alarm], plant.Alarms);
    }

    [Fact]
    public void A_command_is_neither_repeated_nor_missed_nor_counted_as_burning_between_shifts()
    {
        plant.Pass(FridayNight - (15 * Second) - plant.Now);
        var batch = plant.Command(Lot("a"));
        plant.Pass(Monday - plant.Now);

        Assert.Equal([FridayNight + (15 * Second), FridayNight + (25 * Second), Monday + (30 * Second)], plant.Loads.Select(Expiry));
        Assert.Empty(plant.Alarms);
        plant.Play("offline 2h done", batch);
        Assert.Equal("a held", plant.States);

        static long Expiry(LoadCommand load) => load.ExpiresAt;
    }

    [Theory]
    [InlineData(4, "running 5h done", true)]
    [InlineData(24, "running 72h done", false)]
    [InlineData(24, "running 40h running 32h done", false)]
    public void A_late_done_is_an_over_burn_only_if_someone_was_there(int hours, string script, bool isOverBurn)
    {
        plant.Play(script, plant.Command(Lot("a", hours) with { MaxDuration = hours * Hour }));

        Assert.Equal("a completed", plant.States);
        Assert.Equal(isOverBurn, plant.Alarms.Contains("over-burn a"));
    }

    [Fact]
    public void A_weekend_shift_that_is_added_moves_the_end_of_a_running_batch()
    {
        plant.Run(Lot("a", dueInHours: 30));
        plant.Add(Lot("b"));
        Assert.Equal(["cannot-be-on-time a"], plant.Alarms);

        var always = new SettingsRead(plant.Options with { Floor = ShopFloor.Plain });
        plant.Apply(new RequestMade(RequestAction.Reload, SettingsRead.Subject) { Settings = always });
        Assert.Equal(Start + (24 * Hour), plant.Next().Start);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void A_restart_with_other_shifts_moves_the_end_of_a_running_batch()
    {
        var batch = plant.Run(Lot("a"));
        long EndAfterRestart(ShopFloor floor)
        {
            plant.Restart(options => options with { Floor = floor });
            plant.Play("start running", batch);
            return plant.Changes.OfType<BatchChange>().Last().Batch.EndsAt;
        }

        Assert.Equal(Monday, EndAfterRestart(Weekdays));
        Assert.Equal(Start + (24 * Hour), EndAfterRestart(ShopFloor.Plain));
        Assert.Equal(Monday, EndAfterRestart(Weekdays));
    }

    [Fact]
    public void Completing_on_idle_does_not_demand_the_wait()
    {
        plant = new(options => options with { Floor = Weekdays, Ovens = [new(new("A", 3)) { CompleteOnIdle = true }] });
        plant.Play("running 24h idle", plant.Command(Lot("a")));

        Assert.Equal("a completed", plant.States);
    }

    [Fact]
    public void A_batch_that_misses_the_shift_by_milliseconds_is_planned_again()
    {
        plant.Say(ControllerState.Idle);
        plant.Pass(FridayNight + 300 - plant.Now);
        plant.Add(Lot("a"));
        plant.Pass(Second);

        Assert.Equal((Monday, "staffing"), (plant.Next().Start, plant.Next().Reason));
        plant.Pass(Monday - plant.Now);
        Assert.Equal(Monday, Assert.Single(plant.Batches).CommandedAt);
    }

    [Fact]
    public void A_job_that_misses_the_last_usable_time_by_milliseconds_is_stranded()
    {
        plant = new(options => options with { Ovens = Ovens(new Oven("A", 3) { AvailableUntil = Start + (24 * Hour) }) });
        plant.Pass(300);
        plant.Add(Lot("a"));
        plant.Play("idle 1m");

        Assert.Empty(plant.Batches);
        Assert.Contains("availableUntil", plant.Alarm(AlarmCodes.Stranded).Message);
        plant.Add(Lot("b", 2));
        Assert.Equal("a pending, b commanded", plant.States);
    }

    [Fact]
    public void A_command_is_not_repeated_once_it_would_end_after_the_last_usable_time()
    {
        plant = new(options => options with { Ovens = Ovens(new Oven("A", 3) { AvailableUntil = Start + Hour + (15 * Second) }) });
        plant.Command(Lot("a", 1));
        plant.Pass(Hour);

        Assert.Equal(2, plant.Loads.Count);
        Assert.Equal(["unconfirmed-command A"], plant.Alarms);
    }

    [Fact]
    public void A_job_cannot_be_on_time_once_it_would_come_out_only_after_the_weekend()
    {
        plant.Ask(RequestAction.Pause, "A");
        plant.Add(Lot("a", 4, dueInHours: 60));

        plant.Pass(10 * Hour);
        Assert.DoesNotContain("cannot-be-on-time a", plant.Alarms);
        plant.Pass(2 * Second);
        Assert.StartsWith("a will be at least 10h late", plant.Alarm(AlarmCodes.CannotBeOnTime).Message);
    }

    [Fact]
    public void A_changeover_pair_counts_in_the_end_and_the_command_has_the_temperature()
    {
        plant = new(options => options with
        {
            Ovens = Ovens(new Oven("A", 3) { Family = "hot" }),
            Floor = new() { Setups = new Dictionary<string, long> { ["cold"] = Hour }, Changeovers = [new("hot", "cold", 5 * Hour)] },
        });
        plant.Add(Lot("a") with { Family = "cold", Temperature = 85 });
        Assert.Equal(85, plant.Next().Temperature);

        var batch = plant.Command();
        Assert.Equal((Start + (29 * Hour), 85), (batch.EndsAt, batch.Temperature));
        plant.Play("running 29h", batch);
        plant.Pass(14 * Minute);
        Assert.Empty(plant.Alarms);
    }
}

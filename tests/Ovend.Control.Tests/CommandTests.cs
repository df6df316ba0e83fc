using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class CommandTests
{
    private readonly TestPlant plant = new();

    [Theory]
    [InlineData("down")]
    [InlineData("offline")]
    [InlineData("running")]
    public void No_state_but_idle_allows_a_command(string state)
    {
        plant.Say(ControllerState.Idle);
        plant.Say(Names.Parse<ControllerState>(state));
        plant.Add(Lot("a"));
        plant.Pass(Hour);

        Assert.Empty(plant.Batches);
    }

    [Fact]
    public void A_command_is_repeated_unchanged_but_for_its_expiry_until_it_is_confirmed()
    {
        var batch = plant.Command(Lot("a"));
        plant.Add(Lot("urgent", dueInHours: 25));
        plant.Say(ControllerState.Idle);
        plant.Pass(25 * Second);
        plant.Say(ControllerState.Loading);
        plant.Pass(Hour);

        Assert.Equal([30, 40, 50], plant.Loads.Select(load => (load.ExpiresAt - Start) / Second));
        Assert.All(plant.Loads, load => Assert.Equal(batch, load.Batch));
        Assert.Equal("a running, urgent pending", plant.States);
    }

    [Fact]
    public void No_time_out_moves_the_jobs_of_an_unconfirmed_command()
    {
        plant.Restart(options => options with { Ovens = Ovens(new("A", 3), new("B", 3)) });
        plant.Apply(new WentOnline());
        var batch = plant.Command(Lot("a"));
        plant.Say(ControllerState.Idle, oven: "B");
        plant.Pass(Hour);

        Assert.Equal([batch], plant.Batches);
        Assert.Equal(["unconfirmed-command A"], plant.Alarms);
        plant.Say(ControllerState.Running, batch);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void After_a_start_it_polls_and_commands_nothing_on_an_idle_from_before()
    {
        plant.Say(ControllerState.Idle);
        plant.Restart();
        plant.Add(Lot("a"));
        plant.Say(ControllerState.Idle);
        plant.Sent.Clear();
        plant.Apply(new WentOnline());
        plant.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Retained });
        plant.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Repeated });
        plant.Pass(25 * Second);
        Assert.Empty(plant.Batches);

        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);

        Assert.Single(plant.Batches);
        Assert.Equal(3, plant.Sent.OfType<Poll>().Count());
    }

    [Fact]
    public void A_trusted_retained_idle_is_acted_on_once_the_backlog_is_worked_off()
    {
        plant.Restart(options => options with { Ovens = [options.Ovens[0] with { TrustRetainedStatus = true }] });
        plant.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Retained });
        plant.Add(Lot("a"));
        Assert.Empty(plant.Batches);

        plant.Apply(new WentOnline());

        Assert.Single(plant.Batches);
    }

    [Fact]
    public void Batch_ids_differ_between_runs_that_count_from_the_same_number()
    {
        var restored = new TestPlant();
        restored.Restart();
        restored.Apply(new WentOnline());

        Assert.NotEqual(plant.Command(Lot("a")).Id, restored.Command(Lot("a")).Id);
    }

    [Fact]
    public void The_burn_time_is_rounded_up_and_leaves_out_handling_and_setup()
    {
        plant.Restart(options => options with
        {
            Ovens = Ovens([new("A", 3) { Handling = Hour }]),
            Floor = new() { Setups = new Dictionary<string, long> { ["hot"] = 2 * Hour } },
        });
        plant.Apply(new WentOnline());

        var batch = plant.Command(Lot("a") with { Duration = 1001, Family = "hot" });

        Assert.Equal((2 * Second, Start + (3 * Hour) + (2 * Second)), (batch.BurnMs, batch.EndsAt));
    }

    [Fact]
    public void With_nothing_to_wait_for_it_asks_never_to_be_woken()
    {
        plant.Say(ControllerState.Idle);
        plant.Pass(Minute);

        Assert.Null(plant.NextWake);
    }
}

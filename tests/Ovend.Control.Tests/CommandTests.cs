using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class CommandTests
{
    private readonly TestPlant floor = new();

    [Theory]
    [InlineData("down")]
    [InlineData("offline")]
    [InlineData("running")]
    public void No_state_but_idle_allows_a_command(string state)
    {
        floor.Say(ControllerState.Idle);
        floor.Say(Names.Parse<ControllerState>(state));
        floor.Add(Lot("a"));
        floor.Pass(Hour);

        Assert.Empty(floor.Batches);
    }

    [Fact]
    public void A_command_is_repeated_unchanged_but_for_its_expiry_until_it_is_confirmed()
    {
        var batch = floor.Command(Lot("a"));
        floor.Add(Lot("urgent", dueInHours: 25));
        floor.Say(ControllerState.Idle);
        floor.Pass(25 * Second);
        floor.Say(ControllerState.Loading);
        floor.Pass(Hour);

        Assert.Equal([30, 40, 50], floor.Loads.Select(load => (load.ExpiresAt - Start) / Second));
        Assert.All(floor.Loads, load => Assert.Equal(batch, load.Batch));
        Assert.Equal("a running, urgent pending", floor.States);
    }

    [Fact]
    public void No_time_out_moves_the_jobs_of_an_unconfirmed_command()
    {
        floor.Restart(rules => rules with { Ovens = Ovens(new("A", 3), new("B", 3)) });
        floor.Apply(new WentOnline());
        var batch = floor.Command(Lot("a"));
        floor.Say(ControllerState.Idle, oven: "B");
        floor.Pass(Hour);

        Assert.Equal([batch], floor.Batches);
        Assert.Equal(["unconfirmed-command A"], floor.Alarms);
        floor.Say(ControllerState.Running, batch);
        Assert.Empty(floor.Alarms);
    }

    [Fact]
    public void After_a_start_it_polls_and_commands_nothing_on_an_idle_from_before()
    {
        floor.Say(ControllerState.Idle);
        floor.Restart();
        floor.Add(Lot("a"));
        floor.Say(ControllerState.Idle);
        floor.Sent.Clear();
        floor.Apply(new WentOnline());
        floor.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Retained });
        floor.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Repeated });
        floor.Pass(25 * Second);
        Assert.Empty(floor.Batches);

        floor.Say(ControllerState.Idle);
        floor.Pass(Minute);

        Assert.Single(floor.Batches);
        Assert.Equal(3, floor.Sent.OfType<Poll>().Count());
    }

    [Fact]
    public void A_trusted_retained_idle_is_acted_on_once_the_backlog_is_worked_off()
    {
        floor.Restart(rules => rules with { Ovens = [rules.Ovens[0] with { TrustRetainedStatus = true }] });
        floor.Apply(new StatusHeard("A", ControllerState.Idle) { Delivery = Delivery.Retained });
        floor.Add(Lot("a"));
        Assert.Empty(floor.Batches);

        floor.Apply(new WentOnline());

        Assert.Single(floor.Batches);
    }

    [Fact]
    public void Batch_ids_differ_between_runs_that_count_from_the_same_number()
    {
        var restored = new TestPlant();
        restored.Restart();
        restored.Apply(new WentOnline());

        Assert.NotEqual(floor.Command(Lot("a")).Id, restored.Command(Lot("a")).Id);
    }

    [Fact]
    public void The_burn_time_is_rounded_up_and_leaves_out_handling_and_setup()
    {
        floor.Restart(rules => rules with
        {
            Ovens = Ovens([new("A", 3) { Handling = Hour }]),
            Setups = new Dictionary<string, long> { ["hot"] = 2 * Hour },
        });
        floor.Apply(new WentOnline());

        var batch = floor.Command(Lot("a") with { Duration = 1001, Family = "hot" });

        Assert.Equal((2 * Second, Start + (3 * Hour) + (2 * Second)), (batch.BurnMs, batch.EndsAt));
    }

    [Fact]
    public void With_nothing_to_wait_for_it_asks_never_to_be_woken()
    {
        floor.Say(ControllerState.Idle);
        floor.Pass(Minute);

        Assert.Null(floor.NextWake);
    }
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class LateMessageTests
{
    private readonly TestPlant plant = new();

    [Theory]
    [InlineData("running")]
    [InlineData("done")]
    [InlineData("aborted")]
    [InlineData("rejected")]
    public void News_of_a_finished_batch_changes_nothing(string state)
    {
        var finished = plant.Run(Lot("a"));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, finished);
        plant.Command(Lot("b"));
        plant.Changes.Clear();

        Assert.Equal(Result.Ignored, plant.Say(Names.Parse<ControllerState>(state), finished).Result);
        plant.Pass(10 * Second);

        Assert.Empty(plant.Changes);
        Assert.Equal(3, plant.Loads.Count);
    }

    [Fact]
    public void Idle_counts_whatever_batch_it_names()
    {
        var finished = plant.Run(Lot("a"));
        plant.Pass(24 * Hour);
        plant.Say(ControllerState.Done, finished);
        plant.Add(Lot("b"));

        plant.Say(ControllerState.Idle, finished);

        Assert.Equal("a completed, b commanded", plant.States);
    }

    [Fact]
    public void A_status_older_than_the_last_changes_nothing_however_often_it_is_replayed()
    {
        plant.Add(Lot("a"));
        Say(ControllerState.Down, Start);
        plant.Restart();
        plant.Apply(new WentOnline());

        for (var replay = 0; replay < 5; replay++)
        {
            Assert.Equal(Result.Ignored, Say(ControllerState.Idle, Start - Hour));
            plant.Pass(Minute);
        }

        Assert.Empty(plant.Batches);
    }

    [Theory]
    [InlineData(400 * 24, 0)]
    [InlineData(0, -20 * 365 * 24)]
    [InlineData(-9, -9)]
    public void A_wrong_clock_raises_an_alarm_and_does_not_silence_its_controller(long firstOffHours, long thenOffHours)
    {
        plant.Add(Lot("a"));
        Say(ControllerState.Down, plant.Now + (firstOffHours * Hour));
        plant.Pass(Second);

        Say(ControllerState.Idle, plant.Now + (thenOffHours * Hour));

        Assert.Single(plant.Batches);
        Assert.Contains(plant.Changes, change => change is AlarmChange { Alarm.Code: "oven-clock", IsActive: true });
        Assert.Equal(thenOffHours != 0, plant.Alarms.Contains("oven-clock A"));
    }

    [Fact]
    public void A_clock_set_back_an_hour_is_believed_once_it_is_seen_to_run()
    {
        plant.Add(Lot("a"));
        Say(ControllerState.Down, plant.Now);
        var results = new List<Result>();
        for (var answer = 0; answer < 3; answer++)
        {
            plant.Pass(10 * Second);
            results.Add(Say(ControllerState.Idle, plant.Now - Hour));
        }

        Assert.Equal([Result.Ignored, Result.Ignored, Result.Accepted], results);
        Assert.Single(plant.Batches);
    }

    [Theory]
    [InlineData("retained")]
    [InlineData("repeated")]
    public void An_old_done_that_names_no_batch_is_not_taken_for_the_new_batch(string delivery)
    {
        plant.Command(Lot("a"));
        plant.Pass(30 * Hour);

        plant.Apply(new StatusHeard("A", ControllerState.Done) { Delivery = Names.Parse<Delivery>(delivery) });

        Assert.Equal("a commanded", plant.States);
    }

    private Result Say(ControllerState state, long at) => plant.Apply(new StatusHeard("A", state) { At = at }).Result;
}

using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class LateMessageTests
{
    private readonly TestPlant floor = new();

    [Theory]
    [InlineData("running")]
    [InlineData("done")]
    [InlineData("aborted")]
    [InlineData("rejected")]
    public void News_of_a_finished_batch_changes_nothing(string state)
    {
        var finished = floor.Run(Lot("a"));
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Done, finished);
        floor.Command(Lot("b"));
        floor.Changes.Clear();

        Assert.Equal(Result.Ignored, floor.Say(Names.Parse<ControllerState>(state), finished).Result);
        floor.Pass(10 * Second);

        Assert.Empty(floor.Changes);
        Assert.Equal(3, floor.Loads.Count);
    }

    [Fact]
    public void Idle_counts_whatever_batch_it_names()
    {
        var finished = floor.Run(Lot("a"));
        floor.Pass(24 * Hour);
        floor.Say(ControllerState.Done, finished);
        floor.Add(Lot("b"));

        floor.Say(ControllerState.Idle, finished);

        Assert.Equal("a completed, b commanded", floor.States);
    }

    [Fact]
    public void A_status_older_than_the_last_changes_nothing_however_often_it_is_replayed()
    {
        floor.Add(Lot("a"));
        Say(ControllerState.Down, Start);
        floor.Restart();
        floor.Apply(new WentOnline());

        for (var replay = 0; replay < 5; replay++)
        {
            Assert.Equal(Result.Ignored, Say(ControllerState.Idle, Start - Hour));
            floor.Pass(Minute);
        }

        Assert.Empty(floor.Batches);
    }

    [Theory]
    [InlineData(400 * 24, 0)]
    [InlineData(0, -20 * 365 * 24)]
    [InlineData(-9, -9)]
    public void A_wrong_clock_raises_an_alarm_and_does_not_silence_its_controller(long firstOffHours, long thenOffHours)
    {
        floor.Add(Lot("a"));
        Say(ControllerState.Down, floor.Now + (firstOffHours * Hour));
        floor.Pass(Second);

        Say(ControllerState.Idle, floor.Now + (thenOffHours * Hour));

        Assert.Single(floor.Batches);
        Assert.Contains(floor.Changes, change => change is AlarmChange { Alarm.Code: "oven-clock", IsActive: true });
        Assert.Equal(thenOffHours != 0, floor.Alarms.Contains("oven-clock A"));
    }

    [Fact]
    public void A_clock_set_back_an_hour_is_believed_once_it_is_seen_to_run()
    {
        floor.Add(Lot("a"));
        Say(ControllerState.Down, floor.Now);
        var results = new List<Result>();
        for (var answer = 0; answer < 3; answer++)
        {
            floor.Pass(10 * Second);
            results.Add(Say(ControllerState.Idle, floor.Now - Hour));
        }

        Assert.Equal([Result.Ignored, Result.Ignored, Result.Accepted], results);
        Assert.Single(floor.Batches);
    }

    [Theory]
    [InlineData("retained")]
    [InlineData("repeated")]
    public void An_old_done_that_names_no_batch_is_not_taken_for_the_new_batch(string delivery)
    {
        floor.Command(Lot("a"));
        floor.Pass(30 * Hour);

        floor.Apply(new StatusHeard("A", ControllerState.Done) { Delivery = Names.Parse<Delivery>(delivery) });

        Assert.Equal("a commanded", floor.States);
    }

    private Result Say(ControllerState state, long at) => floor.Apply(new StatusHeard("A", state) { At = at }).Result;
}

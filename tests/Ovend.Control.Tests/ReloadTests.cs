using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class ReloadTests
{
    private readonly TestPlant plant = new();

    [Fact]
    public void A_new_oven_is_polled_and_takes_jobs_that_no_other_could()
    {
        Reload(new(plant.Options with { Ovens = Ovens(new("A", 3), new("B", 9)) }));
        Assert.Contains(new Poll("B"), plant.Sent);

        plant.Add(Lot("large") with { Size = 9 });
        plant.Say(ControllerState.Idle, oven: "B");
        Assert.Equal("large commanded", plant.States);
    }

    [Fact]
    public void A_plan_from_before_is_not_commanded()
    {
        plant.Add(Lot("a"), Lot("b"));
        plant.AnswersSearches = false;
        Reload(new(plant.Options with { Ovens = Ovens(new Oven("A", 1)) }));
        plant.Say(ControllerState.Idle);
        Assert.Empty(plant.Alarms);

        plant.AnswersSearches = true;
        plant.Pass(Second);
        Assert.Single(Assert.Single(plant.Batches).Jobs);
    }

    [Fact]
    public void An_oven_that_comes_back_gets_nothing_on_its_idle_from_before()
    {
        plant.Say(ControllerState.Idle);
        Reload(new(plant.Options with { Ovens = Ovens(new Oven("B", 3)) }));
        plant.Add(Lot("a"));
        Reload(new(plant.Options));

        Assert.Empty(plant.Batches);
        Assert.Equal(["a"], plant.Command().Jobs);
    }

    [Fact]
    public void A_fault_changes_nothing_and_stands_until_the_settings_are_right()
    {
        Reload(new(null, "Ovens: is empty"));
        Assert.Equal(Verdict.Rejected("Boards: is no list"), Reload(new(null, "Boards: is no list")));
        Assert.EndsWith("Boards: is no list", plant.Alarm(AlarmCodes.SettingsRefused).Message);
        plant.Run(Lot("a"));

        var verdict = Reload(new(plant.Options) { NeedRestart = ["Mqtt:Port"] });
        Assert.Equal(Result.Accepted, verdict.Result);
        Assert.EndsWith("Mqtt:Port.", verdict.Reason);
        Assert.Empty(plant.Alarms);
    }

    private Verdict Reload(SettingsRead read) =>
        plant.Apply(new RequestMade(RequestAction.Reload, SettingsRead.Subject) { Settings = read });
}

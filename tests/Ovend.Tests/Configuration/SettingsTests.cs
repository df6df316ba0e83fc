using Microsoft.Extensions.Configuration;
using Ovend.Configuration;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Tests.Configuration;

public sealed class SettingsTests
{
    private static readonly string Home = Path.GetFullPath("plant");

    [Fact]
    public void The_shipped_settings_are_the_defaults()
    {
        var (shipped, defaults) = (Parse(File.ReadAllText(Shipped("appsettings.json"))), Parse("{}"));

        var plant = defaults.Plant;
        Assert.Equal(plant, shipped.Plant with { Ovens = plant.Ovens, Floor = plant.Floor, Bands = plant.Bands });
        Assert.Equal(defaults.Plant.Ovens, shipped.Plant.Ovens);
        Assert.Equal((defaults.Mqtt, defaults.Web, defaults.DatabasePath), (shipped.Mqtt, shipped.Web, shipped.DatabasePath));
        Assert.Equal(Path.Combine(Home, "data", "ovend.db"), defaults.DatabasePath);
    }

    [Fact]
    public void A_relative_path_starts_at_the_file_that_is_named()
    {
        var settings = SettingsFile.Load(Shipped("config/three-ovens.json"));

        Assert.Equal(Path.GetFullPath(Shipped("data/three-ovens.db")), settings.DatabasePath);
        Assert.Equal(3 * Durations.HourMs, settings.Plant.Floor.Setups["85C-humid"]);
    }

    [Fact]
    public void Variables_override_the_file_and_delays_follow_from_those_given()
    {
        var variables = new ConfigurationBuilder()
            .AddInMemoryCollection([new("OVENS:0:CAPACITY", "9"), new("Dispatch:ResendEvery", "2s"), new("Web:Url", "")]);
        const string file = """
            { // Comments are allowed.
              "dispatch": { "ResendEvery": "1m", "Settle": 0, "OnShortRun": "Complete" },
              "Ovens": [{ "Id": "007", "Capacity": 2, "Families": ["a", "b"], "CompleteOnIdle": true }] }
            """;

        var settings = SettingsFile.Parse(file, "file", Home, variables.Build());

        var (plant, oven) = (settings.Plant, Assert.Single(settings.Plant.Ovens));
        Assert.Equal(("007", 9, true), (oven.Spec.Id, oven.Spec.Capacity, oven.CompleteOnIdle));
        Assert.Equal(["a", "b"], oven.Spec.Families);
        Assert.Equal((0, 2000, 60_000), (plant.SettleMs, plant.ResendEveryMs, plant.SilentAfterMs));
        Assert.Equal(ShortRunPolicy.Complete, plant.OnShortRun);
        Assert.Null(settings.Web.Url);
    }

    [Fact]
    public void A_number_with_three_decimals_is_not_in_the_thousands() => Assert.Equal(
        4_050_000, Parse("""{"Ovens": [{"Id": "a", "Capacity": 1, "HandlingHours": 1.125}]}""").Plant.Ovens[0].Spec.Handling);

    [Theory]
    [InlineData("""{"Mqtt": {"Prot": 1883}}""", "Mqtt:Prot is not a setting")]
    [InlineData("""{"Mqqt": {"Port": 1883}}""", "Mqqt is not a setting")]
    [InlineData("""{"Mqtt": 5}""", "Mqtt: must be an object")]
    [InlineData("""{"Mqtt": {"Port": 70000}}""", "Mqtt:Port: '70000' is not a whole number from 1 to 65535")]
    [InlineData("""{"Mqtt": {"Port": [1]}}""", "Mqtt:Port: must be one value")]
    [InlineData("""{"Mqtt": {"Protocol": "4"}}""", "Mqtt:Protocol: '4' is unknown")]
    [InlineData("""{"Mqtt": {"Host": "mqtt://broker"}}""", "Mqtt:Host")]
    [InlineData("""{"Mqtt": {"TopicPrefix": "plant/#"}}""", "Mqtt:TopicPrefix")]
    [InlineData("""{"Mqtt": {"Port": 1, "port": 2}}""", "Mqtt:port")]
    [InlineData("""{"Planning": {"Objective": "speed"}}""", "Planning:Objective: 'speed' is unknown; use one of max-lateness")]
    [InlineData("""{"Planning": {"TimeLimit": "0s"}}""", "Planning:TimeLimit: must be more than zero")]
    [InlineData("""{"Dispatch": {"Settle": 2}, "Input": {"DurationUnit": "h"}}""", "Dispatch:Settle: '2' has no unit")]
    [InlineData("""{"Input": {"TimeZone": "Mars/Olympus"}}""", "Input:TimeZone")]
    [InlineData("""{"Input": {"Columns": {"lto": "Traveller"}}}""", "Input:Columns: 'lto' is not a field of a job")]
    [InlineData("""{"Input": {"Columns": "Traveller"}}""", "Input:Columns: must be an object")]
    [InlineData("""{"Input": {"DecimalMark": ";"}}""", "Input:DecimalMark: ';' is not a decimal mark")]
    [InlineData("""{"Web": {"Url": "8080"}}""", "Web:Url")]
    [InlineData("""{"Ovens": []}""", "Ovens: is empty")]
    [InlineData("""{"Ovens": {"Id": "a"}}""", "Ovens: must be a list")]
    [InlineData("""{"Ovens": [{"Id": "a"}]}""", "Ovens:0: capacity is missing")]
    [InlineData("""{"Ovens": [{"Id": "a", "Capacity": 0}]}""", "Ovens:0: Capacity: '0'")]
    [InlineData("""{"Ovens": [{"Id": "a", "Capacity": 1, "Colour": 1}]}""", "Ovens:0: Colour is not a setting")]
    [InlineData("""{"Ovens": [{"Id": "a/b", "Capacity": 1}]}""", "must hold no /")]
    [InlineData("""{"Ovens": [{"Id": "a", "Capacity": 1}, {"Id": "a", "Capacity": 2}]}""", "Ovens: the Id 'a' comes twice")]
    [InlineData("[]", "one JSON object")]
    [InlineData("{\n  \"Mqtt\" {}", "line 2")]
    public void A_wrong_setting_is_refused_by_name(string json, string complaint)
    {
        var fault = Assert.Throws<InputException>(() => Parse(json));

        Assert.StartsWith("file: ", fault.Message);
        Assert.Contains(complaint, fault.Message);
    }

    private static Settings Parse(string json) => SettingsFile.Parse(json, "file", Home);

    private static string Shipped(string path) => Path.Combine(AppContext.BaseDirectory, "shipped", path);
}

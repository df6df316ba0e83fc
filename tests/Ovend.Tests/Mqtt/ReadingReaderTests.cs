using System.Text;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

public sealed class ReadingReaderTests
{
    private readonly MessageReader reader = new(new("ovend"), SettingsFile.Parse("{}", "test", AppContext.BaseDirectory));

    [Theory]
    [InlineData("125.5")]
    [InlineData("\uFEFF \"125,5\"\0\0")]
    [InlineData("1.255e2")]
    [InlineData("257.9 °F")]
    [InlineData("""{"Temp": "125.5 C", "at": null}""")]
    [InlineData("""{"temperature": 125,5, "at": 0}""")]
    [InlineData("""{"temperature": 125.49999237060547}""")]
    [InlineData("""{"temperature": 257.9, "unit": "degF"}""")]
    [InlineData("""[{"temperature_f": 257.9}]""")]
    public void A_temperature_is_read_however_it_is_spelt(string payload) => Assert.Equal(new ReadingHeard("a", 125.5m), Read(payload));

    [Theory]
    [InlineData("NaN")]
    [InlineData("-32768")]
    [InlineData("3276.7")]
    [InlineData("1e400")]
    [InlineData("""{"temperature": null}""")]
    [InlineData("""{"temperature": }""")]
    [InlineData("""{"temperature": -nan(ind)}""")]
    [InlineData("""{"temperature": 125, "temp": 20}""")]
    public void A_dead_sensor_gives_no_temperature(string payload) => Assert.Equal(new ReadingHeard("a", null), Read(payload));

    [Theory]
    [InlineData("""{"value": 125}""", "temperature is missing")]
    [InlineData("[125]", "temperature is missing")]
    [InlineData("{", "reading: ")]
    [InlineData("""{"temperature": 125, "at": "2027-03-01 08:00"}""", "Input:TimeZone")]
    public void What_cannot_be_read_is_named(string payload, string fault) => Assert.Contains(fault, Read(payload).Fault);

    [Fact]
    public void A_status_may_carry_a_reading_and_a_count()
    {
        var status = Assert.IsType<StatusHeard>(Read("status", """{"state": "done", "temperature": 126, "burnHours": 48}"""));

        Assert.Equal((126, 172_800_000), (status.Temperature, status.BurnMs));
    }

    private ReadingHeard Read(string payload) => Assert.IsType<ReadingHeard>(Read("reading", payload));

    private PlantEvent Read(string topic, string payload) =>
        Assert.Single(reader.Read($"ovend/ovens/a/{topic}", new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)!.Events);
}

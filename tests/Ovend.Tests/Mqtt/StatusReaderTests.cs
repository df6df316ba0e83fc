using System.Text;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

/// <summary>No optional field costs the state beside it.</summary>
public sealed class StatusReaderTests
{
    private readonly MessageReader reader =
        new(new("ovend"), SettingsFile.Parse("""{"Input": {"TimeZone": "Europe/Berlin"}}""", "test", AppContext.BaseDirectory));

    [Theory]
    [InlineData(""" "timestamp": "2026-10-25 02:30:00" """)]
    [InlineData(""" "at": "2026-03-29 02:30:00", "endsAt": "0000-00-00 00:00:00" """)]
    [InlineData(""" "at": "03/04/2027 08:00", "endsAt": 0 """)]
    [InlineData(""" "at": -1, "endsAt": {"year": 0} """)]
    [InlineData(""" "at": 1e400, "endsAt": 638000000000000000 """)]
    [InlineData(""" "at": 1800000000, "timestamp": 1900000000 """)]
    [InlineData(""" "at": NaN, "temperature": -nan(ind), "limits": [inf, -Infinity, 1.#QNAN] """)]
    [InlineData(""" "temperature": , "door": False, "at": DT#0000-00-00-00:00:00, "count": 007 """)]
    [InlineData(""" "batchId": 0, "jobs": ["", null, 0, " ", "\u0000"] """)]
    [InlineData(""" "batchId": nan, "jobs": ["-", "-"], "pressure": 125,5 """)]
    [InlineData(""" "batchId": -1, "jobs": false """)]
    [InlineData(""" "batchId": false, "jobs": {"a": 1} """)]
    [InlineData(""" "batchId": "\ud800", "\ud800": 1 """)]
    [InlineData(""" "status": "OK", "note": "a: nan, b" """)]
    public void An_odd_field_is_taken_as_not_given(string fields) =>
        Assert.Equal(new StatusHeard("a", ControllerState.Running), Read($$"""{"state": "running", {{fields}}}"""));

    [Theory]
    [InlineData("1800000000.123")]
    [InlineData("1800000000123")]
    [InlineData("1800000000123456")]
    [InlineData("\"1800000000123456789\"")]
    public void An_epoch_is_read_however_fine_it_is(string at) =>
        Assert.Equal(1_800_000_000_123, Assert.IsType<StatusHeard>(Read($$"""{"state": "idle", "at": {{at}}}""")).At);

    [Fact]
    public void Ids_may_be_joined_in_one_text() =>
        Assert.Equal(["A, B", "A", "B"], Assert.IsType<StatusHeard>(Read("""{"state": "running", "jobs": "A, B"}""")).Jobs);

    [Fact]
    public void The_fields_beside_an_odd_one_still_count()
    {
        var status = Assert.IsType<StatusHeard>(
            Read("""{"t": nan, "state": "aborted", "batchId": "B1", "jobs": ["A", "", null, "B"], "credit": 90, "at": 1800000000}"""));

        Assert.Equal(("B1", 1_800_000_000_000, null), (status.BatchId, status.At, status.CreditMs));
        Assert.Equal(["A", "B"], status.Jobs);
    }

    [Theory]
    [InlineData("""{"state": "down", "temper""")]
    [InlineData("""{"state": "running", "status": "down"}""")]
    [InlineData("""{"temperature": 125}""")]
    [InlineData("[1]")]
    [InlineData("FAULT")]
    public void A_status_with_no_clear_state_is_refused_and_puts_its_oven_in_doubt(string payload) =>
        Assert.Equal("a", Assert.IsType<Unreadable>(Read(payload)).Oven);

    [Fact]
    public void No_damage_to_a_status_makes_the_reader_throw()
    {
        const string Whole = """{"state": "aborted", "batchId": "B1", "jobs": ["A", ""], "at": 1800000000, "creditSeconds": 9, "t": nan}""";
        string[] pieces = ["\"", "\\", ",", ":", "[", "]", "{", "}", "e99", "99999999999", "-", "\\ud800", "😀", "/*", "\n"];
        var random = new Random(1);
        var kinds = Enumerable.Range(0, 3000).Select(_ => Enumerable.Range(0, 2).Aggregate(Whole, (text, _) =>
            text.Remove(random.Next(text.Length), 1).Insert(random.Next(text.Length), pieces[random.Next(pieces.Length)])))
            .Select(text => Read(text).GetType());

        Assert.Equal([typeof(StatusHeard), typeof(Unreadable)], kinds.Distinct().OrderBy(kind => kind.Name));
    }

    private PlantEvent Read(string payload) =>
        Assert.Single(reader.Read("ovend/ovens/a/status", new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)!.Events);
}

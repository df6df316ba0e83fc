using System.Text.Json.Nodes;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Sparkplug;
using static Ovend.Tests.Sparkplug.EdgeNode;

namespace Ovend.Tests.Sparkplug;

public sealed class DeviceSessionTests
{
    private const string Load = """{"action": "load", "batchId": "B2", "durationSeconds": 172800, "temperature": 125}""";
    private const string Cancel = """{"action": "cancel", "batchId": "B2"}""";

    [Theory]
    [InlineData(0xFFD8UL)]
    [InlineData(0xFFFF_FFD8UL)]
    [InlineData(0xFFFF_FFFF_FFFF_FFD8UL)]
    public void A_signed_integer_has_the_type_of_its_birth_however_far_its_sign_is_extended(ulong bits)
    {
        var node = new EdgeNode().Born();
        node.Send("DDATA", Set(Heat, bits));
        Assert.Equal(-40, Assert.Single(node.Take().OfType<ReadingHeard>()).Temperature);
    }

    [Theory]
    [InlineData(0UL, false)]
    [InlineData(500UL, false)]
    [InlineData(192UL, true)]
    public void A_stale_state_is_offline_and_a_stale_temperature_is_a_dead_sensor(ulong quality, bool isNull)
    {
        var node = new EdgeNode(readingGapMs: 3000).Born(state: 2);
        Metric Stale(Metric metric) =>
            metric with { IsNull = isNull, Properties = new() { Keys = ["Quality"], Values = [new() { IntValue = quality }] } };
        node.Send("DDATA", Stale(Set(Heat, 125)));
        Assert.Null(Assert.Single(node.Take().OfType<ReadingHeard>()).Temperature);

        node.Send("DDATA", Stale(Set(State, 3)));
        Assert.Equal("offline", node.TakeStates());
        node.Pass(10);
        node.Host.Poll("oven-1");
        Assert.Empty(node.Take());
    }

    [Fact]
    public void A_historical_temperature_is_dated_by_the_daemons_clock_and_a_historical_state_is_nothing()
    {
        var node = new EdgeNode(readingGapMs: 3000) { ClockAheadMs = 3_600_000 }.Born(state: 2);
        Metric Old(Metric metric) => metric with { IsHistorical = true, Timestamp = node.Now - 60_000 };
        node.Send("DDATA", Old(Set(Heat, 90)), Old(Set(State, 3)), Old(Set(Heat, 91)) with { Timestamp = null });
        var reading = Assert.IsType<ReadingHeard>(Assert.Single(node.Take()));
        Assert.Equal((90, node.Clock.GetUtcNow().ToUnixTimeMilliseconds() - 60_000), (reading.Temperature, reading.At));

        node.Host.Poll("oven-1");
        Assert.Equal("running", node.TakeStates());
        node.Pass(1);
        node.Send("NDATA");
        Assert.Equal(125, Assert.Single(node.Take().OfType<ReadingHeard>()).Temperature);
    }

    [Fact]
    public void A_birth_with_only_a_historical_state_is_offline()
    {
        var node = new EdgeNode().Born();
        node.NodeBirth();
        node.Send("DBIRTH", [.. Declared().Select(metric => metric with { IsHistorical = true })]);
        Assert.Equal("offline", node.TakeStates());
    }

    [Fact]
    public void Several_states_in_one_message_each_get_the_fields_of_their_time()
    {
        var node = new EdgeNode().Born(state: 2);
        static Metric At(ulong date, Metric metric) => metric with { Timestamp = date };
        node.Send("DDATA", At(1, Set(State, 3)), At(2, Set(State, 0)), At(1, Set(Burnt, 60)));
        Assert.Equal([("B1", 60_000), (null, null)], node.Take().OfType<StatusHeard>().Select(status => (status.BatchId, status.BurnMs)));
    }

    [Fact]
    public void A_count_that_has_not_changed_is_given_only_once_a_new_one_would_have_come()
    {
        var node = new EdgeNode().Born(state: 2);
        node.Send("DDATA", Set(Burnt, 60), Set(State, 3));
        node.Send("DDATA", Set(State, 0));
        node.Send("DDATA", Set(State, 2));
        node.Take();
        node.Send("DDATA", Set(State, 3));
        node.Host.Poll("oven-1");
        node.Pass(5);
        node.Host.Poll("oven-1");
        Assert.Equal(
            [(true, null), (true, null), (false, 60_000)],
            node.Take().OfType<StatusHeard>().Select(done => (done.AwaitsCount, done.BurnMs)));
    }

    [Fact]
    public void A_steady_temperature_is_repeated_only_when_the_node_shows_that_the_device_lives()
    {
        var node = new EdgeNode(readingGapMs: 30_000).Born(state: 2);
        node.Pass(60);
        Assert.Empty(node.Take().OfType<ReadingHeard>());

        node.Send("NDATA");
        node.Send("NDATA");
        Assert.Equal(125, Assert.Single(node.Take().OfType<ReadingHeard>()).Temperature);

        node.Pass(60);
        node.Send("DDEATH");
        Assert.Empty(node.Take().OfType<ReadingHeard>());
    }

    [Fact]
    public void A_command_goes_by_alias_in_the_declared_types_with_its_action_last_and_spares_the_sensor()
    {
        var node = new EdgeNode().Born();
        node.Host.Command("oven-1", Load);
        node.Host.Command("oven-1", Cancel);
        var (batch, action) = (new Metric { Alias = Batch, Type = DataType.String, StringValue = "B2" }, Declared()[4]);
        Assert.Equal([Set(5, 172_800) with { Type = DataType.Int32 }, batch, action with { StringValue = "load" }], node.Commands[0]);
        Assert.Equal([batch, action with { StringValue = "cancel" }], node.Commands[1]);
    }

    [Fact]
    public void A_command_that_does_not_fit_is_not_sent_at_all()
    {
        var node = new EdgeNode();
        node.NodeBirth();
        node.Send("DBIRTH", Declared(seconds: DataType.UInt16));
        node.Host.Command("oven-1", Load);
        Assert.Empty(node.Commands);
        Assert.Contains("'Seconds' is of type UInt16", Assert.Single(node.Take().OfType<Unreadable>()).Reason);
    }

    [Fact]
    public void A_cancel_waits_for_a_birth_and_a_load_does_not()
    {
        var node = new EdgeNode();
        node.Host.Command("oven-1", Load);
        node.Host.Command("oven-1", Cancel);
        node.Born().Born();
        Assert.Equal("cancel", Assert.Single(node.Commands)[^1].StringValue);
    }

    [Theory]
    [InlineData("'state': 'State', 'batchId': 'Batch'", 0)]
    [InlineData("'state': 'State', 'batchId': 'Batch', 'durationSeconds': 'Seconds'", 1)]
    public void Nothing_is_written_with_no_field_of_a_command_and_no_cancel_with_no_action(string metrics, int commands)
    {
        var node = new EdgeNode(metrics).Born();
        node.Host.Command("oven-1", Load);
        node.Host.Command("oven-1", Cancel);
        Assert.Equal(commands, node.Commands.Count);
    }

    [Fact]
    public void With_no_device_the_node_is_the_oven()
    {
        var node = new EdgeNode(device: "");
        node.NodeBirth(7, Declared());
        node.Host.Command("oven-1", Load);
        node.Send("NDATA", Set(State, 2));
        Assert.Equal(("idle running", "spBv1.0/G/NCMD/N"), (node.TakeStates(), Assert.Single(node.Published).Topic));
    }

    [Fact]
    public void A_text_that_grows_past_the_size_limit_as_JSON_does_not_hide_the_state()
    {
        var node = new EdgeNode().Born();
        node.Send("DDATA", new Metric { Alias = Batch, StringValue = new('\u0001', 750_000) }, Set(State, 2));
        node.Send("DDEATH");
        Assert.Equal("running offline", node.TakeStates());
    }

    [Fact]
    public void A_change_to_a_device_needs_a_restart()
    {
        static Settings With(string word) =>
            Parse($"'Group': 'G', 'Node': 'N', 'Metrics': {{'state': {{'Name': 'S', 'Values': {{'0': '{word}'}}}}}}");
        Assert.Empty((With("idle") with { LoadAgain = () => With("idle") }).ReadAgain()!.NeedRestart);
        Assert.Equal(["Ovens:Sparkplug"], (With("idle") with { LoadAgain = () => With("done") }).ReadAgain()!.NeedRestart);
    }

    [Fact]
    public void A_metric_that_the_birth_lacks_is_named()
    {
        var node = new EdgeNode("'state': 'Stat'");
        node.NodeBirth();
        node.Send("DBIRTH", Declared());
        Assert.Contains("'Stat'", Assert.Single(node.Take().OfType<Unreadable>()).Reason);
    }

    [Theory]
    [InlineData("-40", "Int8", "-40")]
    [InlineData("-40", "Int64", "-40")]
    [InlineData("-40", "UInt32", null)]
    [InlineData("125.5", "Int32", null)]
    [InlineData("125.4", "Float", "125.4")]
    [InlineData("16777217", "Float", null)]
    [InlineData("1", "Boolean", "true")]
    [InlineData("\"B2\"", "Int32", null)]
    [InlineData("\"2031-03-01T08:00:00Z\"", "DateTime", "1930118400000")]
    [InlineData("""["A","B"]""", "StringArray", """["A","B"]""")]
    [InlineData("""["A","B"]""", "String", "\"A,B\"")]
    [InlineData("""["A,B"]""", "String", null)]
    public void A_value_is_written_whole_or_not_at_all(string json, string typeName, string? readBack)
    {
        var type = Enum.Parse<DataType>(typeName);
        var written = MetricValues.Write(JsonNode.Parse(json), new() { Type = type });
        Assert.Equal(readBack, written is null ? null : MetricValues.Read(written, type)!.ToJsonString());
    }

    [Theory]
    [InlineData("'Node': 'N', 'Metrics': {'state': 'S'}", "Ovens:0:Sparkplug:Group: is missing")]
    [InlineData("'Group': 'G/H', 'Node': 'N', 'Metrics': {'state': 'S'}", "no /, + or #")]
    [InlineData("'Group': 'G', 'Node': 'N', 'Metrics': {'colour': 'S'}", "Metrics:colour: is no field")]
    [InlineData("'Group': 'G', 'Node': 'N', 'Metrics': {'state': {'Values': {'0': 'idle'}}}", "Metrics:state: names no metric")]
    [InlineData("'Group': 'G', 'Node': 'N', 'Metrics': {'temperature': 'T', 'command.temperature': 'T'}", "both read and written")]
    public void A_wrong_setting_is_refused_by_name(string sparkplug, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Parse(sparkplug)).Message);
}

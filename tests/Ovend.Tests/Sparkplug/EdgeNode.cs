using Microsoft.Extensions.Time.Testing;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Model.Text;
using Ovend.Sparkplug;

namespace Ovend.Tests.Sparkplug;

/// <summary>Plays an edge node with one oven to a host application, and keeps what the host makes of it.</summary>
internal sealed class EdgeNode : IHostOutput
{
    public const ulong State = 0;
    public const ulong Batch = 1;
    public const ulong Burnt = 2;
    public const ulong Heat = 3;

    private const string Usual = """
        'state': {'Name': 'State', 'Values': {'0': 'idle', '2': 'running', '3': 'done'}}, 'batchId': 'Batch', 'burnSeconds': 'Burnt',
        'temperature': 'Heat', 'action': 'Action', 'durationSeconds': 'Seconds'
        """;

    private readonly List<PlantEvent> events = [];

    public EdgeNode(string metrics = Usual, string device = "'Device': 'D',", long? readingGapMs = null)
    {
        var settings = Parse($"'Group': 'G', 'Node': 'N', {device} 'Metrics': {{{metrics}}}");
        Host = new(settings.Devices, settings.Times, _ => readingGapMs, this, Clock);
    }

    public FakeTimeProvider Clock { get; } = new(new(2031, 3, 1, 8, 0, 0, TimeSpan.Zero));

    public HostApplication Host { get; }

    public List<(string Topic, Payload Payload)> Published { get; } = [];

    public int Rebirths => Published.Count(sent => sent.Payload.Metrics is [{ Name: "Node Control/Rebirth", BooleanValue: true }]);

    public List<List<Metric>> Commands =>
        [.. Published.Where(sent => sent.Topic == "spBv1.0/G/DCMD/N/D").Select(one => one.Payload.Metrics)];

    public byte Seq { get; set; }

    public long ClockAheadMs { get; init; }

    public ulong Now => (ulong)(Clock.GetUtcNow().ToUnixTimeMilliseconds() + ClockAheadMs);

    public static Settings Parse(string sparkplug) => SettingsFile.Parse(
        $"{{'Ovens': [{{'Id': 'oven-1', 'Capacity': 1, 'Sparkplug': {{{sparkplug}}}}}]}}".Replace('\'', '"'),
        "settings",
        AppContext.BaseDirectory);

    public static Metric Set(ulong alias, ulong value) => new() { Alias = alias, IntValue = value };

    public static Metric BdSeq(ulong value) => new() { Name = "bdSeq", LongValue = value };

    public static Metric[] Declared(ulong state = 0, DataType seconds = DataType.Int32) =>
    [
        Set(State, state) with { Name = "State", Type = DataType.Int16 },
        new() { Alias = Batch, Name = "Batch", Type = DataType.String, StringValue = "B1" },
        Set(Burnt, 0) with { Name = "Burnt", Type = DataType.UInt32 },
        Set(Heat, 125) with { Name = "Heat", Type = DataType.Int16 },
        new() { Name = "Action", Type = DataType.String, StringValue = "" },
        Set(5, 0) with { Name = "Seconds", Type = seconds },
    ];

    /// <summary>Both births, with what they meant already taken.</summary>
    public EdgeNode Born(ulong state = 0)
    {
        NodeBirth();
        Send("DBIRTH", Declared(state));
        Take();
        return this;
    }

    public void NodeBirth(ulong bdSeq = 7, params Metric[] metrics)
    {
        Seq = 0;
        Send("NBIRTH", [BdSeq(bdSeq), .. metrics]);
    }

    public void Send(string type, params Metric[] metrics) => Host.Receive(
        $"spBv1.0/G/{type}/N{(type[0] == 'D' ? "/D" : "")}",
        new(new Payload { Timestamp = Now, Seq = type == "NDEATH" ? null : Seq++, Metrics = [.. metrics] }.Encode()));

    public void Pass(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            Clock.Advance(TimeSpan.FromSeconds(1));
            Host.Review();
        }
    }

    /// <summary>The events since the last call.</summary>
    public List<PlantEvent> Take()
    {
        List<PlantEvent> taken = [.. events];
        events.Clear();
        return taken;
    }

    public string TakeStates() => string.Join(' ', Take().OfType<StatusHeard>().Select(status => status.State.Name()));

    void IHostOutput.Report(IReadOnlyList<PlantEvent> reported, string topic, string text) => events.AddRange(reported);

    void IHostOutput.Publish(string topic, Payload payload) => Published.Add((topic, Payload.Decode(new(payload.Encode()))));
}

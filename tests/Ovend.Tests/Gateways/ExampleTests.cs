using Ovend.Tests.Cli;

namespace Ovend.Tests.Gateways;

/// <summary>The files of config/gateways, through <c>ovend translate</c>, on messages as those gateways shape them.</summary>
public sealed class ExampleTests
{
    private const string Dated = "dated 2027-01-15T08:00:00Z";

    [Fact]
    public async Task Kepware() => Assert.Equal(
        [
            $"oven-1 reads 126.5 °C, {Dated}", $"oven-1 is running, batch B7, {Dated}",
            $"oven-1 has a dead sensor, {Dated}", "oven-1 is offline",
            "oven-1 is done, batch B7, burnt for 2d, dated 2027-01-15T08:00:02Z", "oven-1 is idle, dated 2027-01-15T08:00:03Z",
        ],
        await Meanings(
            "kepware",
            Scan(Value("State", "2"), Value("Batch", "\"B7\""), Value("PV", "126.5")),
            Scan(Value("State", "0", isGood: false), Value("PV", "0", isGood: false)),
            Scan(Value("State", "3", second: 2), Value("State", "0", second: 3), Value("Elapsed", "172800"))));

    [Fact]
    public async Task Ignition() => Assert.Equal(
        [$"oven-1 is running, {Dated}", "oven-1 is running, lots L1 L2", $"oven-1 reads 127 °C, {Dated}", "oven-1 is offline"],
        await Meanings(
            "ignition",
            Leaf("State", "\"Soak\""),
            Leaf("Lots", "[\"L1\", \"L2\"]"),
            Leaf("Temperature", "127.0"),
            Leaf("State", "\"Ready\"", 0)));

    [Fact]
    public async Task Telegraf() => Assert.Equal(
        [$"oven-1 reads 125 °C, {Dated}", $"oven-1 is running, lots L1, {Dated}"],
        await Meanings(
            "telegraf",
            """telegraf/oven1 {"name": "plc", "fields": {"heating": true, "lots": "L1", "pv": 257}, "timestamp": 1800000000}"""));

    private static string Scan(params string[] values) =>
        $$"""iotgateway {"timestamp": 1800000009000, "values": [{{string.Join(',', values)}}]}""";

    private static string Value(string tag, string value, bool isGood = true, int second = 0) =>
        $$"""{"id": "BurnIn.Oven1.{{tag}}", "v": {{value}}, "q": {{(isGood ? "true" : "false")}}, "t": 180000000{{second}}000}""";

    private static string Leaf(string tag, string value, int quality = 192) =>
        $$"""Plant/BurnIn/Oven1/{{tag}} {"name": "{{tag}}", "value": {{value}}, "timestamp": 1800000000000, "qualityCode": {{quality}}}""";

    private static async Task<IEnumerable<string>> Meanings(string gateway, params string[] messages)
    {
        string[] command = ["translate", "-", "--config", $"shipped/config/{gateway}.json"];
        var lines = (await Executable.Run(AppContext.BaseDirectory, string.Join('\n', messages), command)).Output.Split('\n');
        return lines.Where(line => line.StartsWith(' ') && !line.Contains(": found")).Select(line => line.Trim());
    }
}

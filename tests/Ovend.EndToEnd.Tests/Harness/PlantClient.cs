using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>The plant's side of MQTT: it sends jobs and statuses, and keeps all that it hears. Topics are given below the prefix.</summary>
internal sealed class PlantClient(string prefix, Func<string> context) : IDisposable
{
    private readonly ConcurrentQueue<(string Topic, string Payload, bool IsRetained)> messages = [];
    private IMqttClient? client;

    public static object Job(string id, double hours = 24, double dueInHours = 100) =>
        new { id, duration = $"{hours}h", due = DateTimeOffset.UtcNow.AddHours(dueInHours) };

    public async Task Connect(int port, Action<MqttClientOptionsBuilder>? adjust = null)
    {
        Dispose();
        client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            messages.Enqueue((message.Topic[(prefix.Length + 1)..], message.ConvertPayloadToString() ?? "", message.Retain));
            return Task.CompletedTask;
        };
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithProtocolVersion(MqttProtocolVersion.V311);
        adjust?.Invoke(options);
        Assert.Equal(MqttClientConnectResultCode.Success, (await client.ConnectAsync(options.Build())).ResultCode);
        await client.SubscribeAsync($"{prefix}/#", MqttQualityOfServiceLevel.AtLeastOnce);
    }

    /// <summary>Ends with the PUBACK. Bytes and text go as they are, anything else as JSON.</summary>
    public async Task Send(string topic, object payload, bool retain = false)
    {
        var bytes = payload as byte[] ?? Encoding.UTF8.GetBytes(payload as string ?? JsonSerializer.Serialize(payload));
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        await client!.PublishBinaryAsync($"{prefix}/{topic}", bytes, MqttQualityOfServiceLevel.AtLeastOnce, retain, deadline.Token);
    }

    /// <summary>Sends, and gives the next receipts.</summary>
    public async Task<List<JsonNode>> Ask(string topic, object payload, int receipts = 1, bool retain = false)
    {
        var before = Texts("receipts").Count;
        await Send(topic, payload, retain);
        await Until(() => Texts("receipts").Count >= before + receipts, $"receipt on {topic}");
        return Received("receipts").GetRange(before, receipts);
    }

    public async Task Add(params object[] jobs) => Assert.All(
        await Ask("jobs", jobs, jobs.Length),
        receipt => Assert.True((string?)receipt["result"] == "accepted", receipt.ToJsonString()));

    public Task Status(string state, JsonNode? batch = null, string oven = "oven-1") =>
        Send($"ovens/{oven}/status", new { state, batchId = (string?)batch?["batchId"] });

    /// <summary>The first load command of each batch.</summary>
    public List<JsonNode> Batches(string oven = "oven-1") =>
        [.. Received($"ovens/{oven}/command").Where(sent => (string?)sent["action"] == "load").DistinctBy(load => $"{load["batchId"]}")];

    /// <summary>Says idle, and gives the new batch that is commanded.</summary>
    public async Task<JsonNode> NextBatch(string oven = "oven-1")
    {
        var known = Batches(oven).Count;
        await Status("idle", oven: oven);
        await Until(() => Batches(oven).Count > known, $"command to {oven}");
        return Batches(oven)[known];
    }

    public async Task<JsonNode> RunBatch(string oven = "oven-1")
    {
        var batch = await NextBatch(oven);
        await Status("running", batch, oven);
        await Status("done", batch, oven);
        return batch;
    }

    public List<string> Texts(string topic) => [.. messages.Where(message => message.Topic == topic).Select(message => message.Payload)];

    public List<JsonNode> Received(string topic) => [.. Texts(topic).Where(text => text != "").Select(text => JsonNode.Parse(text)!)];

    /// <summary>Every topic heard, in order, and whether it came as a retained message.</summary>
    public List<(string Topic, bool IsRetained)> Topics() => [.. messages.Select(message => (message.Topic, message.IsRetained))];

    public List<string> AlarmCodes() => [.. Received("alarms").LastOrDefault()?.AsArray().Select(alarm => (string)alarm!["code"]!) ?? []];

    public Task UntilAvailability(string word) => Until(() => Texts("availability").LastOrDefault() == word, $"'{word}'");

    public Task UntilAlarm(string code) => Until(() => AlarmCodes().Contains(code), $"alarm {code}");

    public Task Until(Func<bool> holds, string what) => Wait.Until(holds, what, context);

    /// <summary>Drops the connection, and what it said about the daemon's availability.</summary>
    public void Dispose()
    {
        client?.Dispose();
        client = null;
        messages.Enqueue(("availability", "", false));
    }
}

internal static class PayloadExtensions
{
    public static List<string> Jobs(this JsonNode message) =>
        [.. message["jobs"]!.AsArray().Select(id => (string)id!).Order(StringComparer.Ordinal)];
}

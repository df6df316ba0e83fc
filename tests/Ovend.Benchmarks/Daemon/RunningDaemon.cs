using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace Ovend.Benchmarks.Daemon;

/// <summary>The real daemon on its embedded broker, with 1,000 jobs waiting. All its ovens are burning but the first.</summary>
internal sealed class RunningDaemon : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ovend-benchmark-");
    private readonly Channel<string> batches = Channel.CreateUnbounded<string>();
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly int port = FreePort();
    private readonly int ovens;
    private readonly Process daemon;
    private int readingsSent;

    private RunningDaemon(int ovens)
    {
        var list = Enumerable.Range(0, ovens).Select(id =>
            $$"""{"Id": "o{{id}}", "Capacity": 2 {{(id > 0 ? ", \"ReadingGap\": \"10s\"" : "")}} }""");
        File.WriteAllText(
            Path.Combine(folder.FullName, "appsettings.json"),
            $$"""
            {"Mqtt": {"Port": {{port}}}, "Web": {"Url": ""}, "Log": {"Level": "error"}, "Ovens": [{{string.Join(", ", list)}}],
             "Dispatch": {"Settle": 0, "SilentAfter": 0, "OnShortRun": "complete"},
             "Families": [{"Id": "hot", "MinTemperature": 125, "MaxTemperature": 133}]}
            """);
        this.ovens = ovens;
        var program = Path.Combine(AppContext.BaseDirectory, "ovend");
        daemon = Process.Start(new ProcessStartInfo(program, "run") { WorkingDirectory = folder.FullName })!;
    }

    public int ProcessId => daemon.Id;

    public int ReadingsSent => readingsSent;

    public static async Task<RunningDaemon> StartAsync(int ovens)
    {
        var plant = new RunningDaemon(ovens);
        try
        {
            await plant.LoadOvensAsync();
            return plant;
        }
        catch
        {
            plant.Dispose();
            throw;
        }
    }

    /// <summary>One a second from each oven, evenly spread, until it is disposed of.</summary>
    public Timer SendReadings() => new(
        _ => _ = SendAsync($"ovens/o{Interlocked.Increment(ref readingsSent) % ovens}/reading", $"{127 + Random.Shared.Next(3)}"),
        null,
        0,
        1000 / ovens);

    /// <summary>The first oven takes batch after batch.</summary>
    public async Task<List<double>> TimeCommandsAsync(TimeSpan length)
    {
        var (times, clock) = (new List<double>(), Stopwatch.StartNew());
        while (clock.Elapsed < length)
        {
            var started = Stopwatch.GetTimestamp();
            var batch = await CommandAsync(0);
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            await SendAsync("ovens/o0/status", $$"""{"state": "done", "batchId": "{{batch}}"}""");

            // A plan is standing when an oven comes free.
            await Task.Delay(300);
        }

        return times;
    }

    public void Dispose()
    {
        client.Dispose();
        daemon.Kill();
        daemon.WaitForExit();
        daemon.Dispose();
        folder.Delete(recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task LoadOvensAsync()
    {
        client.ApplicationMessageReceivedAsync += received =>
            batches.Writer.WriteAsync((string)JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!["batchId"]!).AsTask();
        await Task.Delay(3000);
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        await client.SubscribeAsync("ovend/ovens/+/command", MqttQualityOfServiceLevel.AtLeastOnce);
        await SendJobsAsync(1000 + (2 * ovens));
        for (var oven = 1; oven < ovens; oven++)
        {
            await CommandAsync(oven);
        }
    }

    private Task SendJobsAsync(int count)
    {
        var jobs = Enumerable.Range(0, count).Select(id =>
            $$"""{"id": "L{{id}}", "family": "hot", "duration": "{{24 + (id % 7 * 24)}}h", "due": "{{DateTime.UtcNow.AddHours(id):O}}"}""");
        return SendAsync("jobs", $"[{string.Join(", ", jobs)}]");
    }

    private async Task<string> CommandAsync(int oven)
    {
        await SendAsync($"ovens/o{oven}/status", "idle");
        var batch = await batches.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(30));
        _ = SendAsync($"ovens/o{oven}/status", $$"""{"state": "running", "batchId": "{{batch}}"}""");
        return batch;
    }

    private async Task SendAsync(string topic, string payload) =>
        await client.PublishStringAsync($"ovend/{topic}", payload, MqttQualityOfServiceLevel.AtLeastOnce);
}

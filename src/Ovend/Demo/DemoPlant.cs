using System.Text.Json;
using System.Threading.Channels;
using MQTTnet;
using Ovend.Configuration;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Mqtt;
using Ovend.Mqtt.Messages;

namespace Ovend.Demo;

/// <summary>The simulated plant. It meets the daemon over MQTT alone, as a real one does.</summary>
internal sealed class DemoPlant(Settings settings, TimeProvider clock, Deliveries deliveries, DemoPrinter printer) : IDisposable
{
    /// <summary>The last lots come this long before the end, or two fifths of the run if that is less, so that most can finish.</summary>
    private const long RunOutMs = 60 * Durations.HourMs;

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Topics topics = new(settings.Mqtt.TopicPrefix);
    private readonly Channel<(string Topic, string Payload)> inbox = Channel.CreateBounded<(string, string)>(1000);
    private readonly Dictionary<string, DemoOven> ovens = [];

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Ends once the daemon has said that it is online.</summary>
    public async Task ConnectAsync(CancellationToken stop)
    {
        client.ApplicationMessageReceivedAsync += async received =>
            await inbox.Writer.WriteAsync((received.ApplicationMessage.Topic, received.ApplicationMessage.ConvertPayloadToString()), stop);
        await client.OpenAsync(BrokerClient.Options(settings.Mqtt, "demo-plant").Build(), stop);
        string[] heard = [topics.Command("+"), topics.Poll("+"), topics.Plan, topics.Alarms, topics.Availability];
        await client.ListenAsync(heard, optional: [], stop);
        while (await inbox.Reader.ReadAsync(stop) != (topics.Availability, Publication.Online))
        {
            // Nothing before it is meant for this plant.
        }
    }

    public async Task RunAsync(TimeSpan length, CancellationToken stop)
    {
        foreach (var oven in settings.Plant.Ovens.Select(oven => oven.Spec))
        {
            ovens[oven.Id] = new(
                oven, settings.Plant, printer, status => SendAsync(topics.Status(oven.Id), status, stop),
                reading => client.PublishStringAsync(topics.Reading(oven.Id), reading, cancellationToken: stop))
            {
                FaultyBatch = ovens.Count == 0 ? 2 : null,
            };
            await ovens[oven.Id].ReportAsync();
        }

        var (nextDelivery, lengthMs) = (Now, (long)length.TotalMilliseconds);
        var (end, lastDelivery) = (nextDelivery + lengthMs, nextDelivery + lengthMs - Math.Min(RunOutMs, lengthMs * 2 / 5));
        while (Now < end)
        {
            if (nextDelivery <= Now)
            {
                await DeliverAsync(stop);
                nextDelivery += (long)deliveries.NextPause().TotalMilliseconds;
                nextDelivery = nextDelivery <= lastDelivery ? nextDelivery : long.MaxValue;
            }

            foreach (var oven in ovens.Values)
            {
                await oven.TickAsync(Now);
            }

            var next = Math.Min(Now + DemoOven.ReadingEveryMs, Math.Min(nextDelivery, end));
            await ListenAsync(ovens.Values.Select(oven => oven.EndsAt ?? end).Append(next).Min(), stop);
        }
    }

    public void Dispose() => client.Dispose();

    private async Task ListenAsync(long until, CancellationToken stop)
    {
        using var timer = new CancellationTokenSource(TimeSpan.FromMilliseconds(Math.Max(0, until - Now)), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, stop);
        await ((Task)inbox.Reader.WaitToReadAsync(either.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
        while (inbox.Reader.TryRead(out var message))
        {
            switch (topics.Levels(message.Topic))
            {
                case ["ovens", var oven, "poll"]:
                    await ovens[oven].ReportAsync();
                    break;
                case ["ovens", var oven, "command"]:
                    await ovens[oven].ExecuteAsync(JsonElement.Parse(message.Payload), Now);
                    break;
                case ["alarms"]:
                    printer.Alarms(Now, JsonElement.Parse(message.Payload));
                    break;
                case ["plan"]:
                    printer.Plan(Now, JsonElement.Parse(message.Payload));
                    break;
            }
        }
    }

    private Task DeliverAsync(CancellationToken stop)
    {
        var now = Now;
        var jobs = deliveries.Next(now);
        printer.Delivery(now, jobs);
        return SendAsync(topics.Jobs, JsonOutput.Write(json => json.WriteObjects(null, jobs, job => WriteJob(json, job))), stop);
    }

    private static void WriteJob(Utf8JsonWriter json, Job job)
    {
        json.WriteString("id", job.Id);
        json.WriteString("duration", $"{job.Duration / Durations.HourMs}h");
        json.WriteString("due", Display.Utc(job.Due!.Value));
        json.WriteString("release", Display.Utc(job.Release));
        json.WriteNumber("size", job.Size);
        json.WriteString("family", job.Family);
        json.WriteString("board", job.Board);
    }

    private async Task SendAsync(string topic, string payload, CancellationToken stop) =>
        await client.SendAsync(Publication.Message(topic, payload), stop);
}

using System.Text.Json.Nodes;
using Ovend.Control.Messages;
using Ovend.Controllers;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Gateways;

namespace Ovend.Sparkplug;

/// <summary>
/// Turns one device's metrics into an oven's fields, and commands into metrics. A value holds until it changes or the device dies.
/// Nothing is queued for a clean session, so only historical values are dated, and all others count as of their arrival.
/// </summary>
/// <param name="readingGapMs">That of the oven, as it is set now.</param>
internal sealed class DeviceSession(OvenDevice device, Times times, Func<long?> readingGapMs, IHostOutput output, TimeProvider clock)
{
    /// <summary>For so long after a change of the state, the other values may still be those from before it.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(5);

    private readonly OvenFields fields = new(device.Oven, times, device.Read.Select(metric => metric.Field));
    private readonly int stateSource = SourceOf(device, "state");
    private readonly int temperatureSource = SourceOf(device, "temperature");
    private readonly Dictionary<int, FieldValue> present = [];
    private readonly HashSet<string> complaints = [];
    private Declarations? declared;
    private JsonObject? unsentCancel;
    private bool isDead;
    private long stateSince;
    private long temperatureSince;
    private long clockAheadMs;

    public Address Address => device.Address;

    public bool IsBorn => declared is not null;

    public void AwaitBirth() => declared = null;

    public void Begin(Payload birth)
    {
        (declared, isDead) = (new(birth), false);
        clockAheadMs = (long?)birth.Timestamp - clock.GetUtcNow().ToUnixTimeMilliseconds() ?? 0;
        foreach (var lacking in device.Read.Concat(device.Written).Where(metric => declared.Find(metric.Name) is null))
        {
            Complain($"the birth has no number, text or boolean named {InputException.Quote(lacking.Name)}; correct the name in Metrics");
        }

        // Whatever the birth gives no present value for is not known.
        var given = birth.Metrics.Where(metric => !metric.IsHistorical).Select(metric => metric.Name).ToHashSet();
        var unknown = device.Read.Where(metric => !given.Contains(metric.Name)).Select(metric => new Metric { Name = metric.Name });
        Take(birth.Metrics.Concat(unknown), Address.Topic(Address.Birth));
        if (unsentCancel is { } cancel)
        {
            Command(cancel, isCurrent: true);
        }
    }

    /// <summary>False if a new birth is needed to understand it all.</summary>
    public bool TryUpdate(Payload data)
    {
        if (declared is null)
        {
            return false;
        }

        // Each metric's changes are listed in order, but one metric's may all come before the next one's.
        Take(data.Metrics.OrderBy(metric => metric.Timestamp ?? data.Timestamp), Address.Topic(Address.Data));
        return data.Metrics.TrueForAll(metric => declared.NameOf(metric) is not null);
    }

    public void Die(string topic, string cause)
    {
        if (!isDead && stateSource >= 0)
        {
            var events = fields.Apply([new(stateSource, device.Read[stateSource].Field, null)], Delivery.Live);
            output.Report(events, topic, new JsonObject { ["state"] = "offline", ["reason"] = cause }.ToJsonString());
        }

        (declared, isDead) = (null, true);
        present.Clear();
    }

    /// <summary>Says again what the device said last. A stale state is no answer, so that the oven is called silent in time.</summary>
    public void AnswerPoll()
    {
        if (IsBorn && present.GetValueOrDefault(stateSource) is { Value: not null } state)
        {
            fields.ForgetState();
            var all = present.Values.Where(value => value.Source != temperatureSource);
            Report(clock.GetElapsedTime(stateSince) >= Settling ? [.. all] : [state], Address.Filter, "unchanged");
        }
    }

    /// <summary>A steady temperature is not sent again, and would otherwise make a gap in the readings.</summary>
    public void RepeatTemperature()
    {
        if (present.GetValueOrDefault(temperatureSource) is { Value: not null } temperature
            && clock.GetElapsedTime(temperatureSince).TotalMilliseconds >= readingGapMs() / 3)
        {
            temperatureSince = clock.GetTimestamp();
            Report([temperature], Address.Filter, "unchanged");
        }
    }

    /// <summary>A load that cannot go now is dropped, as the state machine repeats it. A cancel waits for the next birth.</summary>
    /// <param name="command">The JSON of the usual command.</param>
    /// <param name="isCurrent">Whether all that the node has said is known.</param>
    public void Command(JsonObject command, bool isCurrent)
    {
        // With no action, a cancel would look like a load.
        var isCancel = (string?)command[OvenDevice.Action] == "cancel";
        if (device.Written.Count == 0 || (isCancel && device.Written.All(metric => metric.Field != OvenDevice.Action)))
        {
            return;
        }

        unsentCancel = !isCancel ? unsentCancel : IsBorn ? null : command;
        if (declared is null || !(isCurrent || isCancel))
        {
            return;
        }

        try
        {
            var written = device.Written.Where(metric => !isCancel || command.ContainsKey(metric.Field));
            output.Publish(
                Address.Topic(Address.Command), new() { Metrics = [.. written.Select(one => declared.Write(one, command[one.Field]))] });
        }
        catch (InputException fault)
        {
            Complain($"a command was not sent: {fault.Message}");
        }
    }

    /// <summary>Each fault once, as every rebirth and every repeat of a command would show it again.</summary>
    public void Complain(string fault)
    {
        if (complaints.Count < 100 && complaints.Add(fault))
        {
            output.Report([new Unreadable(device.Oven, $"Sparkplug: {fault}")], Address.Filter, "");
        }
    }

    private static int SourceOf(OvenDevice device, string field) =>
        device.Read.ToList().FindIndex(metric => StatusReader.FieldOf(metric.Field) == field);

    private void Take(IEnumerable<Metric> metrics, string topic)
    {
        List<FieldValue> together = [], backlog = [];
        foreach (var metric in metrics)
        {
            var name = declared!.NameOf(metric);
            foreach (var (source, field) in device.Read.Index().Where(one => one.Item.Name == name))
            {
                var found = MetricValues.Read(metric, declared.Find(field.Name)?.Type ?? DataType.Unknown);
                var value = new FieldValue(source, field.Field, found is null ? null : Tag.Translate(field.Values, found));
                if (metric.IsHistorical)
                {
                    // Any other historical value would pass for the present one.
                    if (source == temperatureSource && metric.Timestamp is { } at)
                    {
                        backlog.Add(value with { At = (long)at - clockAheadMs });
                    }

                    continue;
                }

                // A second value of one field begins the next status.
                if (together.Exists(earlier => earlier.Source == source))
                {
                    Report(together, topic, "metrics");
                    together.Clear();
                }

                together.Add(present[source] = value);
                stateSince = source == stateSource ? clock.GetTimestamp() : stateSince;
                temperatureSince = source == temperatureSource ? clock.GetTimestamp() : temperatureSince;
            }
        }

        Report(backlog, topic, "historical", Delivery.Repeated);
        Report(together, topic, "metrics");
    }

    /// <param name="label">Tells the audit how the values came.</param>
    private void Report(List<FieldValue> values, string topic, string label, Delivery delivery = Delivery.Live)
    {
        if (fields.Apply(values, delivery) is [_, ..] events)
        {
            var metrics = values.Select(one =>
                new JsonObject { ["name"] = device.Read[one.Source].Name, [one.Field] = one.Value?.DeepClone() });
            output.Report(events, topic, new JsonObject { [label] = new JsonArray([.. metrics]) }.ToJsonString());
        }
    }
}

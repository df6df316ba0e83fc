using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Controllers;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Gateways;
using Ovend.Model;
using Ovend.Mqtt.Transport;

namespace Ovend.Mqtt.Messages;

/// <summary>Turns a message into plant events. Whatever cannot be read becomes an event too, so that it gets its receipt.</summary>
internal sealed class MessageReader(Topics topics, Settings settings)
{
    private const int MostIgnoredNames = 100;

    /// <summary>The plant as it now is, which a reload or a request may have changed.</summary>
    public Func<PlantOptions> Plant { get; init; } = () => settings.Plant;

    public TagReader Tags { get; } = new(settings.Tags, settings.Times);

    /// <summary>Null for an empty payload, a topic that is not inbound, or a gateway's message that says nothing of an oven.</summary>
    public Inbound? Read(string topic, ReadOnlySequence<byte> payload, Delivery delivery)
    {
        var levels = topics.Levels(topic);
        Func<string, IReadOnlyList<PlantEvent>>? read = levels switch
        {
            _ when Tags.Takes(topic) => text => Tags.Read(topic, text, delivery),
            ["jobs"] => ReadJobs,
            ["ovens", var oven, "status"] => text => [StatusReader.ReadOrRefuse(oven, text, settings.Times, delivery)],
            ["ovens", var oven, "reading"] => text => ReadingReader.Read(oven, text, settings.Times, delivery),
            ["request", var action] => text => [ReadRequest(action, text, delivery)],
            _ => null,
        };
        if (read is null)
        {
            return null;
        }

        if (Oversized.Of(payload) is { } large)
        {
            var sender = levels is ["ovens", var oven, "status"] ? oven : null;
            return new([new Unreadable(null, large.Reason) { Oven = sender }], topic, TextDecoder.Decode(large.Beginning));
        }

        var text = TextDecoder.Decode(payload.IsSingleSegment ? payload.FirstSpan : payload.ToArray());
        try
        {
            var events = string.IsNullOrWhiteSpace(text) ? null : read(text);
            return events is null || (events.Count == 0 && Tags.Takes(topic)) ? null : new(events, topic, text);
        }
        catch (InputException fault)
        {
            return new([new Unreadable(null, fault.Message)], topic, text);
        }
    }

    private static string[] Ignored(FieldSet fields) => [.. fields.Ignored.Take(MostIgnoredNames)];

    private Problem EmptyPlant() => (settings with { Plant = Plant() }).EmptyPlant();

    private List<PlantEvent> ReadJobs(string text)
    {
        using var document = JsonInput.Parse(text);
        return document.RootElement switch
        {
            { ValueKind: not JsonValueKind.Array } job => [ReadJob(job, "")],
            var list when list.GetArrayLength() > Limits.Jobs =>
                throw new InputException($"The array has {list.GetArrayLength()} jobs, and at most {Limits.Jobs} can wait. Send fewer."),
            var list => [.. list.EnumerateArray().Select((job, index) => ReadJob(job, $"job {index + 1}: "))],
        };
    }

    private PlantEvent ReadJob(JsonElement json, string place)
    {
        FieldSet? fields = null;
        try
        {
            fields = FieldSet.From(json, JobReader.Vocabulary);
            var arrival = ReadArrival(fields) with { WithoutFloorFields = ReadWithoutFloorFields(fields) };
            return arrival;
        }
        catch (InputException fault)
        {
            var id = fields?.IdOrNull(JobReader.Id);
            return new Unreadable(id, place + fault.Message) { Job = id is null ? null : ReadBurn(id, fields!) };
        }
    }

    private JobArrived ReadArrival(FieldSet fields) => new(JobReader.Read(fields, settings.Times, EmptyPlant()))
    {
        Revision = JobReader.ReadRevision(fields),
        LeftOut = JobReader.LeftOut(fields),
        Cleared = JobReader.Cleared(fields),
        Ignored = Ignored(fields),
    };

    /// <summary>It takes those fields out, so it must come last.</summary>
    private JobArrived? ReadWithoutFloorFields(FieldSet fields) =>
        fields.SetAsideSendersOwn() ? InputException.OrDefault(fields, ReadArrival) : null;

    private JobArrived ReadBurn(string id, FieldSet fields)
    {
        var (family, temperature) = (fields.IdOrNull(JobReader.Family), JobReader.TemperatureOrNull(fields));
        var durationMs = fields.Find(JobReader.Duration) is { } cell ? InputException.OrDefault(cell, settings.Times.Duration) : 0;
        return new(new(id, durationMs) { Family = family, Temperature = temperature })
        {
            Revision = InputException.OrDefault(fields, JobReader.ReadRevision),
            LeftOut = JobReader.LeftOut(fields) | (family is null && !fields.IsNull(JobReader.Family) ? Protections.Family : 0),
            Cleared = JobReader.Cleared(fields),
            WithoutFloorFields = ReadWithoutFloorFields(fields),
        };
    }

    private PlantEvent ReadRequest(string action, string text, Delivery delivery)
    {
        using var document = JsonInput.Parse(text);
        var fields = FieldSet.From(document.RootElement, RequestReader.Vocabulary);
        try
        {
            var request = RequestReader.Read(action, fields, settings.Times) with
            {
                Ignored = Ignored(fields),
                Digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{action} {text}")), 0, 16),
                Delivery = delivery,
            };
            return request.Action == RequestAction.Reload ? request with { Settings = settings.ReadAgain() } : request;
        }
        catch (InputException fault)
        {
            var requestId = fields.IdOrNull(RequestReader.RequestId);
            return new Unreadable(fields.IdOrNull(RequestReader.Id), fault.Message) { RequestId = requestId };
        }
    }
}

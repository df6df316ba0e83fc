using System.Text.Json;
using System.Text.Json.Nodes;
using MQTTnet;
using Ovend.Control.Messages;
using Ovend.Controllers;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Gateways;

/// <summary>What one tag found in a message.</summary>
/// <param name="Quality">Null if the message gives none.</param>
internal sealed record TagValue(Tag Tag, JsonNode? Found, string? Quality, FieldValue Value);

/// <summary>Finds the ovens' tags in a gateway's messages, and hands them to each oven's <see cref="OvenFields"/>.</summary>
internal sealed class TagReader(IReadOnlyList<Tag> tags, Times times)
{
    private readonly ILookup<string, (int Index, Tag Tag)> byTopic = tags.Index().ToLookup(one => one.Item.Topic);
    private readonly Dictionary<string, OvenFields> ovens =
        tags.Select(tag => tag.Oven).Distinct().ToDictionary(oven => oven, oven => new OvenFields(oven, times, FieldsOf(tags, oven)));

    public IEnumerable<string> Filters => byTopic.Select(same => same.Key);

    public static bool Matches(string topic, string filter) =>
        MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch;

    public bool Takes(string topic) => byTopic.Any(same => Matches(topic, same.Key));

    public List<PlantEvent> Read(string topic, string text, Delivery delivery) => Read(Find(topic, text), delivery);

    public List<PlantEvent> Read(List<TagValue> found, Delivery delivery) =>
        [.. found.GroupBy(one => one.Tag.Oven, one => one.Value).SelectMany(values => ovens[values.Key].Apply([.. values], delivery))];

    /// <summary>What was said on an earlier connection may have changed unheard.</summary>
    public void ForgetStates() => ovens.Values.ToList().ForEach(oven => oven.ForgetState());

    /// <summary>It changes nothing.</summary>
    public List<TagValue> Find(string topic, string text)
    {
        var payload = Parse(text);
        var found = new List<TagValue>();
        foreach (var ofOven in byTopic.Where(same => Matches(topic, same.Key)).SelectMany(same => same).GroupBy(one => one.Tag.Oven))
        {
            var parts = ofOven.ToLookup(one => StatusReader.FieldOf(one.Tag.Field) == ControllerJson.Date.Name);
            List<JsonNode> dates = [.. parts[true].SelectMany(one => Select(one.Tag, payload)).OfType<JsonNode>()];
            foreach (var (index, tag) in parts[false].OrderBy(one => one.Index))
            {
                found.AddRange(ValuesOf(index, tag, Select(tag, payload), dates));
            }
        }

        return found;
    }

    private static IEnumerable<string> FieldsOf(IReadOnlyList<Tag> tags, string oven) =>
        tags.Where(tag => tag.Oven == oven).Select(tag => tag.Field);

    /// <summary>Whatever is not JSON is one text.</summary>
    private static JsonNode? Parse(string text)
    {
        try
        {
            using var document = ControllerJson.Parse(text);
            return JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(document), null, new() { AllowDuplicateProperties = false });
        }
        catch (Exception fault) when (fault is InputException or JsonException or InvalidOperationException)
        {
            return text;
        }
    }

    private static List<JsonNode?> Select(Tag tag, JsonNode? payload) =>
        tag.Path is null ? [payload] : [.. tag.Path.Evaluate(payload).Matches.Select(match => match.Value)];

    /// <summary>Several finds are successive values of the tag, except that several lots are one list.</summary>
    private static List<TagValue> ValuesOf(int index, Tag tag, List<JsonNode?> finds, List<JsonNode> dates)
    {
        var values = finds.ConvertAll(found =>
        {
            var quality = Quality.Of(found);
            var value = quality is null || Quality.IsGood(quality, tag.Good) ? Tag.Translate(tag.Values, found) : null;
            value = tag.IsBit && Tag.TextOf(value) == "0" ? false : value;
            return new TagValue(tag, found, quality, new(index, tag.Field, value, DateOf(found, dates)?.DeepClone()) { IsBit = tag.IsBit });
        });
        if (values is not [var first, _, ..] || StatusReader.FieldOf(tag.Field) != OvenFields.Jobs
            || finds.Exists(found => found is JsonArray))
        {
            return values;
        }

        var list = values.Exists(one => one.Value.Value is null) ? null : new JsonArray([.. values.Select(one => one.Value.Value)]);
        return [first with { Found = list, Value = first.Value with { Value = list } }];
    }

    /// <summary>That of the smallest object around the value that has one.</summary>
    private static JsonNode? DateOf(JsonNode? value, List<JsonNode> dates) =>
        value?.Parent is { } around ? dates.Find(date => date.Parent == around) ?? DateOf(around, dates) : null;
}

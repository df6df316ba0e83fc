using System.Text.Json;
using System.Text.Json.Nodes;
using Ovend.Faults.Plant;

namespace Ovend.Faults;

/// <summary>A message as text. The plant and the checks know the daemon only by these and by the audit views.</summary>
internal sealed record Message(string Topic, string Payload, bool Retain = false)
{
    private JsonElement? json;

    /// <summary>The last level of the topic: <c>status</c>, <c>command</c>, <c>withdraw</c>.</summary>
    public string Kind { get; } = Topic[(Topic.LastIndexOf('/') + 1)..];

    public string? Oven { get; } = Topic.Split('/') is [_, "ovens", var oven, _] ? oven : null;

    /// <summary>What the payload says, if it is a controller's.</summary>
    public Status? Status { get; init; }

    /// <summary>The readings that it carries.</summary>
    public IReadOnlyList<Sample> Samples { get; init; } = [];

    /// <summary>Its sender sends it again, in its order, after a break in the link.</summary>
    public bool IsResent { get; init; }

    /// <summary>It is a person's status that says when it was.</summary>
    public bool IsDated { get; init; }

    /// <summary>It is a person's status that was given before, and the oven has moved on.</summary>
    public bool IsOutOfDate { get; init; }

    /// <summary>The status whose lots a gateway's message lists.</summary>
    public Status? ListOf { get; init; }

    /// <summary>The run that set the done bit which a gateway's message shows.</summary>
    public Run? SetBy { get; init; }

    /// <summary>It is sent at QoS 0.</summary>
    public bool IsAtMostOnce { get; init; }

    public bool IsFromPerson => Topic.StartsWith("web/", StringComparison.Ordinal);

    public bool IsRequest => Topic.StartsWith("ovend/request/", StringComparison.Ordinal);

    public bool IsLoad => Kind == "command" && this["action"] == "load";

    public JsonElement Json => json ??= JsonElement.Parse(Payload);

    public IReadOnlyList<string>? Jobs => Json.TryGetProperty("jobs", out var jobs) ? Ids(jobs) : null;

    public string? this[string field] => Json.TryGetProperty(field, out var value) ? value.GetString() : null;

    public static Message Of(string topic, JsonObject fields, bool retain = false) =>
        new($"ovend/{topic}", Fields(fields).ToJsonString(), retain);

    /// <summary>Without those that are null.</summary>
    public static JsonObject Fields(JsonObject fields)
    {
        fields.Where(field => field.Value is null).ToList().ForEach(field => fields.Remove(field.Key));
        return fields;
    }

    public static string[] Ids(JsonElement list) => [.. list.EnumerateArray().Select(id => id.GetString()!)];

    public static long Instant(JsonElement value) => value.GetDateTimeOffset().ToUnixTimeMilliseconds();

    public long? Instant(string field) => this[field] is null ? null : Instant(Json.GetProperty(field));

    public long? Milliseconds(string secondsField) => Json.TryGetProperty(secondsField, out var value) ? 1000 * value.GetInt64() : null;

    public override string ToString() => $"{Topic} {Payload}";
}

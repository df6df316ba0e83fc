using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Path;
using Ovend.Controllers;

namespace Ovend.Gateways;

/// <summary>Where a gateway publishes one field of an oven's status or reading.</summary>
/// <param name="Topic">A filter, which may have wildcards.</param>
/// <param name="Field">As a status would name it.</param>
internal sealed record Tag(string Oven, string Topic, string Field)
{
    /// <summary>Null for the whole payload.</summary>
    public JsonPath? Path { get; init; }

    /// <summary>What each of the gateway's values stands for.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>The qualities that are good, if they are not the usual ones.</summary>
    public IReadOnlyList<string> Good { get; init; } = [];

    /// <summary>It stands for one state while it is set, and for none while it is not.</summary>
    public bool IsBit => Values.Where(pair => pair.Value != "").ToList() is [{ Key: var key }]
        && (key == "1" || key.Equals("true", StringComparison.OrdinalIgnoreCase)) && StatusReader.FieldOf(Field) == "state";

    /// <summary>A value as the settings would spell it. A PLC's 2.0 is 2.</summary>
    public static string TextOf(JsonNode? value) => value?.GetValueKind() switch
    {
        null => "null",
        JsonValueKind.String => value.ToString().Trim().TrimEnd('\0'),
        JsonValueKind.Number when value.ToJsonString() is var number =>
            number.Contains('.') && !number.Contains('e', StringComparison.OrdinalIgnoreCase) ? number.TrimEnd('0').TrimEnd('.') : number,
        _ => value.ToJsonString(),
    };

    public static JsonNode? Translate(IReadOnlyDictionary<string, string> values, JsonNode? found) =>
        values.TryGetValue(TextOf(found), out var meaning) ? meaning : found?.DeepClone();
}

using System.Globalization;
using System.Text.Json.Nodes;
using Ovend.Formats.Values;

namespace Ovend.Gateways;

/// <summary>A gateway that has lost its PLC goes on sending a value, often zero, and says so only in a member beside it.</summary>
internal static class Quality
{
    /// <summary>Null if the value has none.</summary>
    public static string? Of(JsonNode? value) => (value?.Parent as JsonObject)?
        .Where(member => member.Value != value && Vocabulary.Normalize(member.Key) is "q" or "quality" or "qualitycode")
        .Select(member => Tag.TextOf(member.Value)).FirstOrDefault();

    /// <param name="good">Those of the settings, if any.</param>
    public static bool IsGood(string quality, IReadOnlyList<string> good)
    {
        bool Has(string word) => quality.Contains(word, StringComparison.OrdinalIgnoreCase);

        // OPC's good codes have the top two bits of a byte set.
        return good.Count > 0 ? good.Contains(quality, StringComparer.OrdinalIgnoreCase)
            : int.TryParse(quality, CultureInfo.InvariantCulture, out var code) ? code is 1 or (>= 192 and <= 255)
            : (Has("true") || Has("good") || quality.StartsWith("ok", StringComparison.OrdinalIgnoreCase))
                && !Has("bad") && !Has("uncertain");
    }
}

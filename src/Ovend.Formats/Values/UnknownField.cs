using System.Runtime.InteropServices;
using System.Text.Json;

namespace Ovend.Formats.Values;

/// <summary>A field that the vocabulary lacks, with its value as a table's text or as JSON.</summary>
internal readonly record struct UnknownField(string Name, string? Text, JsonElement Json = default)
{
    /// <summary>The least that it adds to a message, in bytes.</summary>
    public long Length => Name.Length + (Text?.Length ?? JsonMarshal.GetRawUtf8Value(Json).Length);

    /// <summary>Its value as it was written, unless that is longer than a name can be, or is no text or number.</summary>
    public string? ShortText => Text is not null ? Text.Length <= Limits.IdLength ? Text : null
        : Json.ValueKind is JsonValueKind.String or JsonValueKind.Number && JsonMarshal.GetRawUtf8Value(Json).Length <= Limits.IdLength
            ? Json.GetRawText().Trim('"')
            : null;
}

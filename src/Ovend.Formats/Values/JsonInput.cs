using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>One of the values at the top of a JSON or JSON Lines file, known to be well formed.</summary>
/// <param name="Size">The number of values in it, itself included.</param>
internal sealed record JsonPart(ReadOnlyMemory<byte> Utf8, int Line, int Size);

/// <summary>Parses JSON within the limits, with complaints that a person can act on.</summary>
internal static class JsonInput
{
    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = Limits.Nesting,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text, Options);
        }
        catch (JsonException fault)
        {
            // Without an excerpt: this may be a settings file, with a password.
            throw Complaint(fault, "");
        }
    }

    /// <summary>The part's value. Its memory is left to the collector, so it can be kept.</summary>
    public static JsonElement Parse(JsonPart part) => JsonDocument.Parse(part.Utf8, Options).RootElement;

    /// <summary>Finds the values at the top of a file without building them, so that one past the limits costs no memory.</summary>
    public static List<JsonPart> Split(ReadOnlyMemory<byte> utf8)
    {
        var reader = new Utf8JsonReader(utf8.Span, new JsonReaderOptions
        {
            MaxDepth = Options.MaxDepth,
            AllowTrailingCommas = Options.AllowTrailingCommas,
            CommentHandling = Options.CommentHandling,
            AllowMultipleValues = true,
        });
        var parts = new List<JsonPart>();
        var (start, line) = (0, 1);
        try
        {
            while (reader.Read())
            {
                line += utf8.Span[start..(int)reader.TokenStartIndex].Count((byte)'\n');
                start = (int)reader.TokenStartIndex;
                var size = SkipValue(ref reader);
                parts.Add(new(utf8[start..(int)reader.BytesConsumed], line, size));
                if (parts.Count > Limits.Jobs)
                {
                    throw new InputException($"has more than {Limits.Jobs} lines; split it");
                }
            }
        }
        catch (JsonException fault)
        {
            throw Complaint(fault, Excerpt(utf8.Span, fault));
        }

        return parts;
    }

    /// <summary>Reads a string or a name, which fails only now if its escapes make half a character.</summary>
    public static string Text<T>(T source, Func<T, string?> read)
    {
        try
        {
            return read(source) ?? "";
        }
        catch (InvalidOperationException)
        {
            throw new InputException(@"a \u escape is half of a surrogate pair; send the whole character");
        }
    }

    private static int SkipValue(ref Utf8JsonReader reader)
    {
        var size = 1;
        if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            while (reader.Read() && reader.CurrentDepth > 0)
            {
                var isValue = reader.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray);
                if (isValue && ++size > Limits.Values)
                {
                    throw Limits.TooManyValues();
                }
            }
        }

        return size;
    }

    private static string Excerpt(ReadOnlySpan<byte> utf8, JsonException fault)
    {
        for (var line = 0; line < fault.LineNumber; line++)
        {
            utf8 = utf8[(utf8.IndexOf((byte)'\n') + 1)..];
        }

        var rest = utf8[(int)Math.Min(utf8.Length, fault.BytePositionInLine ?? 0)..];
        var text = Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, 24)]).Split('\r', '\n')[0].TrimEnd('\uFFFD');
        return rest.IsEmpty ? ", as it ends too soon" : text == "" ? "" : $" at {InputException.Quote(text)}";
    }

    private static InputException Complaint(JsonException fault, string excerpt) =>
        new InputException(fault.Message.Contains("maximum configured depth", StringComparison.Ordinal)
            ? $"nested more than {Limits.Nesting} deep; flatten it"
            : $"not valid JSON{excerpt}; look there, or just before, for a missing quote, comma or bracket")
        .At($"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}");

    public static string? ScalarOf(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object or JsonValueKind.Array => null,
        JsonValueKind.Null => "",
        _ when JsonMarshal.GetRawUtf8Value(json).Length > Limits.MessageBytes => throw TooLong(),
        JsonValueKind.String => Text(json, static j => j.GetString()).TrimEnd('\0').Trim(),
        _ => json.GetRawText(),
    };

    public static InputException TooLong() => new($"has a name or a value of more than {Limits.MessageBytes >> 20} MiB; shorten it");
}

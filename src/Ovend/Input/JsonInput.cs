using System.Text.Json;

namespace Ovend.Input;

/// <summary>Parses JSON within the limits, with complaints that a person can act on.</summary>
internal static class JsonInput
{
    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = Limits.Nesting,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="firstLine">The number of the text's first line in its file.</param>
    public static JsonDocument Parse(string text, int firstLine = 1)
    {
        try
        {
            return JsonDocument.Parse(text, Options);
        }
        catch (JsonException fault)
        {
            var place = $"line {fault.LineNumber + firstLine}, column {fault.BytePositionInLine + 1}";
            throw new InputException(fault.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"{place}: nested more than {Limits.Nesting} deep; flatten it"
                : $"{place}: not valid JSON; look there for a missing quote, comma or bracket");
        }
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
}

namespace Ovend.Formats.Errors;

/// <summary>Input that cannot be used. The message gives the place, the cause and the cure, and is shown as it is.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    private const int LongestQuote = 60;

    /// <summary>Further complaints about the same file, so that they can all be mended in one go.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>For a value that can be done without.</summary>
    public static TValue? OrDefault<TSource, TValue>(TSource source, Func<TSource, TValue?> read)
    {
        try
        {
            return read(source);
        }
        catch (InputException)
        {
            return default;
        }
    }

    /// <summary>The sender's own text, cut short enough for a message.</summary>
    public static string Quote(string text) => text.Length <= LongestQuote
        ? $"'{text}'"
        : $"'{text[..(char.IsHighSurrogate(text[LongestQuote - 1]) ? LongestQuote - 1 : LongestQuote)]}...'";

    /// <summary>The first few of the sender's names, quoted.</summary>
    public static string QuoteSome(IEnumerable<string> texts) =>
        string.Join(", ", texts.Take(9).Select((text, index) => index < 8 ? Quote(text) : "..."));

    /// <summary>Runs <paramref name="read"/>, and puts <paramref name="place"/> in front of any complaint.</summary>
    public static T At<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw fault.At(place);
        }
    }

    public InputException At(string place) => new($"{place}: {Message}") { Others = [.. Others.Select(other => $"{place}: {other}")] };
}

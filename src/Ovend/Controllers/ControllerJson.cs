using System.Text.Json;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using static Ovend.Formats.Errors.InputException;

namespace Ovend.Controllers;

/// <summary>Reads what statuses and readings have in common: JSON as a PLC writes it, in which any field may hold anything.</summary>
internal static partial class ControllerJson
{
    public static Field Date { get; } = new("at", FieldKind.Instant, "timestamp");

    public static Field Temperature { get; } = new("temperature", FieldKind.Plain, "temperatureC", "temperatureF", "temp");

    /// <summary>Controllers write JSON by hand, and a dead sensor then gives a bare <c>nan</c>, or nothing at all.</summary>
    public static JsonDocument Parse(string text)
    {
        try
        {
            return JsonInput.Parse(text);
        }
        catch (InputException)
        {
            return JsonInput.Parse(TextOrBareValue().Replace(text, match => Mend(match, text)));
        }
    }

    private static string Mend(Match match, string text)
    {
        var (lead, value) = (match.Groups["lead"].Value, match.Groups["value"].Value.Trim());
        var isLast = text.AsSpan(match.Index + match.Length) is [',' or '}' or ']', ..];
        return !isLast || lead == "" || JsonLiteral().IsMatch(value) || (value == "" && lead != ":")
            ? match.Value
            : $"{lead}\"{JsonEncodedText.Encode(value)}\"";
    }

    public static ILookup<Field, Cell> CellsOf(JsonElement json, Vocabulary vocabulary) => json.EnumerateObject()
        .Select(property => OrDefault(property, known => CellOf(known, vocabulary))).OfType<Cell>().ToLookup(cell => cell.Field);

    private static Cell? CellOf(JsonProperty property, Vocabulary vocabulary) =>
        NameOf(property) is var name && vocabulary.Find(name) is var (field, unitMs)
            && JsonInput.ScalarOf(property.Value) is not "" and var scalar
            ? new(field, name, unitMs, scalar, property.Value)
            : null;

    /// <summary>The one value that can be read from a field, however often it is given.</summary>
    public static T? Sole<T>(IEnumerable<Cell> cells, Func<Cell, T?> read) =>
        cells.Select(cell => OrDefault(cell, read)).Where(value => value is not null).Distinct().ToList() is [var only] ? only : default;

    /// <summary>Null from a dead sensor: one that gives no number, or none that is a temperature.</summary>
    public static decimal? ReadTemperature(ILookup<Field, Cell> cells, JsonElement record) => Sole(
        cells[Temperature],
        cell => (decimal?)Temperatures.Read(
            cell, record.EnumerateObject().Select(other => new UnknownField(NameOf(other), null, other.Value))));

    public static string NameOf(JsonProperty property) => JsonInput.Text(property, static named => named.Name);

    public static long? ReadDate(Cell cell, Times times) => cell.TryNumber() switch
    {
        // A clock that was never set counts seconds from 1970. That is a wrong clock, which must not silence its controller.
        >= 0 and < Instants.LeastEpochSeconds and var seconds => (long)(seconds * 1000),
        >= 1e15m and < 1e16m and var microseconds => (long)(microseconds / 1000),
        >= 1e18m and < 1e19m and var nanoseconds => (long)(nanoseconds / 1_000_000),
        _ => times.Instant(cell),
    };

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|(?<lead>:)(?<value>[^"{}\[\],]*(,[0-9]+\s*)?)|(?<lead>[,\[])(?<value>[^"{}\[\],]*)
        """, RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture)]
    private static partial Regex TextOrBareValue();

    [GeneratedRegex(@"^(true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)$")]
    private static partial Regex JsonLiteral();
}

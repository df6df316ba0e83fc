using System.Text.Json;
using System.Text.RegularExpressions;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model.Text;
using static Ovend.Formats.Errors.InputException;

namespace Ovend.Mqtt.Messages;

/// <summary>
/// Reads a controller's status: an object, or one bare word. Only the state must be readable. A PLC sends its whole record each time,
/// so any other field may hold anything, and is then taken as not given.
/// </summary>
internal static partial class StatusReader
{
    private static readonly Field State = new("state", FieldKind.Plain, "status");
    private static readonly Field BatchId = new("batchId", FieldKind.Plain, "batch");
    private static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots", "jobIds", "lotIds");
    private static readonly Field At = new("at", FieldKind.Instant, "timestamp");
    private static readonly Field EndsAt = new("endsAt", FieldKind.Instant);
    private static readonly Field Until = new("until", FieldKind.Instant);
    private static readonly Field Credit = new("credit", FieldKind.Duration);
    private static readonly Vocabulary Vocabulary = new(State, BatchId, Jobs, At, EndsAt, Until, Credit);
    private static readonly ControllerState[] States = [.. Enum.GetValues<ControllerState>().Except([ControllerState.Unknown])];
    private static readonly string[] StateNames = [.. States.Select(state => state.Name())];

    public static StatusHeard Read(string oven, string text, Times times)
    {
        if (text.AsSpan().TrimStart()[0] is not ('{' or '['))
        {
            return new(oven, ReadState(Cell.Of(State, text.Trim().Trim('"', '\''))));
        }

        using var document = Parse(text);
        var cells = CellsOf(document.RootElement);
        var state = Sole(cells[State], cell => (ControllerState?)ReadState(cell))
            ?? FieldSet.From(document.RootElement, new(State)).Required(State, ReadState);
        var status = new StatusHeard(oven, state) { At = Sole(cells[At], cell => ReadDate(cell, times)) };
        return state switch
        {
            ControllerState.Idle => status,
            ControllerState.Down or ControllerState.Offline => status with { Until = ReadEnd(cells[Until], times) },
            _ => status with
            {
                BatchId = Sole(cells[BatchId], cell => Placeholder().IsMatch(cell.Text) ? null : cell.AsId()),
                Jobs = cells[Jobs].Select(ReadJobs).FirstOrDefault(ids => ids is not null),
                EndsAt = state.IsOutcome() ? null : ReadEnd(cells[EndsAt], times),
                CreditMs = state == ControllerState.Aborted ? Sole(cells[Credit], cell => ReadCredit(cell, times)) : null,
            },
        };
    }

    /// <summary>Controllers write JSON by hand, and a dead sensor then gives a bare <c>nan</c>, or nothing at all.</summary>
    private static JsonDocument Parse(string text)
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

    private static ILookup<Field, Cell> CellsOf(JsonElement json) => json.ValueKind == JsonValueKind.Object
        ? json.EnumerateObject().Select(property => OrDefault(property, CellOf)).OfType<Cell>().ToLookup(cell => cell.Field)
        : throw new InputException("must be one word, or an object with a state");

    private static Cell? CellOf(JsonProperty property) =>
        JsonInput.Text(property, static named => named.Name) is var name && Vocabulary.Find(name) is var (field, unitMs)
            && JsonInput.ScalarOf(property.Value) is not "" and var scalar
            ? new(field, name, unitMs, scalar, property.Value)
            : null;

    /// <summary>The one value that can be read from a field, however often it is given.</summary>
    private static T? Sole<T>(IEnumerable<Cell> cells, Func<Cell, T?> read) =>
        cells.Select(cell => OrDefault(cell, read)).Where(value => value is not null).Distinct().ToList() is [var only] ? only : default;

    private static ControllerState ReadState(Cell cell) => States[cell.AsChoice(StateNames)];

    /// <summary>An array of fixed length is padded. One that holds nothing else was never filled in.</summary>
    private static List<string>? ReadJobs(Cell cell)
    {
        JsonElement[] slots = cell.Json.ValueKind == JsonValueKind.Array ? [.. cell.Json.EnumerateArray().Take(Limits.Jobs)] : [cell.Json];
        List<string> ids = [.. slots.Select(slot => OrDefault(slot, item => cell.Item(item).AsId())).OfType<string>()];

        // A PLC with no arrays joins its ids. The whole stays, as an id may hold a comma.
        ids = [.. ids.Union(cell.Scalar?.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])];
        return slots.Length > 0 && ids.TrueForAll(Placeholder().IsMatch) ? null : ids;
    }

    private static long? ReadDate(Cell cell, Times times) => cell.TryNumber() switch
    {
        // A clock that was never set counts seconds from 1970. That is a wrong clock, which must not silence its controller.
        >= 0 and < Instants.LeastEpochSeconds and var seconds => (long)(seconds * 1000),
        >= 1e15m and < 1e16m and var microseconds => (long)(microseconds / 1000),
        >= 1e18m and < 1e19m and var nanoseconds => (long)(nanoseconds / 1_000_000),
        _ => times.Instant(cell),
    };

    private static long? ReadEnd(IEnumerable<Cell> cells, Times times) =>
        Sole(cells, cell => ReadDate(cell, times)) is not 0 and var end ? end : null;

    private static long? ReadCredit(Cell cell, Times times) => cell.TryNumber() == 0 ? 0 : times.Duration(cell);

    /// <summary>What stands where there is no id.</summary>
    [GeneratedRegex(@"^([0.]+|-+|-1|-?nan|null|none|true|false|undefined|n/a)$", RegexOptions.IgnoreCase)]
    private static partial Regex Placeholder();

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|(?<lead>:)(?<value>[^"{}\[\],]*(,[0-9]+\s*)?)|(?<lead>[,\[])(?<value>[^"{}\[\],]*)
        """, RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture)]
    private static partial Regex TextOrBareValue();

    [GeneratedRegex(@"^(true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)$")]
    private static partial Regex JsonLiteral();
}

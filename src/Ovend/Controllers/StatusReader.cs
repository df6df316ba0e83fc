using System.Text.Json;
using System.Text.RegularExpressions;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model.Text;
using static Ovend.Controllers.ControllerJson;
using static Ovend.Formats.Errors.InputException;

namespace Ovend.Controllers;

/// <summary>
/// Reads a controller's status: an object, or one bare word. Only the state must be readable. A PLC sends its whole record each time,
/// so any other field may hold anything, and is then taken as not given.
/// </summary>
internal static partial class StatusReader
{
    private const int MostOfAReason = 1000;

    private static readonly Field State = new("state", FieldKind.Plain, "status");
    private static readonly Field BatchId = new("batchId", FieldKind.Plain, "batch");
    private static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots", "jobIds", "lotIds");
    private static readonly Field EndsAt = new("endsAt", FieldKind.Instant);
    private static readonly Field Until = new("until", FieldKind.Instant);
    private static readonly Field Credit = new("credit", FieldKind.Duration);
    private static readonly Field Burn = new("burn", FieldKind.Duration);
    private static readonly Field By = new("by");
    private static readonly Field Reason = new("reason");
    private static readonly Field Since = new("since", FieldKind.Instant);

    private static readonly Vocabulary Vocabulary =
        new(State, BatchId, Jobs, Date, EndsAt, Until, Credit, Burn, Temperature, By, Reason, Since);

    private static readonly ControllerState[] States = [.. Enum.GetValues<ControllerState>().Except([ControllerState.Unknown])];
    private static readonly string[] StateNames = [.. States.Select(state => state.Name())];

    /// <summary>The plain name of the field that this one stands for, as <c>burn</c> for <c>burnSeconds</c>. Null for none.</summary>
    public static string? FieldOf(string name) => Vocabulary.Find(name)?.Field.Name;

    /// <summary>A status that cannot be read is an event too.</summary>
    public static PlantEvent ReadOrRefuse(string oven, string text, Times times, Delivery delivery)
    {
        try
        {
            return Read(oven, text, times) with { Delivery = delivery };
        }
        catch (InputException fault)
        {
            return new Unreadable(oven, $"status: {fault.Message}") { Oven = oven };
        }
    }

    public static StatusHeard Read(string oven, string text, Times times)
    {
        if (text.AsSpan().TrimStart()[0] is not ('{' or '['))
        {
            return new(oven, ReadState(Cell.Of(State, text.Trim().Trim('"', '\''))));
        }

        using var document = Parse(text);
        var cells = document.RootElement.ValueKind == JsonValueKind.Object
            ? CellsOf(document.RootElement, Vocabulary)
            : throw new InputException("must be one word, or an object with a state");
        var state = Sole(cells[State], cell => (ControllerState?)ReadState(cell))
            ?? FieldSet.From(document.RootElement, new(State)).Required(State, ReadState);
        var status = new StatusHeard(oven, state)
        {
            At = Sole(cells[Date], cell => ReadDate(cell, times)),
            Temperature = ReadTemperature(cells, document.RootElement),
            By = Sole(cells[By], cell => cell.AsId()),
            Reason = Sole(cells[Reason], cell => cell.Scalar is { Length: <= MostOfAReason } words ? words : null),
            Seen = Sole(cells[Since], cell => ReadDate(cell, times)),
        };
        return state switch
        {
            ControllerState.Idle => status,
            ControllerState.Down or ControllerState.Offline => status with { Until = ReadEnd(cells[Until], times) },
            _ => status with
            {
                BatchId = Sole(cells[BatchId], cell => Placeholder().IsMatch(cell.Text) ? null : cell.AsId()),
                Jobs = cells[Jobs].Select(ReadJobs).FirstOrDefault(ids => ids is not null),
                EndsAt = state.IsOutcome() ? null : ReadEnd(cells[EndsAt], times),
                CreditMs = state == ControllerState.Aborted ? Sole(cells[Credit], cell => ReadCount(cell, times)) : null,
                BurnMs = state == ControllerState.Done ? Sole(cells[Burn], cell => ReadCount(cell, times)) : null,
            },
        };
    }

    /// <summary>A person can be told of a fault and mend it, so no date and no name of theirs is passed over.</summary>
    public static StatusHeard ReadFromPerson(string oven, string text, Times times)
    {
        if (text.AsSpan().TrimStart()[0] == '{')
        {
            using var document = JsonInput.Parse(text);
            var fields = FieldSet.From(document.RootElement, Vocabulary);
            Array.ForEach([Date, Since, Until], field => fields.Optional(field, cell => ReadDate(cell, times), null));
            Array.ForEach([By, BatchId], field => fields.Optional<string?>(field, cell => cell.AsId(), null));
        }

        return Read(oven, text, times) with { IsDirect = true };
    }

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

    private static long? ReadEnd(IEnumerable<Cell> cells, Times times) =>
        Sole(cells, cell => ReadDate(cell, times)) is not 0 and var end ? end : null;

    private static long? ReadCount(Cell cell, Times times) => cell.TryNumber() == 0 ? 0 : times.Duration(cell);

    /// <summary>What stands where there is no id.</summary>
    [GeneratedRegex(@"^([0.]+|-+|-1|-?nan|null|none|true|false|undefined|n/a)$", RegexOptions.IgnoreCase)]
    private static partial Regex Placeholder();
}

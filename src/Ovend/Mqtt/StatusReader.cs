using Ovend.Input;
using Ovend.Plant;
using Ovend.Plant.State;

namespace Ovend.Mqtt;

/// <summary>Reads a controller's status: an object, or one bare word.</summary>
internal static class StatusReader
{
    private static readonly Field State = new("state", FieldKind.Plain, "status");
    private static readonly Field BatchId = new("batchId", FieldKind.Plain, "batch");
    private static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots", "jobIds", "lotIds");
    private static readonly Field At = new("at", FieldKind.Instant, "timestamp");
    private static readonly Field EndsAt = new("endsAt", FieldKind.Instant);
    private static readonly Field Until = new("until", FieldKind.Instant);
    private static readonly Field Credit = new("credit", FieldKind.Duration);
    private static readonly Vocabulary Vocabulary = new(State, BatchId, Jobs, At, EndsAt, Until, Credit);
    private static readonly OvenState[] States = [.. Enum.GetValues<OvenState>().Where(state => state != OvenState.Unknown)];
    private static readonly string[] StateNames = [.. States.Select(state => state.Name())];

    public static StatusHeard Read(string oven, string text, Times times)
    {
        if (text.AsSpan().TrimStart()[0] is not ('{' or '['))
        {
            return new(oven, ReadState(Cell.Of(State, text.Trim().Trim('"', '\''))));
        }

        using var document = JsonInput.Parse(text);
        var fields = FieldSet.From(document.RootElement, Vocabulary);
        var status = new StatusHeard(oven, fields.Required(State, ReadState))
        {
            At = fields.Optional(At, cell => ReadDate(cell, times), null),
        };

        // A PLC sends its whole record each time, so a field that means nothing in this state may hold anything.
        return status.State switch
        {
            OvenState.Idle => status,
            OvenState.Down or OvenState.Offline => status with { Until = ReadIfSet(fields, Until, times) },
            _ => status with
            {
                BatchId = fields.Optional<string?>(BatchId, cell => cell.AsId(), null),
                Jobs = fields.Optional<IReadOnlyList<string>?>(Jobs, cell => cell.AsIds(), null),
                EndsAt = status.State is OvenState.Loading or OvenState.Running ? ReadIfSet(fields, EndsAt, times) : null,
                CreditMs = status.State == OvenState.Aborted ? fields.Optional<long?>(Credit, cell => ReadCredit(cell, times), null) : null,
            },
        };
    }

    private static OvenState ReadState(Cell cell) => States[cell.AsChoice(StateNames)];

    /// <summary>
    /// A clock that was never set counts seconds from 1970. That is a wrong clock, which must not silence its controller.
    /// </summary>
    private static long? ReadDate(Cell cell, Times times) =>
        cell.TryNumber() is >= 0 and < 1e8m and var seconds ? (long)(seconds * 1000) : times.Instant(cell);

    private static long? ReadIfSet(FieldSet fields, Field field, Times times) =>
        fields.Optional(field, cell => ReadDate(cell, times), null) is not 0 and var instant ? instant : null;

    private static long ReadCredit(Cell cell, Times times) => cell.TryNumber() == 0 ? 0 : times.Duration(cell);
}

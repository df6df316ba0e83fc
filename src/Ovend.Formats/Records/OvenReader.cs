using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>Reads ovens, their downtime and the families' setups, from a problem, the settings or a request.</summary>
internal static class OvenReader
{
    private static readonly Field Id = new("id");
    private static readonly Field Capacity = new("capacity", FieldKind.Plain, "slots");
    private static readonly Field Families = new("families", FieldKind.Plain, "recipes");
    private static readonly Field Handling = new("handling", FieldKind.Duration, "handlingTime");
    private static readonly Field AvailableFrom = new("availableFrom", FieldKind.Instant) { Begins = true };
    private static readonly Field AvailableUntil = new("availableUntil", FieldKind.Instant);
    private static readonly Field Family = new("family", FieldKind.Plain, "recipe");
    private static readonly Field From = new("from", FieldKind.Instant, "start") { Begins = true };
    private static readonly Field To = new("to", FieldKind.Instant, "until", "end");
    private static readonly Field Setup = new("setup", FieldKind.Duration, "setupTime", "changeover");
    private static readonly Field Downtime = new("downtime");
    private static readonly Vocabulary WindowVocabulary = new(From, To);

    public static Vocabulary OvenVocabulary { get; } =
        new(Id, Capacity, Families, Handling, AvailableFrom, AvailableUntil, Family, Downtime);

    public static Vocabulary FamilyVocabulary { get; } = new(Id, Setup);

    public static Oven ReadOven(FieldSet fields, Times times) =>
        new(fields.Required(Id, cell => cell.AsId()), fields.Required(Capacity, cell => cell.AsWholeNumber(1, Limits.Slots)))
        {
            Families = fields.Optional<IReadOnlyList<string>?>(Families, ReadFamilyIds, null),
            Handling = fields.Optional(Handling, times.Duration, 0),
            AvailableFrom = fields.Optional(AvailableFrom, times.Instant, 0),
            AvailableUntil = fields.Optional<long?>(AvailableUntil, cell => times.Instant(cell), null),
            Family = fields.Optional<string?>(Family, cell => cell.AsId(), null),
            Downtime = fields.Optional(Downtime, cell => ReadWindows(cell, times), []),
        };

    /// <summary>An oven's windows, unread. A fault in their form is left for <see cref="ReadOven"/> to name.</summary>
    public static RecordList WindowsOf(FieldSet oven) => oven.Find(Downtime) is { Json.ValueKind: JsonValueKind.Array } windows
        ? RecordList.From(windows, WindowVocabulary, "window")
        : RecordList.Empty;

    public static IReadOnlyList<Window> ReadWindows(Cell cell, Times times) =>
        [.. cell.AsList().Select((window, index) => InputException.At($"window {index + 1}", () => ReadWindow(window, times)))];

    public static (string Id, long Setup) ReadFamily(FieldSet fields, Times times) =>
        (fields.Required(Id, cell => cell.AsId()), fields.Optional(Setup, times.Duration, 0));

    private static IReadOnlyList<string> ReadFamilyIds(Cell cell) => cell.AsIds() is { Count: > 0 } ids
        ? ids
        : throw new InputException("is empty; list the families that the oven runs, or leave it out for all");

    private static Window ReadWindow(JsonElement json, Times times)
    {
        var fields = FieldSet.From(json, WindowVocabulary);
        var window = new Window(fields.Required(From, times.Instant), fields.Required(To, times.Instant));
        return window.From <= window.To ? window : throw new InputException("to is before from; swap or correct them");
    }
}

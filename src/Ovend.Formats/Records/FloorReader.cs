using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>Reads the boards and the changeovers, from a problem or the settings.</summary>
internal static class FloorReader
{
    private static readonly Field Id = new("id");
    private static readonly Field Count = new("count");
    private static readonly Field Sockets = new("sockets");
    private static readonly Field From = new("from");
    private static readonly Field To = new("to");
    private static readonly Field Time = new("time", FieldKind.Duration, "duration", "setup");
    private static readonly Field Cost = new("cost") { IsAmount = true };

    public static Vocabulary BoardVocabulary { get; } = new(Id, Count, Sockets);

    public static Vocabulary ChangeoverVocabulary { get; } = new(From, To, Time, Cost);

    public static BoardStock ReadBoard(FieldSet fields) => new(
        fields.Required(Id, cell => cell.AsId()),
        fields.Required(Count, cell => cell.AsWholeNumber(0, Limits.Slots)),
        fields.Optional<int?>(Sockets, cell => cell.AsWholeNumber(1, Limits.Slots), null));

    public static Changeover ReadChangeover(FieldSet fields, Times times) => new(
        fields.Required(From, cell => cell.AsId()),
        fields.Required(To, cell => cell.AsId()),
        fields.Find(Cost) is null ? fields.Required(Time, times.Duration) : fields.Optional(Time, times.Duration, 0),
        fields.Optional(Cost, cell => times.Marks.Apply(cell).AsAmount(Limits.Cost), 0));

    /// <summary>Refuses a list that gives a pair twice, or names too many families.</summary>
    public static IReadOnlyList<Changeover> Checked(IReadOnlyList<Changeover> pairs) =>
        pairs.CountBy(pair => (pair.From, pair.To)).FirstOrDefault(count => count.Value > 1).Key is ({ } from, { } to)
            ? throw new InputException($"the pair from {InputException.Quote(from)} to {InputException.Quote(to)} comes twice; keep one")
        : FamiliesOf(pairs).Count() > Limits.PairedFamilies
            ? throw new InputException($"they name more than {Limits.PairedFamilies} families; give the others a setup under families")
        : pairs;

    public static IEnumerable<string> FamiliesOf(IEnumerable<Changeover> pairs) =>
        pairs.SelectMany(pair => new[] { pair.From, pair.To }).Distinct();
}

using System.Text.Json;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>What settles a number like 2.880: the user's word, else the other numbers of its file.</summary>
internal readonly record struct DecimalMarks(DecimalMark? Given)
{
    private DecimalMark ShownByAll { get; init; }

    private DecimalMark ShownByDurations { get; init; }

    public static DecimalMark Read(Cell cell) => cell.Text.ToLowerInvariant() switch
    {
        "." or "point" or "dot" or "period" => DecimalMark.Point,
        "," or "comma" => DecimalMark.Comma,
        _ => throw new InputException($"{InputException.Quote(cell.Text)} is not a decimal mark; use point or comma"),
    };

    /// <param name="unitMs">That of a duration which names none.</param>
    public DecimalMarks SettledBy(IEnumerable<Cell> cells, long? unitMs)
    {
        static DecimalMark Both(DecimalMark one, DecimalMark other) =>
            one == DecimalMark.Unknown || one == other ? other : other == DecimalMark.Unknown ? one : DecimalMark.Doubtful;

        var (all, durations) = (DecimalMark.Unknown, DecimalMark.Unknown);
        foreach (var cell in cells.Where(cell => cell.Field.Kind != FieldKind.Plain || cell.Field.IsAmount).Where(IsOpen))
        {
            var isDuration = cell.Field.Kind == FieldKind.Duration;
            var shown = isDuration ? Durations.MarkShownBy(cell.Folded, cell.UnitMs ?? unitMs) : Numbers.MarkShownBy(cell.Folded);
            (all, durations) = (Both(all, shown), isDuration ? Both(durations, shown) : durations);
        }

        return this with { ShownByAll = all, ShownByDurations = durations };
    }

    /// <summary>The cell with its mark. Where nothing is known, a point may still be taken for a decimal point.</summary>
    public Cell Apply(Cell cell) =>
        IsOpen(cell) && (Given ?? ShownByAll) is not DecimalMark.Unknown and var mark ? cell with { Mark = mark } : cell;

    /// <summary>For what protects a lot, where a thousandth of the value ruins it. A weight of 1.0 is then no proof of a point.</summary>
    public Cell ApplyStrictly(Cell cell)
    {
        if (!IsOpen(cell))
        {
            return cell;
        }

        var isWeak = cell.Field.Kind == FieldKind.Duration && ShownByAll == DecimalMark.Point && ShownByDurations != DecimalMark.Point
            && cell.Folded.Contains('.');
        return cell with { Mark = Given ?? (isWeak || ShownByAll == DecimalMark.Unknown ? DecimalMark.Doubtful : ShownByAll) };
    }

    /// <summary>A number that JSON or a workbook stores as a number neither needs a mark nor shows that of the text around it.</summary>
    private static bool IsOpen(Cell cell) =>
        cell is { Scalar: not null, Mark: DecimalMark.Unknown or DecimalMark.Doubtful, Json.ValueKind: not JsonValueKind.Number }
        && cell.Folded.AsSpan().ContainsAny(',', '.');
}

namespace Ovend.Formats.Values;

/// <summary>Tells a problem in calendar times from one in bare numbers.</summary>
internal static class TimeStyle
{
    /// <param name="cells">All the problem's cells.</param>
    /// <param name="hasDefaultUnit">Whether the user gave a unit for bare durations.</param>
    public static bool IsCalendar(IEnumerable<Cell> cells, bool hasDefaultUnit)
    {
        var (namedUnitMs, hasInstants, hasDates) = ((long?)null, false, false);
        foreach (var cell in cells)
        {
            if (cell.Field.Kind == FieldKind.Plain)
            {
                continue;
            }

            if (!cell.IsBare || (cell.UnitMs is { } unitMs && unitMs != (namedUnitMs ??= unitMs)))
            {
                return true;
            }

            if (cell.Field.Kind == FieldKind.Instant)
            {
                hasInstants = true;
                hasDates = hasDates || MayBeDate(cell);
            }
        }

        // With "Duration (h)" beside a due of 30, all numbers are still bare, and share the unit.
        return (namedUnitMs is not null || hasDefaultUnit) && (hasDates || !hasInstants);
    }

    private static bool MayBeDate(Cell cell)
    {
        // An ambiguous number is refused later, where its place is known.
        var number = (cell with { Mark = DecimalMark.Point }).TryNumber() ?? 0;
        var isCompactDate = Instants.IsCompact(cell.Scalar ?? "");
        return number >= Instants.LeastEpochSeconds || (cell.UnitMs is null && (Instants.LooksLikeSerialDate(number) || isCompactDate));
    }
}

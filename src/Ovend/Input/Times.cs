namespace Ovend.Input;

/// <summary>How a source's durations and instants become whole numbers.</summary>
internal abstract record Times
{
    public abstract long Duration(Cell cell);

    public abstract long Instant(Cell cell);
}

/// <summary>Bare numbers of one unnamed unit, read in millionths of it.</summary>
internal sealed record BareTimes : Times
{
    public const long Resolution = 1_000_000;

    private const decimal Most = 1e12m;

    public override long Duration(Cell cell) => (long)decimal.Round(cell.AsNumber(0, Most) * Resolution);

    public override long Instant(Cell cell) => (long)decimal.Round(cell.AsNumber(-Most, Most) * Resolution);
}

/// <summary>Durations in milliseconds, and instants in epoch milliseconds.</summary>
internal sealed record CalendarTimes : Times
{
    /// <summary>The unit of a duration that is a bare number.</summary>
    public long? DurationUnitMs { get; init; }

    /// <summary>Where the user sets <see cref="DurationUnitMs"/>.</summary>
    public string DurationUnitSetting { get; init; } = "Input:DurationUnit";

    public DateOrder? DateOrder { get; init; }

    /// <summary>Where the user sets <see cref="DateOrder"/>, if anywhere.</summary>
    public string? DateOrderSetting { get; init; }

    /// <summary>The zone of an instant that gives no offset. Asked only when there is one.</summary>
    public Func<TimeZoneInfo> Zone { get; init; } =
        () => throw new InputException("has no time zone; add Z or an offset like +01:00, or set Input:TimeZone");

    public static long ReadUnit(Cell cell) => Durations.UnitMs(cell.Text)
        ?? throw new InputException($"{InputException.Quote(cell.Text)} is not a unit; use seconds, minutes, hours or days");

    public static DateOrder ReadOrder(Cell cell) => (DateOrder)cell.AsChoice(["dmy", "mdy"]);

    /// <summary>With the order of day and month that a file's own dates settle, unless the user gave one.</summary>
    public CalendarTimes SettledBy(IEnumerable<Cell> cells) => this with
    {
        DateOrder = DateOrder
            ?? WrittenDate.OrderShownBy(cells.Where(cell => cell.Field.Kind == FieldKind.Instant).Select(cell => cell.Scalar ?? "")),
    };

    public override long Duration(Cell cell)
    {
        if (cell.TryNumber() is not { } count)
        {
            var ms = Durations.ParseMs(cell.Text, cell.Mark);
            return cell.UnitMs < Durations.HourMs && cell.Text.AsSpan().Count(':') == 1
                ? throw new InputException(
                    $"{InputException.Quote(cell.Text)} is ambiguous, as it may start with hours or minutes; write it as h:mm:ss")
                : ms;
        }

        // Never a guess: 48 seconds read for 48 hours ships untested parts.
        var unitMs = cell.UnitMs ?? DurationUnitMs ?? throw new InputException(
            $"{InputException.Quote(cell.Text)} has no unit; write it like \"{count}h\", name the field {cell.Field.Name}Hours, "
            + $"or set {DurationUnitSetting}");
        return Durations.ToMs(count, unitMs, cell.Text);
    }

    public override long Instant(Cell cell)
    {
        if (cell.TryNumber() is not { } number)
        {
            var namesUtc = cell.Name.Contains("utc", StringComparison.OrdinalIgnoreCase);
            return Instants.ParseMs(cell.Text, namesUtc ? () => TimeZoneInfo.Utc : Zone, DateOrder, DateOrderSetting);
        }

        // Under a name like dueMs, two days must not pass for a date in epoch seconds.
        var epochMs = Instants.FromEpoch(number, cell.Text);
        return cell.UnitMs is not { } unitMs || epochMs == decimal.Floor(number * unitMs)
            ? epochMs
            : throw new InputException(
                $"{InputException.Quote(cell.Text)} is no date in the unit of its name; write it like 2027-03-01T08:00:00Z");
    }
}

namespace Ovend.Input;

/// <summary>How a source's durations and instants become whole numbers.</summary>
internal abstract class Times
{
    public abstract long Duration(Cell cell);

    public abstract long Instant(Cell cell);
}

/// <summary>Bare numbers of one unnamed unit, read in millionths of it.</summary>
internal sealed class BareTimes : Times
{
    public const long Resolution = 1_000_000;

    private const decimal Most = 1e12m;

    public override long Duration(Cell cell) => (long)decimal.Round(cell.AsNumber(0, Most) * Resolution);

    public override long Instant(Cell cell) => (long)decimal.Round(cell.AsNumber(-Most, Most) * Resolution);
}

/// <summary>Durations in milliseconds, and instants in epoch milliseconds.</summary>
internal sealed class CalendarTimes : Times
{
    /// <summary>The unit of a duration that is a bare number.</summary>
    public long? DurationUnitMs { get; init; }

    /// <summary>Where the user sets <see cref="DurationUnitMs"/>.</summary>
    public string DurationUnitSetting { get; init; } = "Input:DurationUnit";

    /// <summary>The zone of an instant that gives no offset. Asked only when there is one.</summary>
    public Func<TimeZoneInfo> Zone { get; init; } =
        () => throw new InputException("has no time zone; add Z or an offset like +01:00, or set Input:TimeZone");

    public static long ReadUnit(Cell cell) =>
        Durations.UnitMs(cell.Text) ?? throw new InputException($"{InputException.Quote(cell.Text)} is not a unit; use seconds, minutes, hours or days");

    public override long Duration(Cell cell)
    {
        if (cell.TryNumber() is not { } count)
        {
            return Durations.ParseMs(cell.Text);
        }

        // Never a guess: 48 seconds read for 48 hours ships untested parts.
        var unitMs = cell.UnitMs ?? DurationUnitMs ?? throw new InputException(
            $"{InputException.Quote(cell.Text)} has no unit; write it like \"{count}h\", name the field {cell.Field.Name}Hours, or set {DurationUnitSetting}");
        return Durations.ToMs(count, unitMs, cell.Text);
    }

    public override long Instant(Cell cell) =>
        cell.TryNumber() is { } number ? Instants.FromEpoch(number, cell.Text) : Instants.ParseMs(cell.Text, Zone);
}

using System.Globalization;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>How a source's durations and instants become whole numbers.</summary>
internal abstract record Times
{
    public DecimalMarks Marks { get; init; }

    public abstract long Duration(Cell cell);

    public abstract long Instant(Cell cell);
}

/// <summary>Bare numbers of one unnamed unit, read in millionths of it.</summary>
internal sealed record BareTimes : Times
{
    public const long Resolution = 1_000_000;

    private const decimal Most = 1e12m;

    public override long Duration(Cell cell) =>
        (long)decimal.Round((cell.UnitMs is null ? Marks.Apply(cell) : Marks.ApplyStrictly(cell)).AsNumber(0, Most) * Resolution);

    public override long Instant(Cell cell) => (long)decimal.Round(Marks.Apply(cell).AsNumber(-Most, Most) * Resolution);
}

/// <summary>Durations in milliseconds, and instants in epoch milliseconds.</summary>
internal sealed partial record CalendarTimes : Times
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

    /// <summary>The present, if it is not the clock's. It only tells whether 27/03/15 may start with its year.</summary>
    public long? NowMs { get; init; }

    /// <summary>The order of day and month that a file's own dates show.</summary>
    private DateOrder? ShownOrder { get; init; }

    /// <summary>Null where each date stands alone, as in a message.</summary>
    private bool? YearMayComeFirst { get; init; }

    private DateTime Today => (NowMs is { } now ? DateTimeOffset.FromUnixTimeMilliseconds(now) : TimeProvider.System.GetUtcNow()).Date;

    public static long ReadUnit(Cell cell) => UnitWords.InCell(cell.Text)
        ?? throw new InputException($"{InputException.Quote(cell.Text)} is not a unit; use seconds, minutes, hours or days");

    public static DateOrder ReadOrder(Cell cell) => (DateOrder)cell.AsChoice(["dmy", "mdy", "ymd"]);

    /// <summary>With what a file's own dates and numbers settle, as far as the user has not.</summary>
    public CalendarTimes SettledBy(IEnumerable<Cell> cells)
    {
        var instants = cells.Where(cell => cell is { Field.Kind: FieldKind.Instant, Scalar: not null }).ToList();
        var dates = instants.Select(cell => WrittenDate.Within(cell.Folded)).OfType<WrittenDate>().ToList();
        var named = instants.Select(cell => cell.Name).Distinct().Select(OrderNamedBy).OfType<DateOrder>().Distinct().ToList();
        return this with
        {
            DateOrder = DateOrder ?? (named is [var only] ? only : null),
            ShownOrder = WrittenDate.OrderShownBy(dates),
            YearMayComeFirst = WrittenDate.YearMayComeFirst(dates, Today),
            Marks = Marks.SettledBy(cells, DurationUnitMs),
        };
    }

    public override long Duration(Cell cell)
    {
        var (text, mark, unitMs) = (cell.Folded, Marks.ApplyStrictly(cell).Mark, cell.UnitMs ?? DurationUnitMs);
        if ((cell with { Mark = Durations.MarkOf(text, unitMs, mark) }).TryNumber() is not { } count)
        {
            var ms = Durations.ParseMs(text, mark);
            return cell.UnitMs < Durations.HourMs && text.AsSpan().Count(':') == 1
                ? throw new InputException(
                    $"{InputException.Quote(text)} is ambiguous, as it may start with hours or minutes; write it as h:mm:ss")
                : ms;
        }

        // Never a guess: 48 seconds read for 48 hours ships untested parts.
        return Durations.ToMs(count, unitMs ?? throw new InputException(
            $"{InputException.Quote(text)} has no unit; write it like \"{count}h\", name the field {cell.Field.Name}Hours, "
            + $"or set {DurationUnitSetting}"), text);
    }

    public override long Instant(Cell cell)
    {
        var text = cell.Folded;
        if ((cell.UnitMs is null && Instants.IsCompact(text)) || Marks.Apply(cell).TryNumber() is not { } number)
        {
            RefuseDoubtfulYear(text);
            return Instants.ParseMs(
                text, () => ZoneNamedBy(cell.Name) ?? Zone(), DateOrder ?? ShownOrder, DateOrderSetting, cell.Field.Begins);
        }

        // Under a name like dueMs, two days must not pass for a date in epoch seconds.
        var epochMs = Instants.FromEpoch(number, text);
        return cell.UnitMs is not { } unitMs || epochMs == decimal.Floor(number * unitMs)
            ? epochMs
            : throw new InputException(
                $"{InputException.Quote(text)} is no date in the unit of its name; write it like 2027-03-01T08:00:00Z");
    }

    /// <summary>As by the heading <c>Due (MM/DD/YYYY)</c>.</summary>
    private static DateOrder? OrderNamedBy(string name) => Vocabulary.Normalize(name) switch
    {
        var plain when plain.Contains("yymmdd", StringComparison.Ordinal) => Values.DateOrder.YearFirst,
        var plain when plain.Contains("mmddyy", StringComparison.Ordinal) => Values.DateOrder.MonthFirst,
        var plain when plain.Contains("ddmmyy", StringComparison.Ordinal) => Values.DateOrder.DayFirst,
        _ => null,
    };

    /// <summary>As by <c>dueUtc</c>, or the heading <c>Due (UTC+8)</c>.</summary>
    private static TimeZoneInfo? ZoneNamedBy(string name)
    {
        if (UtcInName().Match(Characters.Fold(name)) is not { Success: true, Groups: var part })
        {
            return null;
        }

        int Number(string group) => int.Parse($"{part["sign"].Value}0{part[group].Value}", CultureInfo.InvariantCulture);
        return TimeZoneInfo.CreateCustomTimeZone(name, new(Number("h"), Number("m"), 0), null, null);
    }

    [GeneratedRegex(@"(utc|\bgmt)(\s?(?<sign>[+-])\s?(?<h>1[0-3]|0?[0-9])(:?(?<m>[0-5][0-9]))?)?(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex UtcInName();

    private void RefuseDoubtfulYear(string text)
    {
        if (DateOrder is null && YearMayComeFirst != false && WrittenDate.Within(text) is { IsShort: true } date
            && (YearMayComeFirst ?? WrittenDate.YearMayComeFirst([date], Today)))
        {
            throw new InputException(
                $"{InputException.Quote(text)} is ambiguous, as its year may be {2000 + date.Day} or {date.Year}; write all four digits"
                + (DateOrderSetting is null ? "" : $", or set {DateOrderSetting}"));
        }
    }
}

namespace Ovend.Model;

/// <summary>When someone is there to load and unload.</summary>
internal abstract record Staffing
{
    /// <summary>All the windows that end at this time or later, in order of start. They may overlap. Both ends are staffed.</summary>
    public abstract IEnumerable<Window> WindowsFrom(long time);
}

/// <summary>The same windows in every period, the first of which begins at 0.</summary>
/// <param name="Windows">At least one. Each begins within the period, and is no longer than it.</param>
internal sealed record PeriodicStaffing(long Every, IReadOnlyList<Window> Windows) : Staffing
{
    public override IEnumerable<Window> WindowsFrom(long time)
    {
        Window[] ordered = [.. Windows.OrderBy(window => window.From)];
        for (var period = ((time / Every) - (time < 0 ? 2 : 1)) * Every; ; period += Every)
        {
            foreach (var window in ordered.Where(window => period + window.To >= time))
            {
                yield return new(period + window.From, period + window.To);
            }
        }
    }
}

/// <summary>A shift by the plant's clocks.</summary>
/// <param name="Days">Those on which it begins; at least one.</param>
/// <param name="To">Up to 24:00. If it is before <paramref name="From"/>, it is on the next day.</param>
internal sealed record Shift(IReadOnlyList<DayOfWeek> Days, TimeSpan From, TimeSpan To);

/// <summary>Weekly shifts in a time zone, in epoch milliseconds. No shift begins on a holiday.</summary>
/// <param name="Shifts">At least one.</param>
internal sealed record ShiftCalendar(IReadOnlyList<Shift> Shifts, IReadOnlyList<DateOnly> Holidays, TimeZoneInfo Zone) : Staffing
{
    /// <summary>The calendar ends a little after this, so from here on every instant counts as staffed.</summary>
    private static readonly long LastMs = new DateTimeOffset(9999, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    public override IEnumerable<Window> WindowsFrom(long time)
    {
        Shift[] ordered = [.. Shifts.OrderBy(shift => shift.From)];

        // A shift that is still on began on the day before at the earliest, in a zone that may be a day behind UTC.
        var day = DateTime.SpecifyKind(DateTime.UnixEpoch.AddMilliseconds(Math.Clamp(time, 0, LastMs)).Date, DateTimeKind.Unspecified);
        for (day = day.AddDays(-2); day.Year < 9999; day = day.AddDays(1))
        {
            foreach (var shift in Holidays.Contains(DateOnly.FromDateTime(day)) ? [] : ordered)
            {
                if (shift.Days.Contains(day.DayOfWeek) && WindowOf(shift, day) is var window && window.To >= Math.Max(time, window.From))
                {
                    yield return window;
                }
            }
        }

        yield return new(LastMs, long.MaxValue / 4);
    }

    private Window WindowOf(Shift shift, DateTime day) =>
        new(EpochMs(day + shift.From), EpochMs(day.AddDays(shift.To < shift.From ? 1 : 0) + shift.To));

    /// <summary>A time that the clocks skip or repeat is read as standard time.</summary>
    private long EpochMs(DateTime local) => new DateTimeOffset(local, Zone.GetUtcOffset(local)).ToUnixTimeMilliseconds();
}

/// <summary>Staffing in the ticks of a frame. A window keeps only the ticks that lie within it.</summary>
internal sealed record StaffingInTicks(Staffing Fine, TimeFrame Frame) : Staffing
{
    public override IEnumerable<Window> WindowsFrom(long time) => Fine.WindowsFrom(Frame.FromTicks(time))
        .Select(window => new Window(Frame.Up(window.From - Frame.Origin), Frame.Down(window.To - Frame.Origin)))
        .Where(window => window.From <= window.To);
}

/// <summary>Staffing in a unit that is so many times finer.</summary>
internal sealed record ScaledStaffing(Staffing Coarse, long Factor) : Staffing
{
    public override IEnumerable<Window> WindowsFrom(long time) => Coarse.WindowsFrom(time / Factor)
        .Select(window => new Window(window.From * Factor, window.To * Factor))
        .Where(window => window.To >= time);
}

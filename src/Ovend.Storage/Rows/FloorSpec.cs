using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Storage.Rows;

/// <summary>A plan's shop floor as JSON, but for its setups, which have a column. These names are the file's format.</summary>
internal sealed record FloorSpec(ChangeoverSpec[]? Changeovers, bool SetupAhead, StaffingSpec? Staffing, BoardSpec[]? Boards)
{
    public static FloorSpec Plain { get; } = From(ShopFloor.Plain);

    public static FloorSpec From(ShopFloor floor) => new(
        floor.Changeovers is [] ? null : [.. floor.Changeovers.Select(one => new ChangeoverSpec(one.From, one.To, one.Time, one.Cost))],
        floor.SetupAhead,
        floor.Staffing is null ? null : StaffingSpec.From(floor.Staffing),
        floor.Boards is [] ? null : [.. floor.Boards.Select(kind => new BoardSpec(kind.Id, kind.Count, kind.Sockets))]);

    public ShopFloor ToFloor(IReadOnlyDictionary<string, long> setups) => new()
    {
        Setups = setups,
        Changeovers = [.. (Changeovers ?? []).Select(one => new Changeover(one.From, one.To, one.TimeMs, one.Cost))],
        SetupAhead = SetupAhead,
        Staffing = Staffing?.ToStaffing(),
        Boards = [.. (Boards ?? []).Select(kind => new BoardStock(kind.Id, kind.Count, kind.Sockets))],
    };
}

internal sealed record ChangeoverSpec(string From, string To, long TimeMs, decimal Cost);

internal sealed record BoardSpec(string Id, int Count, int? Sockets);

internal sealed record BoardUseSpec(string Board, int Count, long From, long To);

/// <param name="Days">From 0 for Sunday.</param>
internal sealed record ShiftSpec(DayOfWeek[] Days, TimeSpan From, TimeSpan To);

/// <summary>Either shifts, holidays and a zone, or a period and its windows.</summary>
internal sealed record StaffingSpec(ShiftSpec[]? Shifts, DateOnly[]? Holidays, string? Zone, long EveryMs = 0, long[][]? Windows = null)
{
    public static StaffingSpec From(Staffing staffing) => staffing switch
    {
        ShiftCalendar calendar => new(
            [.. calendar.Shifts.Select(shift => new ShiftSpec([.. shift.Days], shift.From, shift.To))],
            [.. calendar.Holidays],
            calendar.Zone.Id),
        PeriodicStaffing periodic => new(null, null, null, periodic.Every, OvenSpec.Pairs(periodic.Windows)),
        _ => throw new ArgumentOutOfRangeException(nameof(staffing), staffing, "Only a plant's own staffing is stored."),
    };

    public Staffing ToStaffing() => Shifts is null
        ? new PeriodicStaffing(EveryMs, OvenSpec.Windows(Windows))
        : new ShiftCalendar(
            [.. Shifts.Select(shift => new Shift(shift.Days, shift.From, shift.To))],
            Holidays!,
            Instants.FindZone(Zone!));
}

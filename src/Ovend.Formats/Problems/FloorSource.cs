using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>What a problem says about its floor, with the records found but not yet read.</summary>
/// <param name="top">The problem's own fields.</param>
internal sealed class FloorSource(FieldSet top)
{
    private static readonly Field Families = new("families", FieldKind.Plain, "recipes");
    private static readonly Field Staffing = new("staffing");
    private static readonly Field Boards = new("boards");
    private static readonly Field Changeovers = new("changeovers");
    private static readonly Field SetupAhead = new("setupAhead");

    private readonly RecordList families = RecordList.From(top.Find(Families), OvenReader.FamilyVocabulary, "family");
    private readonly RecordList boards = RecordList.From(top.Find(Boards), FloorReader.BoardVocabulary, "board", Limits.Boards);
    private readonly RecordList changeovers = RecordList.From(top.Find(Changeovers), FloorReader.ChangeoverVocabulary, "changeover");

    public static IReadOnlyList<Field> Fields { get; } = [Families, Staffing, Boards, Changeovers, SetupAhead];

    public IReadOnlyList<RecordList> Lists => [families, boards, changeovers];

    /// <summary>Whether its shifts, or what it takes from the plant, leave no room for bare numbers.</summary>
    public bool NeedsCalendar(ShopFloor plant) =>
        (top.Find(Staffing) is { } staffing ? StaffingReader.HasShifts(staffing) : plant.Staffing is not null)
        || (families.Records.Count == 0 && plant.Setups.Values.Any(setup => setup > 0))
        || (changeovers.Records.Count == 0 && plant.Changeovers.Any(pair => pair.Time > 0));

    /// <param name="plant">Gives each part that the problem leaves out.</param>
    public ShopFloor Read(Times times, ShopFloor plant) => WithTimeToLoad(new()
    {
        Setups = families.Records.Count == 0
            ? plant.Setups
            : families.ReadAll(family => OvenReader.ReadFamily(family, times), family => family.Id).ToDictionary(),
        Staffing = top.Optional(Staffing, cell => StaffingReader.Read(cell, times), plant.Staffing),
        Boards = boards.Records.Count == 0 ? plant.Boards : boards.ReadAll(FloorReader.ReadBoard, board => board.Id),
        Changeovers = changeovers.Records.Count == 0 ? plant.Changeovers : ReadChangeovers(times),
        SetupAhead = top.Optional(SetupAhead, cell => cell.AsBoolean(), false),
    });

    /// <summary>Someone must be there at both ends of a changeover that runs ahead. Otherwise a batch might never start.</summary>
    private static ShopFloor WithTimeToLoad(ShopFloor floor)
    {
        const int WindowsLookedAt = 4096;
        var longest = floor.Setups.Values.Concat(floor.Changeovers.Select(pair => pair.Time)).DefaultIfEmpty().Max();
        return floor is { SetupAhead: true, Staffing: { } staffing }
            && Window.Merged(staffing.WindowsFrom(0).Take(WindowsLookedAt)).All(window => window.To - window.From < longest)
            ? throw new InputException("setupAhead: a changeover is longer than any staffed period; shorten it, or leave setupAhead out")
            : floor;
    }

    private IReadOnlyList<Changeover> ReadChangeovers(Times times)
    {
        var pairs = changeovers.ReadAll(pair => FloorReader.ReadChangeover(pair, times), _ => null);
        return InputException.At(Changeovers.Name, () => FloorReader.Checked(pairs));
    }
}

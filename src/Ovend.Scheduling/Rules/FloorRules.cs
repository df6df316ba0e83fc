using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>The part of the rulebook that all the ovens share, for some jobs. It never changes.</summary>
internal sealed class FloorRules
{
    public const int NoBoard = -1;

    private readonly Dictionary<string, int> kinds;

    /// <param name="jobs">All that it will be asked about.</param>
    /// <param name="isForSearch">It will be asked very often, about times from 0 on.</param>
    public FloorRules(ShopFloor floor, IEnumerable<Job> jobs, bool isForSearch = false)
    {
        (Floor, Families) = (floor, new(jobs));
        Changeovers = new(floor, Families);
        StaffedHours = floor.Staffing is { } staffing ? new(staffing, isForSearch) : null;
        kinds = floor.Boards.Index().ToDictionary(kind => kind.Item.Id, kind => kind.Index);
        Stock = [.. floor.Boards.Select(kind => kind.Count), 0];
    }

    public ShopFloor Floor { get; }

    public FamilyNumbers Families { get; }

    public ChangeoverTable Changeovers { get; }

    /// <summary>Null if someone is always there.</summary>
    public StaffedHours? StaffedHours { get; }

    /// <summary>By kind of board, in the floor's order. A last kind, with no boards, stands for all that are not listed.</summary>
    public int[] Stock { get; }

    public int KindOf(string? board) => board is null || kinds.Count == 0 ? NoBoard : kinds.GetValueOrDefault(board, kinds.Count);

    public BoardNeeds NeedsOf(IEnumerable<Job> jobs)
    {
        var needs = new BoardNeeds();
        foreach (var job in jobs)
        {
            needs.Add(KindOf(job.Board), job.Size);
        }

        return needs;
    }
}

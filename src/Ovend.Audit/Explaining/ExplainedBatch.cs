using Ovend.Model;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Explaining;

/// <summary>A batch with its oven, its jobs and the floor as they were when it was chosen, in epoch milliseconds.</summary>
/// <param name="Oven">With the family that it ran before, and available from the end of that batch.</param>
internal sealed record ExplainedBatch(Oven Oven, ShopFloor Floor, long Start, long End, IReadOnlyList<Job> Jobs)
{
    /// <summary>Those that other batches hold while it waits and runs.</summary>
    public IReadOnlyList<BoardUse> OtherBoards { get; init; } = [];

    /// <summary>The entry by which a planner chose it, if one did.</summary>
    public JournalRow? Pin { get; init; }

    public BatchRules Rules { get; } = new(Oven, Floor, Jobs);

    public Job Longest => Jobs.MaxBy(job => job.Duration)!;

    public Job MostDelicate => Jobs.MinBy(job => job.MaxDuration ?? long.MaxValue)!;

    /// <summary>Null if none has a due time.</summary>
    public Job? MostUrgent => Jobs.Where(job => job.Due is not null).MinBy(job => job.Due);

    /// <summary>From then on it only waits for someone to unload it.</summary>
    public long BurnEnd => Floor.Staffing is null
        ? End
        : Math.Min(End, Start + Rules.Length(Longest.Duration, Rules.Floor.Families[Longest], Rules.Family));
}

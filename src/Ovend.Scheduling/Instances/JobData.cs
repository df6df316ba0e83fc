using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Instances;

/// <summary>A job as the search reads it: no text, no nulls and no decimals.</summary>
internal readonly struct JobData(BatchTotals totals, long due, double weight, bool hot, int board)
{
    /// <summary>Later than any plan ends, yet safe to subtract from.</summary>
    public const long NoDue = long.MaxValue / 4 * 3;

    /// <summary>Of the job alone. A field, so that the rules read it in place.</summary>
    public readonly BatchTotals Totals = totals;

    /// <summary><see cref="NoDue"/> if it has none.</summary>
    public long Due { get; } = due;

    /// <summary>Times <see cref="Instance.WeightScale"/>.</summary>
    public double Weight { get; } = weight;

    public bool Hot { get; } = hot;

    /// <summary>From <see cref="FloorRules.KindOf"/>.</summary>
    public int Board { get; } = board;

    public long Duration => Totals.Longest;

    public long Release => Totals.Release;

    public int Size => (int)Totals.Size;

    public int Family => Totals.Family;
}

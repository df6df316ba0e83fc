using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Searching;

/// <summary>A search's part of the budget: some work, and the time up to a share of the limit.</summary>
internal sealed record BudgetShare(Budget Budget, long Work, double TimeShare)
{
    /// <summary>From 0 to 1.</summary>
    public double Spent(long work)
    {
        var time = Budget.Spent(0, long.MaxValue);
        return time >= TimeShare || work >= Work ? 1 : Math.Max(time / TimeShare, (double)work / Work);
    }
}

using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Rules;

/// <summary>What <see cref="BatchRules"/> needs of some jobs, their boards aside, to judge a batch without a look at each.</summary>
internal struct BatchTotals
{
    public static BatchTotals Empty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new() { Limit = long.MaxValue };
    }

    public int Count { get; private set; }

    /// <summary>From <see cref="FamilyNumbers"/>. It means nothing while there are no jobs.</summary>
    public int Family { get; private set; }

    public long Size { get; private set; }

    public long Longest { get; private set; }

    /// <summary>The tightest over-burn limit.</summary>
    public long Limit { get; private set; }

    /// <summary>The last release; never negative.</summary>
    public long Release { get; private set; }

    /// <summary>The ovens that some job may not use, each by its <see cref="BatchRules.Bit"/>.</summary>
    public UInt128 Barred { get; private set; }

    public static BatchTotals Of(Job job, int family, UInt128 barred) => new()
    {
        Barred = barred,
        Count = 1,
        Family = family,
        Size = job.Size,
        Longest = job.Duration,
        Limit = Math.Max(job.Duration, job.MaxDuration ?? long.MaxValue),
        Release = Math.Max(0, job.Release),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BatchTotals joining)
    {
        Count += joining.Count;
        Family = joining.Family;
        Barred |= joining.Barred;
        Size += joining.Size;
        Longest = Branchless.Max(Longest, joining.Longest);
        Limit = Branchless.Min(Limit, joining.Limit);
        Release = Branchless.Max(Release, joining.Release);
    }
}

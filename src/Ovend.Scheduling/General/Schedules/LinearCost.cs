using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>What a batch's jobs cost for any end from <see cref="From"/> to <see cref="Until"/>: a straight line.</summary>
internal struct LinearCost
{
    /// <summary>Stands for no limit, and is safe to add times to.</summary>
    public const long Endless = JobData.NoDue;

    public double Base;
    public double Slope;
    public long From;
    public long Until;

    public static LinearCost Zero => new() { From = -Endless, Until = Endless };

    /// <summary>Covers no end.</summary>
    public static LinearCost Unknown => new() { From = Endless };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers(long end) => (end >= From) & (end <= Until);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double At(long end) => Base + (Slope * end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Narrow(long from, long until) => (From, Until) = (Branchless.Max(From, from), Branchless.Min(Until, until));
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// What it costs to shift an oven's batches, told from one <see cref="Boundary"/> and without a branch. It is seldom too high, so it can
/// screen out the changes that are not worth pricing.
/// </summary>
/// <param name="LeastRate">What each tick costs, at the least, once a job has been pushed to where it starts to cost.</param>
/// <param name="LeastJump">Where that stops growing.</param>
/// <param name="MostGain">What an advance may gain beyond the slopes, where a cost falls by steps.</param>
internal readonly record struct ShiftEstimate(double LeastRate, double LeastJump, double MostGain)
{
    /// <summary>For the batches after a boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfRest(in Boundary before, long delay) => (delay * before.Push) + Past(before.Free + delay - before.ExactUntil);

    /// <summary>For those and the batch that ends at the boundary.</summary>
    /// <param name="relief">How much sooner they all are for another change. Never positive.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfBatchAndRest(in Boundary after, long shift, long relief = 0)
    {
        var end = after.Free + shift + relief;
        return (shift * (after.Push + after.Jobs.Slope)) + Past(end - Branchless.Min(after.ExactUntil, after.Jobs.Until))
            - (MostGain * ((end - Branchless.Max(after.ExactFrom, after.Jobs.From)) >>> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Past(long ticks) => double.MinNative(LeastJump, LeastRate * Branchless.Positive(ticks));
}

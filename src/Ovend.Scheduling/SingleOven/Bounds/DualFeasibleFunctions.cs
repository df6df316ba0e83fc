using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ovend.Scheduling.SingleOven.Bounds;

/// <summary>
/// Eight ways to say how much of the oven a size fills, one to a lane. In each, jobs that fit together fill no more than
/// <see cref="Full"/> (they are the dual feasible functions of bin packing), so each gives a least number of batches.
/// </summary>
internal readonly struct DualFeasibleFunctions(int capacity)
{
    public Vector256<int> Full => Vector256.Create(capacity, capacity, capacity, capacity, capacity, 2 * 3, 3 * 4, 4 * 5);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<int> Of(int size) => Vector256.Create(
        size, Threshold(size, 2), Threshold(size, 3), Threshold(size, 4), Threshold(size, 5),
        Stepped(size, 2), Stepped(size, 3), Stepped(size, 4));

    /// <summary>Small jobs count for nothing, and one that leaves room for only those counts as a full oven.</summary>
    private int Threshold(int size, int tenths)
    {
        var small = Math.Min((((long)capacity * tenths) + 9) / 10, (capacity + 1L) / 2);
        return size > capacity - small ? capacity : size < small ? 0 : size;
    }

    /// <summary>No more than k jobs fit that each take over 1 / (k + 1) of the oven, so each counts as 1 / k.</summary>
    private int Stepped(int size, int k)
    {
        var (steps, rest) = Math.DivRem((k + 1L) * size, capacity);
        return (int)steps * (rest == 0 ? k : k + 1);
    }
}

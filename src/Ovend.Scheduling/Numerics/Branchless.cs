using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ovend.Scheduling.Numerics;

/// <summary>In a loop the compiler makes a branch of <see cref="Math.Max(long, long)"/>, which random moves mispredict.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => Vector128.Max(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => Vector128.Min(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar();

    /// <summary>The value if <paramref name="a"/> is at least <paramref name="b"/>, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double IfAtLeast(double a, double b, double value) =>
        (Vector128.GreaterThanOrEqual(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b))
            & Vector128.CreateScalarUnsafe(value)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Positive(long a) => a & ~(a >> 63);
}

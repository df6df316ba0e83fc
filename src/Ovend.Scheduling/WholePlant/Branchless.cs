using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ovend.Scheduling.WholePlant;

/// <summary>Inside a loop the compiler turns <see cref="Math.Max(long, long)"/> into a branch, which random moves keep mispredicting.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => Vector128.Max(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => Vector128.Min(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Positive(long a) => a & ~(a >> 63);
}

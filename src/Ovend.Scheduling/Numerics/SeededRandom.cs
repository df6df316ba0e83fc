using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.Numerics;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, whose algorithm may change with the runtime, it gives the same numbers for ever and on
/// every machine: it uses integer arithmetic only. One for each thread.
/// </summary>
/// <param name="stream">Tells apart the generators of one search, such as those of its workers.</param>
internal sealed class SeededRandom(int seed, int stream = 0)
{
    /// <summary>What <see cref="NextExponential"/> returns for 1.</summary>
    public const int ExponentialOne = 1 << 16;

    private ulong state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>From 0 up to but not including <paramref name="count"/>; 0 if that is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)(((NextBits() >> 32) * (uint)count) >> 32);

    /// <summary>From <paramref name="from"/> up to but not including <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int from, int to) => from + Next(to - from);

    /// <summary>From 0 up to but not including 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>
    /// Close to -ln(uniform), in units of <see cref="ExponentialOne"/>. An annealer accepts a loss of at most its temperature times
    /// this, and so needs no <see cref="Math.Exp"/>, whose last bit differs between platforms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextExponential()
    {
        const long Ln2 = 45426;
        const long Curvature = 22713;
        var bits = NextBits() | 1;
        var zeros = BitOperations.LeadingZeroCount(bits);
        var fraction = (long)((bits << zeros) >> 47) & 0xFFFF;

        // log2(1 + f) is f + 0.3466 f (1 - f) to within 0.008.
        var log = fraction + ((fraction * (ExponentialOne - fraction) * Curvature) >> 32);
        return (int)(((((zeros + 1L) << 16) - log) * Ln2) >> 16);
    }

    /// <summary>The most that an annealer at this temperature lets its next move cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextAllowance(double temperature) => temperature * (1.0 / ExponentialOne) * NextExponential();

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Schedules;

/// <summary>A set of small numbers that finds the next member quickly, however sparse: a bit for each, and one for each word.</summary>
internal sealed class RankSet(int limit)
{
    public const int None = -1;

    private readonly ulong[] words = new ulong[(limit >> 6) + 1];
    private readonly ulong[] usedWords = new ulong[(limit >> 12) + 2];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int rank)
    {
        words[rank >> 6] |= 1UL << rank;
        usedWords[rank >> 12] |= 1UL << (rank >> 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int rank)
    {
        if ((words[rank >> 6] &= ~(1UL << rank)) == 0)
        {
            usedWords[rank >> 12] &= ~(1UL << (rank >> 6));
        }
    }

    /// <summary>The least member that is at least <paramref name="rank"/>, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int From(int rank)
    {
        var word = rank >> 6;
        if (words[word] >> rank is not 0 and var rest)
        {
            return rank + BitOperations.TrailingZeroCount(rest);
        }

        var group = ++word >> 6;
        var used = usedWords[group] & (ulong.MaxValue << word);
        while (used == 0)
        {
            if (++group == usedWords.Length)
            {
                return None;
            }

            used = usedWords[group];
        }

        word = (group << 6) + BitOperations.TrailingZeroCount(used);
        return (word << 6) + BitOperations.TrailingZeroCount(words[word]);
    }
}

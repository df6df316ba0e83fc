using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.Rules;

/// <summary>The boards that some jobs hold, by kind.</summary>
internal sealed class BoardNeeds
{
    private (int Kind, int Count)[] needs = new (int, int)[4];
    private int kinds;

    public ReadOnlySpan<(int Kind, int Count)> All => new(needs, 0, kinds);

    public void Clear() => kinds = 0;

    /// <summary>Whether a stock has enough for these jobs and for one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit(int kind, int count, int[] stock) =>
        kind == FloorRules.NoBoard || (long)count + (IndexOf(kind) is var index && index < kinds ? needs[index].Count : 0) <= stock[kind];

    /// <summary>Whether a stock has enough for these jobs and for those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit(BoardNeeds others, int[] stock)
    {
        foreach (var (kind, count) in others.All)
        {
            if (!Admit(kind, count, stock))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int kind, int count)
    {
        if (kind == FloorRules.NoBoard)
        {
            return;
        }

        var index = IndexOf(kind);
        if (index == kinds)
        {
            if (kinds == needs.Length)
            {
                Array.Resize(ref needs, 2 * kinds);
            }

            needs[kinds++] = (kind, 0);
        }

        needs[index].Count += count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int kind)
    {
        var index = 0;
        while (index < kinds && needs[index].Kind != kind)
        {
            index++;
        }

        return index;
    }
}

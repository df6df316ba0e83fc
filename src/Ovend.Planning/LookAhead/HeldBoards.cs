using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ovend.Planning.LookAhead;

/// <summary>The boards that are in ovens during a rollout. A batch that is planned for later counts as holding its own already.</summary>
internal sealed class HeldBoards(int[] stock)
{
    private readonly List<(int Kind, float Count, float Until)> held = [];
    private readonly float[] free = new float[stock.Length];

    /// <summary>The first time at which any come back, as of the last <see cref="FreeAt"/>.</summary>
    public float NextReturn { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int kind, float count, float until)
    {
        if (kind >= 0)
        {
            held.Add((kind, count, until));
        }
    }

    public void CopyFrom(HeldBoards other)
    {
        held.Clear();
        held.AddRange(other.held);
    }

    /// <summary>By kind, for the caller to use up until the next call. It forgets the boards that have come back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] FreeAt(float now)
    {
        for (var kind = 0; kind < stock.Length; kind++)
        {
            free[kind] = stock[kind];
        }

        var all = CollectionsMarshal.AsSpan(held);
        var (kept, next) = (0, float.PositiveInfinity);
        foreach (var use in all)
        {
            if (use.Until > now)
            {
                (all[kept++], next) = (use, float.MinNative(next, use.Until));
                free[use.Kind] -= use.Count;
            }
        }

        CollectionsMarshal.SetCount(held, kept);
        NextReturn = next;
        return free;
    }
}

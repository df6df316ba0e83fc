using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>The states that wait for their level, and the account of all that were given up for lack of room.</summary>
internal sealed class Frontier(States states)
{
    private readonly Stack<Shortlist> spare = new();
    private Shortlist?[] lists = [];
    private int width;

    /// <summary>The least bound of any state given up. Nothing that the pass missed is better.</summary>
    public long LeastGivenUp { get; private set; }

    public void Start(int levels, int mostPerLevel)
    {
        lists = lists.Length < levels ? new Shortlist?[levels] : lists;
        Array.Clear(lists, 0, levels);
        (width, LeastGivenUp) = (mostPerLevel, long.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CutoffAt(int level) => lists[level]?.Cutoff ?? double.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GiveUp(long bound) => LeastGivenUp = Math.Min(LeastGivenUp, bound);

    /// <summary>Adds a new state, unless its set has been reached as soon. Its guess must be below the level's cutoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int level, in State state, ReadOnlySpan<ulong> set, double guess)
    {
        if (states.WasReached(set, state.Time, out var slot, out var slower))
        {
            return;
        }

        if (slower != States.None)
        {
            states[slower].IsDominated = true;
        }

        if (states.Add(state, set, slot) is not States.None and var added)
        {
            Queue(level, added, guess);
        }
        else
        {
            GiveUp(state.Bound);
        }
    }

    /// <summary>Takes over the caller's hold on a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Queue(int level, int state, double guess)
    {
        var list = lists[level] ??= spare.Count > 0 ? spare.Pop() : new();
        var loser = guess < list.Cutoff ? list.Add(state, guess, width) : state;
        if (loser != States.None)
        {
            GiveUp(states[loser].IsDominated ? long.MaxValue : states[loser].Bound);
            states.Release(loser);
        }
    }

    /// <summary>Moves a level's states into an array, best first, and returns their number. The caller now holds them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Take(int level, ref int[] taken)
    {
        if (lists[level] is not { Count: var count } list)
        {
            return 0;
        }

        taken = taken.Length < count ? new int[2 * count] : taken;
        list.MoveTo(taken);
        spare.Push(list);
        lists[level] = null;
        return count;
    }
}

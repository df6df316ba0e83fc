using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>A point that the time-reversed search can reach. Its set of remaining jobs is kept in <see cref="States"/>.</summary>
internal struct State
{
    /// <summary>When the oven is free.</summary>
    public long Time;

    /// <summary>No way on from here ends sooner.</summary>
    public long Bound;

    /// <summary>The <see cref="BeamHeuristic"/>'s price of the remaining jobs.</summary>
    public double Price;

    public int Parent, Holders;

    /// <summary>Whether the oven has stood idle until <see cref="Time"/> for a release.</summary>
    public bool Waited;

    /// <summary>Whether the same set has since been reached sooner.</summary>
    public bool IsDominated;
}

/// <summary>The states of a pass, in bounded memory that is reused. A state lasts while a queue or a child holds it.</summary>
internal sealed class States(long mostBytes)
{
    public const int None = -1;

    /// <summary>With its share of the queues and of the table.</summary>
    private const int BytesBesideSet = 72;

    private State[] states = new State[256];
    private ulong[] sets = [];

    /// <summary>By hash of a set, one more than the state that last had it. Collisions only forget.</summary>
    private int[] table = [];

    private int words, most, used, firstFree, tableShift;

    /// <summary>The share of its memory that the pass needed.</summary>
    public double Peak => (double)used / most;

    public ref State this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref states[state];
    }

    public void Clear(int wordsPerSet, int width)
    {
        (words, used, firstFree) = (wordsPerSet, 0, None);
        most = (int)(mostBytes / (BytesBesideSet + (8 * words)));
        tableShift = 64 - int.Log2((int)Math.Min(most, 256L * width)) - 1;
        if (table.Length < 1 << (64 - tableShift))
        {
            table = new int[1 << (64 - tableShift)];
        }

        Array.Clear(table, 0, 1 << (64 - tableShift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> SetOf(int state) => sets.AsSpan(state * words, words);

    /// <summary>Stores a state with one holder. Gives <see cref="None"/> if memory is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(in State state, ReadOnlySpan<ulong> set, int slot)
    {
        var added = firstFree;
        if (added != None)
        {
            firstFree = states[added].Parent;
        }
        else if (used == most)
        {
            return None;
        }
        else if ((added = used++) >= states.Length || used * words > sets.Length)
        {
            Grow();
        }

        (states[added], table[slot]) = (state, added + 1);
        states[added].Holders = 1;
        var stored = SetOf(added);
        for (var word = 0; word < stored.Length; word++)
        {
            stored[word] = set[word];
        }

        if (state.Parent != None)
        {
            states[state.Parent].Holders++;
        }

        return added;
    }

    /// <summary>Whether the set has been reached by then already. A state that reached it later is marked as overtaken.</summary>
    /// <param name="slot">For <see cref="Add"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool WasReached(ReadOnlySpan<ulong> set, long time, out int slot, out int slower)
    {
        ulong hash = 0;
        foreach (var word in set)
        {
            hash = (hash ^ word ^ (word >> 29)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        slot = (int)((hash * 0xBF58476D1CE4E5B9) >> tableShift);
        slower = table[slot] - 1;
        for (var word = 0; slower != None && word < set.Length; word++)
        {
            slower = sets[(slower * words) + word] == set[word] ? slower : None;
        }

        return slower != None && states[slower].Time <= time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(int state)
    {
        while (state != None && --states[state].Holders == 0)
        {
            (state, states[state].Parent, firstFree) = (states[state].Parent, firstFree, state);
        }
    }

    private void Grow()
    {
        var count = Math.Min(most, Math.Max(256, 3 * used));
        Array.Resize(ref states, Math.Max(states.Length, count));
        Array.Resize(ref sets, Math.Max(sets.Length, count * words));
    }
}

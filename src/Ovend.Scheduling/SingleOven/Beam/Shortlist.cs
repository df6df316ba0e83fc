using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>The states with the best guesses at one level: a heap of bounded size with the worst on top.</summary>
internal sealed class Shortlist
{
    private Entry[] entries = new Entry[4];

    public int Count { get; private set; }

    /// <summary>A guess must be below this to get in.</summary>
    public double Cutoff { get; private set; } = double.MaxValue;

    /// <summary>Adds a state whose guess is below the cutoff. Returns the one that had to go, or <see cref="States.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(int state, double guess, int width)
    {
        var evicted = States.None;
        if (Count >= width)
        {
            evicted = entries[0].State;
            Sink(new() { Guess = guess, State = state }, Count);
        }
        else
        {
            if (Count == entries.Length)
            {
                Array.Resize(ref entries, 2 * Count);
            }

            var place = Count++;
            for (; place > 0 && entries[(place - 1) / 2].Guess < guess; place = (place - 1) / 2)
            {
                entries[place] = entries[(place - 1) / 2];
            }

            entries[place] = new() { Guess = guess, State = state };
        }

        Cutoff = Count >= width ? entries[0].Guess : double.MaxValue;
        return evicted;
    }

    /// <summary>Empties it into an array, best first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int[] states)
    {
        for (Cutoff = double.MaxValue; Count > 0;)
        {
            states[--Count] = entries[0].State;
            Sink(entries[Count], Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sink(Entry entry, int count)
    {
        var place = 0;
        for (int child; (child = (2 * place) + 1) < count; place = child)
        {
            child += child + 1 < count && entries[child + 1].Guess > entries[child].Guess ? 1 : 0;
            if (entries[child].Guess <= entry.Guess)
            {
                break;
            }

            entries[place] = entries[child];
        }

        entries[place] = entry;
    }

    private struct Entry
    {
        public double Guess;
        public int State;
    }
}

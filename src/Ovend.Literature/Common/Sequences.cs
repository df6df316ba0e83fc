using Ovend.Scheduling.Numerics;

namespace Ovend.Literature.Common;

/// <summary>The moves on a sequence that several papers share.</summary>
internal static class Sequences
{
    public static int[] Identity(int count) => [.. Enumerable.Range(0, count)];

    public static int[] Shuffled(int count, SeededRandom random)
    {
        var sequence = Identity(count);
        random.Shuffle(sequence.AsSpan());
        return sequence;
    }

    public static void Swap<T>(Span<T> sequence, int one, int other) => (sequence[one], sequence[other]) = (sequence[other], sequence[one]);

    /// <summary>Takes out the item at <paramref name="from"/> and puts it back so that it stands at <paramref name="to"/>.</summary>
    public static void Insert<T>(Span<T> sequence, int from, int to)
    {
        var item = sequence[from];
        if (from < to)
        {
            sequence[(from + 1)..(to + 1)].CopyTo(sequence[from..]);
        }
        else
        {
            sequence[to..from].CopyTo(sequence[(to + 1)..]);
        }

        sequence[to] = item;
    }

    /// <summary>Another position at most <paramref name="reach"/> away; the same one only if there is no other.</summary>
    public static int Near(this SeededRandom random, int position, int count, int reach)
    {
        var (first, last) = (Math.Max(0, position - reach), Math.Min(count - 1, position + reach));
        var other = random.Next(first, last);
        return first < last && other >= position ? other + 1 : other;
    }

    /// <summary>Two positions, which differ if they can.</summary>
    public static (int From, int To) TwoPositions(this SeededRandom random, int count)
    {
        var from = random.Next(count);
        return (from, random.Near(from, count, count));
    }
}

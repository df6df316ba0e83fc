using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.SplitMerge;

/// <summary>
/// Finds the best interleaving and batching of two subsequences (Cabo et al. 2015, section 4.4), with O(b) transitions a state in place
/// of b². State (i, j) has the first i and j jobs of the subsequences taken, and its value is the least maximum lateness of the rest:
/// <code>F(i, j) = min over first batches of  length + max(F(i', j'), -earliest due of all the rest)</code>
/// Taking more jobs never raises F, so of the batches of one length only the fullest count. Those are the ones that stop at longer
/// jobs on both subsequences, and those that stop because the oven is full.
/// </summary>
internal sealed class Merger
{
    /// <summary>Above every value. Times are scaled so that sums with it do not overflow.</summary>
    public const int Infinite = 1 << 30;

    private readonly int capacity;
    private readonly bool unitSizes;
    private readonly int stride;

    /// <summary>F(i, j) at (i + j) * stride + i, so that the states behind a full oven of equal jobs lie side by side.</summary>
    private readonly int[] values;

    /// <summary>Laid out alike: the state after taking the shorter next job, and all that follow it without being longer.</summary>
    private readonly (short I, short J)[] plateauEnds;

    public Merger(Workload workload, int mostJobs)
    {
        (capacity, unitSizes, stride) = (workload.Capacity, workload.HasUnitSizes, mostJobs + 1);
        (X, Y) = (new(workload, mostJobs, reversed: false), new(workload, mostJobs, reversed: true));
        values = new int[(stride * stride) + Vector<int>.Count];
        plateauEnds = new (short, short)[stride * stride];
    }

    public Subsequence X { get; }

    public Subsequence Y { get; }

    /// <summary>Merges the subsequences into a schedule, from a position on. Returns the work done.</summary>
    /// <param name="tail">The maximum lateness of what follows them, were it to start at 0.</param>
    public long Merge(Schedule schedule, int from, long tail)
    {
        // Values are held in 32 bits, counted from the earliest due time. Only a span of decades in seconds needs coarser units.
        var origin = Math.Min(Math.Min(X.EarliestDue(), Y.EarliestDue()), -tail);
        var span = X.TotalLength() + Y.TotalLength();
        var shift = Math.Max(0, BitOperations.Log2((ulong)span) - 27);
        X.Prepare(origin, span, shift);
        Y.Prepare(origin, span, shift);
        Fill((int)(Math.Max(tail + origin, -span) >> shift));
        Trace(schedule, from);
        var perBatch = Math.Min(schedule.Workload.JobsPerBatch, X.Count + Y.Count);
        var perState = unitSizes ? 20 + (perBatch / 4) : 20 + (5 * perBatch);
        return ((X.Count + 1L) * (Y.Count + 1) * perState) + ((X.Count + Y.Count) * (30L + perBatch));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int i, int j) => ((i + j) * stride) + i;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int tail)
    {
        var (x, y) = (X, Y);
        values[At(x.Count, y.Count)] = tail;
        for (var taken = x.Count + y.Count - 1; taken >= 0; taken--)
        {
            for (int i = Math.Max(0, taken - y.Count), last = Math.Min(x.Count, taken); i <= last; i++)
            {
                var j = taken - i;
                var floor = Math.Max(x.Urgency[i], y.Urgency[j]);
                var best = unitSizes ? BestFullOfEquals(i, j, floor) : BestFull(i, j, floor);
                values[At(i, j)] = BestBeforeLonger(i, j, floor, best);
            }
        }
    }

    /// <summary>Hops from plateau to plateau, which takes about log b steps, until the oven is full or no gain is possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestBeforeLonger(int i, int j, int floor, int best)
    {
        var (xLength, yLength, xSlots, ySlots) = (X.Length, Y.Length, X.SlotsBefore, Y.SlotsBefore);
        var length = Math.Min(xLength[i], yLength[j]);
        var (k, l) = xLength[i] <= yLength[j] ? (i + 1, j) : (i, j + 1);
        while (Math.Min(xLength[k], yLength[l]) <= length)
        {
            (k, l) = plateauEnds[At(k, l)];
        }

        plateauEnds[At(i, j)] = ((short)k, (short)l);
        for (var room = xSlots[i] + ySlots[j] + capacity; xSlots[k] + ySlots[l] <= room; (k, l) = plateauEnds[At(k, l)])
        {
            best = Math.Min(best, length + Math.Max(values[At(k, l)], floor));
            length = Math.Min(xLength[k], yLength[l]);
            if (length == Infinite || length + floor >= best)
            {
                break;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestFullOfEquals(int i, int j, int floor)
    {
        var (least, most) = (Math.Max(0, capacity - (Y.Count - j)), Math.Min(capacity, X.Count - i));
        var (best, floors) = (new Vector<int>(Infinite), new Vector<int>(floor));
        for (var k = least; k <= most; k += Vector<int>.Count)
        {
            var length = Vector.Max(X.LongestOfNext(i, k), Y.LongestOfNext(j, k));
            var value = length + Vector.Max(new Vector<int>(values, At(i + k, j + capacity - k)), floors);
            var inRange = Vector.LessThanOrEqual(Vector<int>.Indices, new Vector<int>(most - k));
            best = Vector.Min(best, Vector.ConditionalSelect(inRange, value, best));
        }

        return Lanes.Min(best);
    }

    /// <summary>Follows the staircase of batches that have no room for the next job of one subsequence or the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestFull(int i, int j, int floor)
    {
        var (x, y, best) = (X, Y, Infinite);
        var room = x.SlotsBefore[i] + y.SlotsBefore[j] + capacity;
        for (int k = i, l = j + y.Fitting[j]; l >= j;)
        {
            if (k > i || l > j)
            {
                var length = Math.Max(x.Longest(i, k - i), y.Longest(j, l - j));
                best = Math.Min(best, length + Math.Max(values[At(k, l)], floor));
            }

            (k, l) = k < x.Count && x.SlotsBefore[k + 1] + y.SlotsBefore[l] <= room ? (k + 1, l) : (k, l - 1);
        }

        return best;
    }

    /// <summary>Of the first batches that reach a state's value, takes the one that leaves the rest least late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(Schedule schedule, int at)
    {
        var (x, y) = (X, Y);
        for (int i = 0, j = 0; i < x.Count || j < y.Count;)
        {
            var (floor, value) = (Math.Max(x.Urgency[i], y.Urgency[j]), values[At(i, j)]);
            var room = x.SlotsBefore[i] + y.SlotsBefore[j] + capacity;
            var (bestK, bestL, least) = (i, j, int.MaxValue);
            for (var k = i; k <= i + x.Fitting[i]; k++)
            {
                for (var l = k == i ? j + 1 : j; l <= y.Count && x.SlotsBefore[k] + y.SlotsBefore[l] <= room; l++)
                {
                    var length = Math.Max(x.Longest(i, k - i), y.Longest(j, l - j));
                    if (length + floor <= value && length + values[At(k, l)] is var rest && rest <= least)
                    {
                        (bestK, bestL, least) = (k, l, rest);
                    }
                }
            }

            for (; i < bestK || j < bestL; at++)
            {
                schedule.Jobs[at] = i < bestK ? x.Jobs[i++] : y.Jobs[j++];
                schedule.Closes[at] = i == bestK && j == bestL;
            }
        }
    }
}

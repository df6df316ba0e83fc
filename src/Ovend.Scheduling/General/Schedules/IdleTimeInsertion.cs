using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Times a sequence for the least weighted earliness and tardiness; of equal timings it takes the earliest. A batch's delay is its end less
/// the lengths up to and including its own, and may only grow along the sequence. That makes the timing an isotonic regression, solved in
/// one pass with a heap of the points where the cost's slope changes. Downtime is settled by branching on the batch that meets it.
/// </summary>
internal sealed class IdleTimeInsertion(Cost cost)
{
    /// <summary>Enough for the exact answer with a few windows. Past it, a batch that meets downtime stays ahead of it if it can.</summary>
    private const int MostBranches = 48;

    private readonly JobData[] jobs = cost.Instance.Jobs;
    private readonly bool isExact = IsExactFor(cost.Instance);

    // A job's slope before its due time, and how much that rises there, over the weight of earliness and tardiness.
    private readonly double earlySlope =
        (cost.Instance.WeightOf(Criterion.WeightedCompletion) / cost.Instance.WeightOf(Criterion.EarlinessTardiness)) - 1;
    private readonly double bend =
        2 + (cost.Instance.WeightOf(Criterion.WeightedTardiness) / cost.Instance.WeightOf(Criterion.EarlinessTardiness));
    private Slot[] slots = [];
    private Kink[] heap = new Kink[16];
    private int kinks;
    private int branchesLeft;
    private double leastCost;

    /// <summary>Whether it has ever run out of branches.</summary>
    public bool HasGuessed { get; private set; }

    /// <summary>Whether the regression states all that bears on the times. If not, it only gives each batch an end to aim at.</summary>
    public static bool IsExactFor(Instance instance) =>
        instance is { HasBoards: false, HasLastTimes: false, Problem.Floor: { Staffing: null, SetupAhead: false } }
        && Array.TrueForAll(instance.Terms, term => term.Shape is not (Shape.Worst or Shape.Step));

    /// <summary>Moves the ends of a sequence, which are as early as they can be, to the best times. Hot batches stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Delay(OvenSequence sequence)
    {
        if (slots.Length < sequence.Count)
        {
            slots = new Slot[2 * sequence.Count];
        }

        var states = sequence.Boundaries;
        long busy = 0;
        for (var position = 0; position < sequence.Count; position++)
        {
            ref var slot = ref slots[position];
            var end = states[position + 1].Free;
            slot.Length = states[position + 1].Length;
            slot.Busy = busy += slot.Length;
            (slot.Earliest, slot.Latest) = (end, sequence[position].HotCount > 0 ? end : long.MaxValue);
        }

        if (!isExact)
        {
            Regress(sequence);
            KeepNearest(sequence);
            return;
        }

        if (sequence.Oven.Downtime.Length == 0)
        {
            Regress(sequence);
            Keep(sequence);
            return;
        }

        (branchesLeft, leastCost) = (MostBranches, double.PositiveInfinity);
        Branch(sequence);
    }

    private void Branch(OvenSequence sequence)
    {
        if (!Regress(sequence))
        {
            return;
        }

        var total = Total(sequence);
        if (total > leastCost)
        {
            return;
        }

        var oven = sequence.Oven;
        for (var position = 0; position < sequence.Count; position++)
        {
            ref var slot = ref slots[position];
            var start = slot.End - slot.Length;
            var next = oven.NextDowntime(start);
            if (next == oven.Downtime.Length || slot.End <= oven.Downtime[next].From)
            {
                continue;
            }

            if (--branchesLeft < 0)
            {
                HasGuessed = true;
                PullClearOfDowntime(sequence);
                total = Total(sequence);
                break;
            }

            var (earliest, latest) = (slot.Earliest, slot.Latest);
            slot.Latest = oven.Downtime[next].From;
            Branch(sequence);
            (slot.Earliest, slot.Latest) = (oven.End(oven.Downtime[next].To, 0, slot.Length, sequence[position].Longest), latest);
            Branch(sequence);
            slot.Earliest = earliest;
            return;
        }

        if (total < leastCost || (total == leastCost && IsLessTardy(sequence)))
        {
            leastCost = total;
            Keep(sequence);
        }
    }

    /// <summary>The best ends within each batch's limits, blind to downtime. False if the limits cannot be met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Regress(OvenSequence sequence)
    {
        var least = long.MinValue;
        kinks = 0;
        for (var position = 0; position < sequence.Count; position++)
        {
            ref var slot = ref slots[position];
            var batch = sequence[position];
            if (batch.FirstDue == batch.LastDue)
            {
                Push(batch.FirstDue - slot.Busy, bend * batch.Weight);
            }
            else
            {
                foreach (var job in batch.Jobs)
                {
                    Push(jobs[job].Due - slot.Busy, bend * jobs[job].Weight);
                }
            }

            // Later batches can always leave this one behind, so the rising side of its cost is cut off.
            var rise = (earlySlope + bend) * batch.Weight;
            while (kinks > 0 && heap[0].Slope <= rise)
            {
                rise -= Pop();
            }

            heap[0].Slope -= rise;
            least = Math.Max(least, slot.Earliest - slot.Busy);
            var most = slot.Latest - slot.Busy;
            if (least > most)
            {
                return false;
            }

            if (kinks > 0 && heap[0].Delay > most)
            {
                double slope = 0;
                while (kinks > 0 && heap[0].Delay > most)
                {
                    slope += Pop();
                }

                Push(most, slope);
            }

            slot.End = kinks > 0 ? Math.Max(least, heap[0].Delay) : least;
        }

        var delay = long.MaxValue;
        for (var position = sequence.Count - 1; position >= 0; position--)
        {
            delay = Math.Min(delay, slots[position].End);
            slots[position].End = delay + slots[position].Busy;
        }

        return true;
    }

    /// <summary>
    /// Moves batches earlier until none meets downtime. No batch ends before its earliest clear time, and those times are a valid
    /// timing, so there is always room.
    /// </summary>
    private void PullClearOfDowntime(OvenSequence sequence)
    {
        var windows = sequence.Oven.Downtime;
        var nextStart = long.MaxValue;
        for (var position = sequence.Count - 1; position >= 0; position--)
        {
            ref var slot = ref slots[position];
            slot.End = Math.Min(slot.End, nextStart);
            for (int next; (next = sequence.Oven.NextDowntime(slot.End - slot.Length)) < windows.Length && slot.End > windows[next].From;)
            {
                slot.End = windows[next].From;
            }

            nextStart = slot.End - slot.Length;
        }
    }

    private double Total(OvenSequence sequence)
    {
        double total = 0;
        for (var position = 0; position < sequence.Count; position++)
        {
            total += cost.Sum(sequence[position], slots[position].End);
        }

        return total;
    }

    private bool IsLessTardy(OvenSequence sequence)
    {
        double gain = 0;
        for (var position = 0; position < sequence.Count; position++)
        {
            gain += cost.Tardiness(sequence[position], sequence.EndOf(position)) - cost.Tardiness(sequence[position], slots[position].End);
        }

        return gain > 0;
    }

    /// <summary>
    /// Each batch in turn takes the best of its earliest start and the allowed ones on either side of its aim. If the sequence is none the
    /// better for that, it keeps its earliest times.
    /// </summary>
    private void KeepNearest(OvenSequence sequence)
    {
        var (oven, free) = (sequence.Oven, sequence.Oven.AvailableFrom);
        var states = sequence.Boundaries;
        var (early, delayed) = (cost.Nothing, cost.Nothing);
        for (var position = 0; position < sequence.Count; position++)
        {
            var (batch, slot, family) = (sequence[position], slots[position], states[position].Family);
            Score ScoreAt(long end)
            {
                var score = cost.Nothing;
                cost.Add(ref score, batch, oven, end, slot.Length, family);
                return score;
            }

            var best = oven.Place(free, batch.Release, slot.Length, batch.Longest);
            foreach (var start in (ReadOnlySpan<long>)[oven.LatestStart(slot.End, slot.Length), slot.End - slot.Length])
            {
                var place = oven.Place(Math.Max(free, start), batch.Release, slot.Length, batch.Longest);
                best = Cost.Compare(ScoreAt(place.To), ScoreAt(best.To)) < 0 ? place : best;
            }

            (slots[position].Earliest, slots[position].End, free) = (best.From, best.To, best.To);
            (early, delayed) = (Cost.Add(early, ScoreAt(states[position + 1].Free)), Cost.Add(delayed, ScoreAt(best.To)));
        }

        for (var position = Cost.Compare(delayed, early) < 0 ? 0 : sequence.Count; position < sequence.Count; position++)
        {
            ref var after = ref states[position + 1];
            (after.Start, after.NotBefore, after.Free) = (slots[position].Earliest, slots[position].Earliest, slots[position].End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(OvenSequence sequence)
    {
        var states = sequence.Boundaries;
        for (var position = 0; position < sequence.Count; position++)
        {
            (states[position + 1].Start, states[position + 1].Free) = (slots[position].End - slots[position].Length, slots[position].End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(long delay, double slope)
    {
        if (kinks == heap.Length)
        {
            Array.Resize(ref heap, 2 * kinks);
        }

        var at = kinks++;
        for (; at > 0 && heap[(at - 1) >> 1].Delay < delay; at = (at - 1) >> 1)
        {
            heap[at] = heap[(at - 1) >> 1];
        }

        heap[at] = new() { Delay = delay, Slope = slope };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pop()
    {
        var (top, last) = (heap[0], heap[--kinks]);
        var at = 0;
        for (int child; (child = (2 * at) + 1) < kinks; at = child)
        {
            child += heap[child + 1].Delay > heap[child].Delay ? 1 : 0;
            if (heap[child].Delay <= last.Delay)
            {
                break;
            }

            heap[at] = heap[child];
        }

        heap[at] = last;
        return top.Slope;
    }

    private struct Slot
    {
        public long Length;
        public long Busy;
        public long Earliest;
        public long Latest;
        public long End;
    }

    private struct Kink
    {
        public long Delay;
        public double Slope;
    }
}

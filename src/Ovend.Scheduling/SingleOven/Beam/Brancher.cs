using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// Lists the batches worth running next from a state, and adds the states that they lead to. The released jobs that remain are the
/// pool. A batch is not worth running if a job of the pool could join it, or replace shorter members that take no more room.
/// Members are chosen from the longest down, so the waste in the <see cref="Layers"/> is known as they are, and most batches are
/// abandoned after a job or two.
/// </summary>
internal sealed class Brancher(States states, Frontier frontier, WorkMeter meter)
{
    private readonly Layers layers = new();
    private TimeReversedInstance reversed = null!;
    private Candidate[] pool = [];
    private ulong[] set = [];

    /// <summary>By rank, the heuristic's price of the job, and of a slot at its length.</summary>
    private double[] prices = [], slotPrices = [];

    private int poolCount, capacity, stepsPerLeader;
    private bool unitSizes;

    // Of the state in hand: the first and last places in the pool of jobs that it waited for.
    private int parent, firstAwaited, lastAwaited;
    private long target, layerBound;
    private DualPrices? duals;

    // Of the leader in hand.
    private int level, stepsLeft;
    private long end;
    private double trust, cutoff;

    /// <summary>The shortest job in the pool of the last state read; <see cref="long.MaxValue"/> if there is none.</summary>
    public long Shortest => poolCount == 0 ? long.MaxValue : pool[poolCount - 1].Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(TimeReversedInstance jobs, BeamHeuristic heuristic, int width)
    {
        (reversed, capacity, unitSizes) = (jobs, jobs.Workload.Capacity, jobs.Workload.HasUnitSizes);
        stepsPerLeader = 16 + (2 * jobs.Workload.JobsPerBatch) + width;
        layers.Start(jobs);
        var count = jobs.Jobs.Length;
        set = set.Length == jobs.Words ? set : new ulong[jobs.Words];
        if (pool.Length <= count)
        {
            (pool, prices, slotPrices) = (new Candidate[count + 1], new double[count], new double[count]);
        }

        for (var rank = 0; rank < count; rank++)
        {
            (prices[rank], slotPrices[rank]) = (heuristic.Prices[jobs.JobAt[rank]], heuristic.PriceOfSlot(jobs.Jobs[rank].Length));
        }
    }

    /// <summary>Takes a state in hand, and with <paramref name="layered"/> sets its bound.</summary>
    /// <param name="newest">The jobs released at this level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int state, ulong[] released, ulong[] newest, bool layered)
    {
        var remaining = states.SetOf(state);
        remaining.CopyTo(set);
        (parent, layerBound, duals) = (state, states[state].Bound, layered ? reversed.Prices : null);
        if (layered)
        {
            layerBound = states[state].Time + layers.Measure(remaining);
            states[state].Bound = Math.Max(layerBound, ByPrices(layers.Price));
        }

        var (jobs, candidates, layerOf) = (reversed.Jobs, pool, layers.LayerOf);
        var (count, first, last, price) = (0, int.MaxValue, -1, 0.0);
        for (var word = 0; word < remaining.Length; word++)
        {
            var awaited = states[state].Waited ? newest[word] : ulong.MaxValue;
            for (var bits = remaining[word] & released[word]; bits != 0; bits &= bits - 1, count++)
            {
                var rank = (word * 64) + BitOperations.TrailingZeroCount(bits);
                ref readonly var job = ref jobs[rank];
                ref var candidate = ref candidates[count];
                (candidate.Rank, candidate.Size, candidate.SizeClass, candidate.Length) = (rank, job.Size, job.SizeClass, job.Length);
                (candidate.Layer, candidate.IsAwaited) = (layered ? layerOf[rank] : 0, ((awaited >> rank) & 1) != 0);
                (candidate.SlotPrice, candidate.PriceBefore) = (slotPrices[rank], price);
                price += prices[rank];
                (first, last) = candidate.IsAwaited ? (Math.Min(first, count), count) : (first, last);
            }
        }

        candidates[count] = new() { Rank = jobs.Length, Layer = layered ? layers.Count : 0, PriceBefore = price };
        (poolCount, firstAwaited, lastAwaited) = (count, first, last);
        meter.Spend(60 + (5 * count) + (layered ? 4 * layers.Count : 0));
    }

    /// <summary>Adds the children of the state in hand that could end before <paramref name="beat"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Branch(int stateLevel, long beat, double[] trustAt)
    {
        var (state, release) = (states[parent], reversed.Release);

        // Once all is released the order of the batches is free, so the longest job may as well go next, awaited or not.
        var isLast = stateLevel == reversed.Levels - 1;
        var mustAwait = state.Waited && !isLast;
        var firstLeader = mustAwait && unitSizes ? Math.Max(0, firstAwaited - capacity + 1) : 0;
        var lastLeader = Math.Min(isLast ? 0 : lastAwaited, poolCount - 1);
        (target, level) = (beat, stateLevel);
        while (firstLeader <= lastLeader && release[level + 1] <= state.Time + pool[firstLeader].Length)
        {
            level++;
        }

        var (skipped, mostFree) = (0UL, int.MaxValue);
        for (var leader = firstLeader; leader <= lastLeader && !meter.IsOver; leader++, meter.Spend(6))
        {
            ref readonly var job = ref pool[leader];
            if (leader == firstLeader || job.Length != pool[leader - 1].Length)
            {
                (end, skipped, mostFree) = (state.Time + job.Length, 0, int.MaxValue);
                while (release[level] > end)
                {
                    level--;
                }

                (trust, cutoff) = (trustAt[level], frontier.CutoffAt(level));
            }

            // With equal sizes a leader has only one batch, whose price is known before it is built.
            var saving = unitSizes ? pool[Math.Min(leader + capacity, poolCount)].PriceBefore - job.PriceBefore : capacity * job.SlotPrice;
            if (Guess(layerBound, state.Price - saving) >= cutoff)
            {
                frontier.GiveUp(state.Bound);
            }
            else if (mostFree >= 0)
            {
                stepsLeft = stepsPerLeader;
                var dual = duals is null ? 0 : layers.Price + (job.Length << DualPrices.Shift) - duals.OfLength[job.Rank];
                Join(leader, Vector256<int>.Zero, capacity, mostFree, skipped, layerBound, dual, state.Price, !mustAwait);
            }

            (skipped, mostFree) = (skipped | (1UL << job.SizeClass), Math.Min(mostFree, Math.Min(job.Size, capacity - job.Size) - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Guess(long bound, double price) => (trust * bound) + ((1 - trust) * (end + price));

    /// <summary>When all is done at the soonest, if the time from the state in hand on comes to this in dual prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ByPrices(long dual) => states[parent].Time - (-dual >> DualPrices.Shift);

    /// <summary>Adds a job of the pool to the batch, and goes on with each way to fill the rest.</summary>
    /// <param name="mostFree">If the batch ends with more room than this, a job that was skipped would have made it better.</param>
    /// <param name="skipped">The size classes of the jobs skipped.</param>
    /// <param name="dual">The batch's length and the rest's time in dual prices, were no other job to join.</param>
    /// <param name="hasAwaited">Whether the batch could not have started sooner.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(
        int place, Vector256<int> filling, int free, int mostFree, ulong skipped, long bound, long dual, double price, bool hasAwaited)
    {
        // The least skipped job that is no smaller must not be able to take this one's place.
        ref readonly var member = ref pool[place];
        if ((skipped & (ulong.MaxValue >> 1)) >> member.SizeClass is not 0 and var larger)
        {
            mostFree = Math.Min(mostFree, reversed.ClassSize[member.SizeClass + BitOperations.TrailingZeroCount(larger)] - member.Size - 1);
        }

        if (mostFree < 0)
        {
            return;
        }

        stepsLeft--;
        (filling, free, price) = (filling + reversed.Jobs[member.Rank].Filling, free - member.Size, price - prices[member.Rank]);
        (hasAwaited, dual) = (hasAwaited | member.IsAwaited, dual - (duals?.OfJob[member.Rank] ?? 0));
        set[member.Rank >> 6] ^= 1UL << member.Rank;
        var (profile, layer, work) = (layers.All, member.Layer, 10);
        for (var next = free == 0 ? poolCount : place + 1; hasAwaited || next <= lastAwaited; next++)
        {
            ref readonly var job = ref pool[next];
            if (job.Size > free)
            {
                (skipped, work) = (skipped | (1UL << job.SizeClass), work + 1);
                continue;
            }

            // Past the pool's end stands an empty job, and taking that closes the batch.
            if (next == poolCount && free > mostFree)
            {
                break;
            }

            // A full oven of equal jobs saves a batch in every layer below.
            for (var last = free == 0 && unitSizes ? 0 : job.Layer; layer < last && bound < target; layer++, work++)
            {
                var wasted = profile[layer].IfWasted(filling);
                (bound, dual) = (bound + (profile[layer].Thickness & wasted), dual + (profile[layer].Price & wasted));
            }

            var least = duals is null ? bound : Math.Max(bound, ByPrices(dual - duals.MostWorth(job.Rank, free)));
            if (least >= target)
            {
                break;
            }

            var guess = Guess(bound, price - (free * job.SlotPrice));
            if (guess >= cutoff)
            {
                frontier.GiveUp(least);
                break;
            }

            if (next == poolCount)
            {
                frontier.Add(level, new() { Time = end, Bound = least, Price = price, Parent = parent }, set, guess);
                (cutoff, work) = (frontier.CutoffAt(level), work + 50 + (2 * set.Length));
                break;
            }

            Join(next, filling, free, mostFree, skipped, bound, dual, price, hasAwaited);

            // To skip a job that fits, the batch must end with no room for it, and hold more in its stead.
            (skipped, mostFree) = (skipped | (1UL << job.SizeClass), Math.Min(mostFree, Math.Min(job.Size, free - job.Size) - 1));
            if (mostFree < 0 || unitSizes)
            {
                break;
            }

            if (stepsLeft < 0 || meter.IsOver)
            {
                frontier.GiveUp(least);
                break;
            }
        }

        set[member.Rank >> 6] ^= 1UL << member.Rank;
        meter.Spend(work);
    }

    private struct Candidate
    {
        public long Length;
        public double SlotPrice, PriceBefore;
        public int Rank, Size, SizeClass, Layer;
        public bool IsAwaited;
    }
}

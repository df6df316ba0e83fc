using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ovend.Scheduling.OneOven.Beam;

/// <summary>
/// Lists the batches worth running next from a state, and adds the states that they lead to. The released jobs that remain are the
/// pool. A batch is not worth running if a job of the pool could join it, or replace shorter members that take no more room.
/// <para>
/// The bound is cut into layers by length: the jobs at least so long need a least number of batches, each at least so long. A batch
/// wastes every layer under its own length in which it does not lower that number, and the bound rises by just that waste. Members
/// are chosen from the longest down, so the waste is known as they are, and most batches are abandoned after a job or two.
/// </para>
/// </summary>
internal sealed class Brancher(States states, Frontier frontier)
{
    private Mirror mirror = null!;
    private Guide guide;
    private Candidate[] pool = [];
    private Layer[] layers = [];
    private ulong[] set = [];
    private int poolCount, capacity, stepsPerLeader;
    private bool unitSizes;

    // Of the state in hand: the first and last places in the pool of jobs that it waited for.
    private int parent, firstAwaited, lastAwaited;
    private long target;

    // Of the leader in hand.
    private int level, stepsLeft;
    private long end;
    private double trust, cutoff;

    public long Work { get; set; }

    /// <summary>The shortest job in the pool of the last state read; <see cref="long.MaxValue"/> if there is none.</summary>
    public long Shortest => poolCount == 0 ? long.MaxValue : pool[poolCount - 1].Length;

    public void Start(Mirror jobs, Guide newGuide, int width)
    {
        (mirror, guide, capacity, unitSizes) = (jobs, newGuide, jobs.Workload.Capacity, jobs.Workload.HasUnitSizes);
        stepsPerLeader = 16 + (2 * jobs.Workload.JobsPerBatch) + width;
        if (pool.Length <= jobs.Jobs.Length)
        {
            (pool, layers) = (new Candidate[jobs.Jobs.Length + 1], new Layer[jobs.Jobs.Length + 1]);
        }

        set = set.Length == jobs.Words ? set : new ulong[jobs.Words];
    }

    /// <summary>Takes a state in hand, and with <paramref name="layered"/> sets its bound.</summary>
    /// <param name="newest">The jobs released at this level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int state, ulong[] released, ulong[] newest, bool layered)
    {
        var (jobs, candidates, profile, full) = (mirror.Jobs, pool, layers, mirror.Full);
        var remaining = states.SetOf(state);
        var (room, makespan, count, layerCount, above) = (Vector256<int>.Zero, 0L, 0, 0, 0L);
        var (waited, perSlot) = (states[state].Waited, 1.0 / capacity);
        (parent, firstAwaited, lastAwaited) = (state, int.MaxValue, -1);
        for (var word = 0; word < remaining.Length; word++)
        {
            set[word] = remaining[word];
            for (var bits = layered ? remaining[word] : remaining[word] & released[word]; bits != 0; bits &= bits - 1)
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                ref readonly var job = ref jobs[(word * 64) + bit];
                if (layered)
                {
                    // Jobs of one length share a layer.
                    layerCount += job.Length != above ? 1 : 0;
                    room -= job.Filling;
                    var opens = room.ExtractMostSignificantBits() != 0 ? -1 : 0;
                    room += full & Vector256.Create(opens);
                    makespan += job.Length & opens;
                    profile[layerCount - 1] = new() { Need = full - room, Top = above = job.Length };
                }

                ref var candidate = ref candidates[count];
                (candidate.Rank, candidate.Size, candidate.SizeClass) = ((word * 64) + bit, job.Size, job.SizeClass);
                (candidate.Length, candidate.Layer) = (job.Length, Math.Max(0, layerCount - 1));
                (candidate.SlotPrice, candidate.IsAwaited) = (guide.PriceOfFullOven(job.Length) * perSlot, !waited || ((newest[word] >> bit) & 1) != 0);
                (firstAwaited, lastAwaited) = candidate.IsAwaited ? (Math.Min(firstAwaited, count), count) : (firstAwaited, lastAwaited);
                count += (int)(released[word] >> bit) & 1;
                Work += 4;
            }
        }

        (poolCount, profile[layerCount].Top) = (count, 0);
        candidates[count] = new() { Layer = layerCount };
        if (layered)
        {
            states[state].Bound = states[state].Time + makespan;
        }
    }

    /// <summary>Adds the children of the state in hand that could end before <paramref name="beat"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Branch(int stateLevel, long beat, double[] trustAt)
    {
        var state = states[parent];
        var release = mirror.Release;
        var (lastLeader, skipped, mostFree) = (Math.Min(lastAwaited, poolCount - 1), 0UL, int.MaxValue);

        // Once all is released the order of the batches is free, so the longest job may as well go next. A state that has waited
        // until then could have run that batch before, but then it would not have been its next.
        if (stateLevel == mirror.Levels - 1)
        {
            lastLeader = Math.Min(0, poolCount - 1);
        }

        var mustAwait = state.Waited && stateLevel < mirror.Levels - 1;
        var firstLeader = mustAwait && unitSizes ? firstAwaited - capacity + 1 : 0;
        (target, level) = (beat, stateLevel);
        while (poolCount > 0 && release[level + 1] <= state.Time + pool[0].Length)
        {
            level++;
        }

        for (var leader = 0; leader <= lastLeader; leader++)
        {
            ref readonly var job = ref pool[leader];
            if (leader == 0 || job.Length != pool[leader - 1].Length)
            {
                (end, skipped, mostFree) = (state.Time + job.Length, 0, int.MaxValue);
                while (release[level] > end)
                {
                    level--;
                }

                (trust, cutoff) = (trustAt[level], frontier.CutoffAt(level));
            }

            stepsLeft = stepsPerLeader;
            if (leader >= firstLeader)
            {
                Join(leader, Vector256<int>.Zero, capacity, mostFree, skipped, state.Bound, state.Price, !mustAwait);
            }

            (skipped, mostFree) = (skipped | (1UL << job.SizeClass), Math.Min(mostFree, Math.Min(job.Size, capacity - job.Size) - 1));
            Work += 4;
        }
    }

    /// <summary>Adds a job of the pool to the batch, and goes on with each way to fill the rest.</summary>
    /// <param name="mostFree">If the batch ends with more room than this, a job that was skipped would have made it better.</param>
    /// <param name="skipped">The size classes of the jobs skipped.</param>
    /// <param name="hasAwaited">Whether the batch could not have started sooner.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int place, Vector256<int> filling, int free, int mostFree, ulong skipped, long bound, double price, bool hasAwaited)
    {
        ref readonly var member = ref pool[place];
        if ((skipped & (ulong.MaxValue >> 1)) >> member.SizeClass is not 0 and var larger)
        {
            mostFree = Math.Min(mostFree, mirror.ClassSize[member.SizeClass + BitOperations.TrailingZeroCount(larger)] - member.Size - 1);
        }

        if (mostFree < 0)
        {
            return;
        }

        if (--stepsLeft < 0 && !unitSizes)
        {
            frontier.GiveUp(bound);
            return;
        }

        (filling, free, price) = (filling + mirror.Jobs[member.Rank].Filling, free - member.Size, price - (member.Size * member.SlotPrice));
        hasAwaited |= member.IsAwaited;
        set[member.Rank >> 6] ^= 1UL << member.Rank;
        var (profile, layer, work) = (layers, member.Layer, 10);
        for (var next = free == 0 ? poolCount : place + 1; hasAwaited || next <= lastAwaited; next++)
        {
            ref readonly var job = ref pool[next];
            if (next < poolCount ? job.Size > free : free > mostFree)
            {
                if (next == poolCount)
                {
                    break;
                }

                skipped |= 1UL << job.SizeClass;
                work++;
                continue;
            }

            for (var last = free == 0 && unitSizes ? 0 : job.Layer; layer < last && bound < target; layer++, work++)
            {
                var wasted = (filling - profile[layer].Need).ExtractMostSignificantBits() != 0 ? -1L : 0;
                bound += (profile[layer].Top - profile[layer + 1].Top) & wasted;
            }

            if (bound >= target)
            {
                break;
            }

            var guess = (trust * bound) + ((1 - trust) * (end + price - (free * job.SlotPrice)));
            if (guess >= cutoff)
            {
                frontier.GiveUp(bound);
                break;
            }

            if (next == poolCount)
            {
                frontier.Add(level, new() { Time = end, Bound = bound, Price = price, Parent = parent }, set, guess);
                (cutoff, work) = (frontier.CutoffAt(level), work + 50 + (2 * set.Length));
                break;
            }

            Join(next, filling, free, mostFree, skipped, bound, price, hasAwaited);
            (skipped, mostFree) = (skipped | (1UL << job.SizeClass), Math.Min(mostFree, Math.Min(job.Size, free - job.Size) - 1));
            if (mostFree < 0 || unitSizes || stepsLeft < 0)
            {
                frontier.GiveUp(mostFree < 0 || unitSizes ? long.MaxValue : bound);
                break;
            }
        }

        set[member.Rank >> 6] ^= 1UL << member.Rank;
        Work += work;
    }

    private struct Candidate
    {
        public long Length;
        public double SlotPrice;
        public int Rank, Size, SizeClass, Layer;
        public bool IsAwaited;
    }

    /// <summary>The lengths from <see cref="Top"/> down to the next layer's.</summary>
    private struct Layer
    {
        /// <summary>What a batch must fill, in every lane, to save the layer one batch.</summary>
        public Vector256<int> Need;
        public long Top;
    }
}

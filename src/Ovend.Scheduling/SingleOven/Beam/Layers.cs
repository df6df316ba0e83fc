using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>The span of lengths from one remaining job's down to the next.</summary>
internal struct Layer
{
    /// <summary>What a batch must fill, in every lane, with jobs this long to save the layer one batch.</summary>
    public Vector256<int> Need;
    public long Top, Thickness;

    /// <summary>The same two in <see cref="DualPrices"/>.</summary>
    public long TopPrice, Price;

    /// <summary>All ones if a batch that is filled so does not save the layer one, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long IfWasted(Vector256<int> filling) => -(long)(filling - Need).ExtractMostSignificantBits() >> 63;
}

/// <summary>
/// The least oven time for a set of jobs, cut into layers by length: the jobs at least so long need some number of batches, each at
/// least so long. A batch wastes each layer under its own length in which it does not lower that number, and the bound of the state
/// after it is higher by just that waste.
/// </summary>
internal sealed class Layers
{
    private TimeReversedInstance reversed = null!;

    /// <summary>From the top.</summary>
    public Layer[] All { get; private set; } = [];

    public int Count { get; private set; }

    /// <summary>By rank, for the jobs of the set.</summary>
    public int[] LayerOf { get; private set; } = [];

    /// <summary>The least oven time of the set by its <see cref="DualPrices"/>, in their unit; 0 without them.</summary>
    public long Price { get; private set; }

    /// <summary>A lane holds up to an oven's capacity for each job.</summary>
    public static bool CanHold(Workload workload) => (workload.Capacity + 20L) * workload.Count < int.MaxValue;

    public void Start(TimeReversedInstance jobs)
    {
        reversed = jobs;
        (All, LayerOf) = All.Length >= jobs.Jobs.Length ? (All, LayerOf) : (new Layer[jobs.Jobs.Length], new int[jobs.Jobs.Length]);
    }

    /// <summary>Cuts a set into layers, and returns its least oven time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Measure(ReadOnlySpan<ulong> set)
    {
        var (jobs, layers, layerOf, full) = (reversed.Jobs, All, LayerOf, reversed.Full);
        var (room, time, last, above, price, prices) = (Vector256<int>.Zero, 0L, -1, 0L, 0L, reversed.Prices);
        for (var word = 0; word < set.Length; word++)
        {
            for (var bits = set[word]; bits != 0; bits &= bits - 1)
            {
                var rank = (word * 64) + BitOperations.TrailingZeroCount(bits);
                ref readonly var job = ref jobs[rank];
                room -= job.Filling;
                var opens = -(int)room.ExtractMostSignificantBits() >> 31;
                room += full & Vector256.Create(opens);
                time += job.Length & opens;
                last += job.Length != above ? 1 : 0;
                (layers[last].Need, layers[last].Top, layerOf[rank], above) = (full - room, job.Length, last, job.Length);
                layers[last].TopPrice = prices?.OfLength[rank] ?? 0;
                price += prices is null ? 0 : prices.OfJob[rank] + (prices.OfLength[rank] & opens);
            }
        }

        for (var (layer, below, priceBelow) = (last, 0L, 0L); layer >= 0; layer--)
        {
            ref var one = ref layers[layer];
            (one.Thickness, one.Price, below, priceBelow) = (one.Top - below, one.TopPrice - priceBelow, one.Top, one.TopPrice);
        }

        (Count, Price) = (last + 1, price);
        return time;
    }
}

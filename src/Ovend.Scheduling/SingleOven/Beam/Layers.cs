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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long WasteOf(Vector256<int> filling) => Thickness & (-(long)(filling - Need).ExtractMostSignificantBits() >> 63);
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
        var (room, time, last, above) = (Vector256<int>.Zero, 0L, -1, 0L);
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
            }
        }

        for (var (layer, below) = (last, 0L); layer >= 0; below = layers[layer--].Top)
        {
            layers[layer].Thickness = layers[layer].Top - below;
        }

        Count = last + 1;
        return time;
    }
}

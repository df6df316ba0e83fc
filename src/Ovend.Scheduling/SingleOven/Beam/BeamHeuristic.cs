using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// How a pass guesses where a state will end. It blends the state's lower bound, which knows about the last part-filled batches, with
/// its time plus a price for each job left, which is smoother. No proof depends on it. No heuristic is best for every queue, and passes
/// that differ find different plans, so each is drawn at random.
/// </summary>
internal sealed class BeamHeuristic
{
    private const int Tenths = 10;

    /// <summary>A slot's price for each unit of length, and besides. Batches are not perfect, so the first is above the least.</summary>
    private readonly double perLength, overhead;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BeamHeuristic(Workload workload, SeededRandom random)
    {
        Trust = 0.2 + (0.7 * random.NextDouble());
        perLength = (1 + (0.1 * random.NextDouble())) / workload.Capacity;
        overhead = workload.HasUnitSizes ? 0 : workload.TypicalLength * ((0.1 * random.NextDouble()) - 0.03) / workload.Capacity;

        // Small jobs fill gaps and large ones leave them, by how much depends on the queue.
        var (skew, factors) = (random.NextDouble() - 0.2, new double[Tenths + 1]);
        for (var tenth = 0; tenth <= Tenths; tenth++)
        {
            var share = (double)tenth / Tenths;
            factors[tenth] = 1 + ((1 - share) * ((skew * ((2 * share) - 1)) + (0.3 * (random.NextDouble() - 0.5))));
        }

        double slots = 0, skewedSlots = 0;
        Prices = new double[workload.Count];
        for (var job = 0; job < Prices.Length; job++)
        {
            var size = workload.Size[job];
            Prices[job] = size * factors[(long)size * Tenths / workload.Capacity];
            (slots, skewedSlots) = (slots + size, skewedSlots + Prices[job]);
        }

        for (var job = 0; job < Prices.Length; job++)
        {
            Prices[job] *= PriceOfSlot(workload.Length[job]) * slots / skewedSlots;
        }
    }

    /// <summary>The bound's share in the blend.</summary>
    public double Trust { get; }

    /// <summary>By job.</summary>
    public double[] Prices { get; }

    /// <summary>About what a job of this length costs for each slot that it takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOfSlot(long length) => Math.Max(0, (perLength * length) + overhead);
}

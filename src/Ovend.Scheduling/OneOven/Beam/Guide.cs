using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven.Beam;

/// <summary>
/// How a pass guesses where a state will end. It blends the state's lower bound, which knows about the last part-filled batches, with
/// its time plus a price for each job left, which is smoother. No proof depends on it.
/// </summary>
/// <param name="Trust">The bound's share in the blend.</param>
/// <param name="Stretch">The oven time that a unit of length is expected to take, above 1 since batches are not perfect.</param>
/// <param name="Overhead">What a full oven of jobs is expected to take besides.</param>
internal readonly record struct Guide(double Trust, double Stretch, double Overhead)
{
    /// <summary>No guide is best for every queue, and passes that differ find different plans.</summary>
    public static Guide Draw(Workload workload, SeededRandom random)
    {
        var overhead = workload.HasUnitSizes ? 0 : workload.TypicalLength * ((0.1 * random.NextDouble()) - 0.03);
        return new(0.35 + (0.5 * random.NextDouble()), 1 + (0.1 * random.NextDouble()), overhead);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOfFullOven(long length) => Math.Max(0, (Stretch * length) + Overhead);
}

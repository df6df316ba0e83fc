using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Planning.LookAhead;

/// <summary>What some lots have cost so far: a plain sum, and the sum of the powers from which the worst lateness is judged.</summary>
internal record struct PartialCost(double Sum, double Powers);

/// <summary>What a future costs, in batch lengths of one lot's tardiness.</summary>
/// <param name="Bad">Under maximum lateness: a lateness that the plant is sure to reach now and then.</param>
/// <param name="JobsAtOnce">Under maximum lateness: the size of the plant, with which total tardiness grows and the worst does not.</param>
internal readonly record struct RolloutCost(Objective Objective, float Bad = 0, float JobsAtOnce = 0)
{
    /// <summary>An hour off the worst lateness is worth an hour off the tardiness of this many times all the ovens hold.</summary>
    private const float WorstAgainstTotal = 7;

    /// <summary>Lateness begins to count at least this far below <see cref="Bad"/>, even if that means before the due time.</summary>
    private const float LeastRange = 1.5f;

    /// <summary>A lot that is this late costs double for each hour. Without it a sum would let a long lot starve.</summary>
    private const float Patience = 60;

    /// <summary>Under late-jobs: the cost of being late at all. A lot that is very late indeed comes to outweigh it.</summary>
    private const float Miss = 2;

    /// <summary>The share of a total that is too small a gain to act on. That of the worst lateness has a large fixed part.</summary>
    public double Margin => Objective == Objective.MaxLateness ? 0.005 : 0.012;

    private float Range => float.MaxNative(Bad, LeastRange);

    /// <summary>Earliness wants ovens empty on purpose, and a stream of jobs has no makespan.</summary>
    public static bool Exist(Objective objective) => objective is not (Objective.EarlinessTardiness or Objective.Makespan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref PartialCost partial, in NormalizedJob lot, float end)
    {
        var tardiness = float.MaxNative(end - lot.Due, 0);
        if (Objective == Objective.MaxLateness)
        {
            double power = float.MaxNative(end - lot.Due - Bad + Range, 0) / Range;
            power *= power;
            power *= power;
            power *= power;
            partial = new(partial.Sum + (lot.Share * tardiness), partial.Powers + (lot.Share * power * power));
        }
        else if (Objective == Objective.LateJobs)
        {
            var age = tardiness * (0.5f / Patience);
            partial.Sum += lot.Share * lot.Weight * ((tardiness > 0 ? Miss : 0) + (tardiness * age * age));
        }
        else
        {
            partial.Sum += lot.Share * lot.Weight * tardiness * (1 + (tardiness * (0.5f / Patience)));
        }
    }

    /// <summary>
    /// The worst lateness is taken as a norm of the 16th power, which heeds every lot that comes near it. It never counts for less
    /// than <see cref="Bad"/>: a worst case that is sure to be passed some other week is not worth much tardiness.
    /// </summary>
    public double Total(PartialCost partial) =>
        partial.Sum + (WorstAgainstTotal * JobsAtOnce * Range * Math.Sqrt(Math.Sqrt(Math.Sqrt(Math.Sqrt(1 + partial.Powers)))));
}

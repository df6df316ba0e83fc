using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Planning.Parameters;

namespace Ovend.Planning.LookAhead;

/// <summary>What some jobs have cost so far: a sum, and the sum of the powers from which the worst lateness is judged.</summary>
internal record struct PartialCost(double Sum, double Powers);

/// <summary>What a scenario costs, in batch lengths of one job's tardiness.</summary>
/// <param name="Unavoidable">Under maximum lateness: a lateness that the plant is sure to reach now and then.</param>
/// <param name="JobsAtOnce">Under maximum lateness: the size of the plant, with which total tardiness grows and the worst does not.</param>
internal readonly record struct RolloutCost(
    Objective Objective, RolloutCostParameters Parameters, float Unavoidable = 0, float JobsAtOnce = 0)
{
    private float Range => float.MaxNative(Unavoidable, Parameters.LeastRange);

    /// <summary>Earliness wants ovens empty on purpose, and a stream of jobs has no makespan.</summary>
    public static bool Supports(Objective objective) =>
        objective.Terms is [{ Weight: 1, Criterion: not (Criterion.EarlinessTardiness or Criterion.Makespan) }];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref PartialCost partial, in NormalizedJob job, float end)
    {
        var tardiness = float.MaxNative(end - job.Due, 0);
        if (Objective == Objective.MaxLateness)
        {
            double power = float.MaxNative(end - job.Due - Unavoidable + Range, 0) / Range;
            power *= power;
            power *= power;
            power *= power;
            partial = new(partial.Sum + (job.Discount * tardiness), partial.Powers + (job.Discount * power * power));
        }
        else if (Objective == Objective.LateJobs)
        {
            var age = tardiness * (0.5f / Parameters.DoublingTardiness);
            partial.Sum += job.Discount * job.Weight * ((tardiness > 0 ? Parameters.LateJobCost : 0) + (tardiness * age * age));
        }
        else
        {
            partial.Sum += job.Discount * job.Weight * tardiness * (1 + (tardiness * (0.5f / Parameters.DoublingTardiness)));
        }
    }

    /// <summary>
    /// The worst lateness is taken as a norm of the 16th power, which heeds every job that comes near it. It never counts for less
    /// than <see cref="Unavoidable"/>: a worst case that is sure to be passed some other week is not worth much tardiness.
    /// </summary>
    public double Total(PartialCost partial)
    {
        var norm = Math.Sqrt(Math.Sqrt(Math.Sqrt(Math.Sqrt(1 + partial.Powers))));
        return partial.Sum + (Parameters.MaximumWeight * JobsAtOnce * Range * norm);
    }
}

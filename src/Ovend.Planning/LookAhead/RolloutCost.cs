using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Planning.Parameters;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>What some jobs have cost so far: a sum, and the sum of the powers from which the worst lateness is judged.</summary>
internal record struct PartialCost(double Sum, double Powers);

/// <summary>What a scenario costs, in batch lengths of one job's tardiness.</summary>
/// <param name="Unavoidable">Under maximum lateness: a lateness that the plant is sure to reach now and then.</param>
/// <param name="JobsAtOnce">Under maximum lateness: the size of the plant, with which total tardiness grows and the worst does not.</param>
internal readonly record struct RolloutCost(
    Criterion Criterion, RolloutCostParameters Parameters, float Unavoidable = 0, float JobsAtOnce = 0)
{
    private float Range => float.MaxNative(Unavoidable, Parameters.LeastRange);

    /// <summary>The cost of a batch length of burning.</summary>
    private double BurnPrice { get; init; }

    /// <summary>The factor on <see cref="ChangeoverTable.ScaledCost"/>.</summary>
    private double ChangeoverPrice { get; init; }

    private ChangeoverTable? Changeovers { get; init; }

    /// <summary>With the objective's charges for burning and changing over, at the rate that it sets against its leading term.</summary>
    public RolloutCost WithRunningCosts(Objective objective, LeadingTerm leading, double batchLength, ChangeoverTable changeovers)
    {
        var ownWorth = Criterion switch
        {
            Criterion.MaxLateness => Parameters.MaximumWeight * JobsAtOnce,
            Criterion.LateJobs => Parameters.LateJobCost,
            _ => 1,
        };
        double Price(Criterion criterion) =>
            (double)objective.Terms.FirstOrDefault(term => term.Criterion == criterion).Weight * ownWorth / leading.Worth;
        return !objective.Has(Criterion.BurnTime) && !objective.Has(Criterion.ChangeoverCost) ? this : this with
        {
            BurnPrice = Price(Criterion.BurnTime) * batchLength,
            ChangeoverPrice = Price(Criterion.ChangeoverCost) / (double)changeovers.CostScale.Factor,
            Changeovers = changeovers,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBatch(ref PartialCost partial, float burn, int lastFamily, int family)
    {
        if (Changeovers is not null)
        {
            partial.Sum += (BurnPrice * burn) + (ChangeoverPrice * Changeovers.ScaledCost(lastFamily, family));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref PartialCost partial, in NormalizedJob job, float end)
    {
        var tardiness = float.MaxNative(end - job.Due, 0);
        if (Criterion == Criterion.MaxLateness)
        {
            double power = float.MaxNative(end - job.Due - Unavoidable + Range, 0) / Range;
            power *= power;
            power *= power;
            power *= power;
            partial = new(partial.Sum + (job.Discount * tardiness), partial.Powers + (job.Discount * power * power));
        }
        else if (Criterion == Criterion.LateJobs)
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

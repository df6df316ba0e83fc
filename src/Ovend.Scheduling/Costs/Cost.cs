using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Costs;

/// <summary>What a plan costs under the objective's terms and the tie-breaks, and the order of plans.</summary>
internal sealed class Cost
{
    private readonly JobData[] jobs;
    private readonly CostTerm[] sums;
    private readonly CostTerm[] sumsWithoutEarliness;
    private readonly double latenessWeight;
    private readonly double makespanWeight;
    private readonly bool hasWorstCase;
    private readonly double burnWeight;
    private readonly double changeoverWeight;

    public Cost(Instance instance, PreviousPlan? previous = null)
    {
        (Instance, Previous, jobs) = (instance, previous, instance.Jobs);
        sums = Array.FindAll(instance.Terms, term => term.UsesWeights);
        sumsWithoutEarliness = Array.ConvertAll(sums, term => term.WithoutEarliness());
        (burnWeight, changeoverWeight) = (instance.WeightOf(Criterion.BurnTime), instance.WeightOf(Criterion.ChangeoverCost));
        (latenessWeight, makespanWeight) = (instance.WeightOf(Criterion.MaxLateness), instance.WeightOf(Criterion.Makespan));
        RewardsWaiting = instance.Problem.Objective.RewardsWaiting();
        Nothing = new() { Lateness = latenessWeight > 0 ? double.NegativeInfinity : 0 };
        (hasWorstCase, ChargesBatches) = (latenessWeight + makespanWeight > 0, burnWeight + changeoverWeight > 0);
    }

    public Instance Instance { get; }

    public PreviousPlan? Previous { get; }

    /// <inheritdoc cref="Objective.RewardsWaiting"/>
    public bool RewardsWaiting { get; }

    /// <summary>Whether <see cref="OfBatch"/> can be more than 0.</summary>
    public bool ChargesBatches { get; }

    /// <summary>The score of no batches.</summary>
    public Score Nothing { get; }

    /// <summary>A batch's part in a term that adds up, before the term's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(in CostTerm term, BatchState batch, long end)
    {
        var past = end - term.ReferenceTime(batch.FirstDue);
        if (term.ReferenceTime(batch.FirstDue) == term.ReferenceTime(batch.LastDue) || (past <= 0 && term.Shape != Shape.Absolute))
        {
            return batch.Weight * term.Charge(past);
        }

        double total = 0;
        foreach (var job in batch.Jobs)
        {
            total += jobs[job].Weight * term.Charge(end - jobs[job].Due);
        }

        return total;
    }

    /// <summary>What the terms that add up charge the batch's jobs.</summary>
    /// <param name="mayBeLater">Leaves out the cost of being early.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(BatchState batch, long end, bool mayBeLater = false)
    {
        double total = 0;
        foreach (ref readonly var term in (mayBeLater ? sumsWithoutEarliness : sums).AsSpan())
        {
            total += term.Weight * Charge(term, batch, end);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tardiness(BatchState batch, long end)
    {
        double total = 0;
        if (end > batch.FirstDue)
        {
            foreach (var job in batch.Jobs)
            {
                total += Branchless.Positive(end - jobs[job].Due);
            }
        }

        return total;
    }

    /// <summary>What the terms charge a batch itself, whenever it runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfBatch(long longest, int family, int previousFamily) => (burnWeight * longest)
        + (changeoverWeight == 0 ? 0 : changeoverWeight * Instance.Floor.Changeovers.ScaledCost(previousFamily, family));

    /// <summary>Adds a batch's jobs to a score.</summary>
    /// <param name="mayBeLater">Leaves out the cost of being early.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddJobs(ref Score score, BatchState batch, long end, bool mayBeLater = false)
    {
        double time = end;
        score.Hot += batch.HotCount * time;
        score.Sum += Sum(batch, end, mayBeLater);
        score.Tardiness += Tardiness(batch, end);
        score.Ends += batch.Count * time;
        if (hasWorstCase)
        {
            score.Lateness = double.MaxNative(score.Lateness, latenessWeight * (end - batch.FirstDue));
            score.Makespan = double.MaxNative(score.Makespan, makespanWeight * time);
        }
    }

    /// <summary>Adds a batch to a score, but for its changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref Score score, BatchState batch, BatchRules oven, long end, long length, int previousFamily)
    {
        if (end > oven.AvailableUntil)
        {
            score.Unplanned += batch.Count;
            return;
        }

        AddJobs(ref score, batch, end);
        score.OvenTime += length;
        if (ChargesBatches)
        {
            score.Sum += OfBatch(batch.Longest, batch.Family, previousFamily);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score Add(in Score a, in Score b) => new(
        a.Unplanned + b.Unplanned, a.Hot + b.Hot, a.Sum + b.Sum, double.MaxNative(a.Lateness, b.Lateness),
        double.MaxNative(a.Makespan, b.Makespan), a.Tardiness + b.Tardiness, a.OvenTime + b.OvenTime, a.Changes + b.Changes,
        a.Ends + b.Ends);

    /// <summary>Negative if <paramref name="a"/> is the better plan, going no further than the level <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Compare(in Score a, in Score b, Level last = Level.Ends)
    {
        var difference = a.Unplanned - b.Unplanned;
        difference = difference != 0 || last < Level.Hot ? difference : a.Hot - b.Hot;
        difference = difference != 0 || last < Level.Objective ? difference : a.Value - b.Value;
        difference = difference != 0 || last < Level.Tardiness ? difference : a.Tardiness - b.Tardiness;
        difference = difference != 0 || last < Level.OvenTime ? difference : a.OvenTime - b.OvenTime;
        difference = difference != 0 || last < Level.Changes ? difference : a.Changes - b.Changes;
        difference = difference != 0 || last < Level.Ends ? difference : a.Ends - b.Ends;
        return difference < 0 ? -1 : difference > 0 ? 1 : 0;
    }
}

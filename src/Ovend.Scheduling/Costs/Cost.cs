using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Costs;

/// <summary>What a plan costs under its <see cref="ObjectiveTerm"/> and the tie-breaks, and the order of plans.</summary>
internal sealed class Cost
{
    private readonly JobData[] jobs;
    private readonly ObjectiveTerm term;

    public Cost(Instance instance, PreviousPlan? previous = null)
    {
        Instance = instance;
        Previous = previous;
        jobs = instance.Jobs;
        term = instance.Term;
        Scale = IsWorstCase ? 1 : instance.WeightScale;
        Nothing = new(0, IsWorstCase ? double.NegativeInfinity : 0, 0, 0, 0, 0);
    }

    public Instance Instance { get; }

    public PreviousPlan? Previous { get; }

    /// <summary><see cref="Score.Value"/> over this is the objective's value.</summary>
    public decimal Scale { get; }

    /// <summary>Whether the value is that of the worst batch, and not the sum over the batches.</summary>
    public bool IsWorstCase => term.Shape == Shape.Worst;

    /// <summary>Whether a batch can gain by starting later than it could.</summary>
    public bool RewardsWaiting => term.Shape == Shape.Absolute;

    /// <summary>The score of no batches.</summary>
    public Score Nothing { get; }

    /// <summary>A batch's part in the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(BatchState load, long end)
    {
        var past = end - term.ReferenceTime(load.FirstDue);
        if (IsWorstCase)
        {
            return past;
        }

        if (term.ReferenceTime(load.FirstDue) == term.ReferenceTime(load.LastDue) || (past <= 0 && !RewardsWaiting))
        {
            return load.Weight * term.Charge(past);
        }

        double total = 0;
        foreach (var job in load.Jobs)
        {
            total += jobs[job].Weight * term.Charge(end - jobs[job].Due);
        }

        return total;
    }

    /// <summary>The objective's value when the jobs, by number, end at these times: unrounded, and in the problem's own weights.</summary>
    public decimal ExactValue(ReadOnlySpan<long> ends)
    {
        var (worst, sum) = (long.MinValue, 0m);
        for (var job = 0; job < ends.Length; job++)
        {
            var charge = term.Charge(ends[job] - term.ReferenceTime(jobs[job].Due));
            worst = Math.Max(worst, charge);
            sum += IsWorstCase || charge == 0 ? 0 : Instance.Problem.Jobs[job].Weight * charge;
        }

        return IsWorstCase ? worst : sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tardiness(BatchState load, long end)
    {
        double total = 0;
        if (end > load.FirstDue)
        {
            foreach (var job in load.Jobs)
            {
                total += Branchless.Positive(end - jobs[job].Due);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Combine(double value, double other) => !IsWorstCase ? value + other : value > other ? value : other;

    /// <summary>The score of one batch, but for its changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score Of(BatchState load, long end, long length) =>
        new((double)load.HotCount * end, Value(load, end), Tardiness(load, end), length, 0, (double)load.Count * end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score Add(in Score a, in Score b) => new(
        a.Hot + b.Hot, Combine(a.Value, b.Value), a.Tardiness + b.Tardiness, a.OvenTime + b.OvenTime, a.Changes + b.Changes,
        a.Ends + b.Ends);

    /// <summary>Negative if <paramref name="a"/> is the better plan, going no further than the level <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Compare(in Score a, in Score b, Level last = Level.Ends)
    {
        var difference = a.Hot - b.Hot;
        difference = difference != 0 || last < Level.Objective ? difference : a.Value - b.Value;
        difference = difference != 0 || last < Level.Tardiness ? difference : a.Tardiness - b.Tardiness;
        difference = difference != 0 || last < Level.OvenTime ? difference : a.OvenTime - b.OvenTime;
        difference = difference != 0 || last < Level.Changes ? difference : a.Changes - b.Changes;
        difference = difference != 0 || last < Level.Ends ? difference : a.Ends - b.Ends;
        return difference < 0 ? -1 : difference > 0 ? 1 : 0;
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.WholePlant;

/// <summary>The objectives, the tie-breaks and the order of plans. What a plan costs is stated here and nowhere else.</summary>
internal sealed class Cost
{
    private readonly JobFacts[] jobs;
    private readonly Objective objective;

    public Cost(Instance instance, PreviousPlan? previous = null, Prices prices = default)
    {
        Instance = instance;
        Previous = previous;
        jobs = instance.Jobs;
        objective = instance.Objective;
        IsWorstCase = objective is Objective.MaxLateness or Objective.Makespan;
        Scale = IsWorstCase ? 1 : instance.WeightScale;
        Prices = new(prices.Tardiness * (double)Scale, prices.OvenTime * (double)Scale);
        Nothing = new(0, IsWorstCase ? double.NegativeInfinity : 0, 0, 0, 0);
    }

    public Instance Instance { get; }

    public PreviousPlan? Previous { get; }

    /// <summary>In the unit of <see cref="Score.Value"/>.</summary>
    public Prices Prices { get; }

    /// <summary><see cref="Score.Value"/> over this is the objective's value.</summary>
    public decimal Scale { get; }

    /// <summary>Whether the value is that of the worst batch, and not the sum over the batches.</summary>
    public bool IsWorstCase { get; }

    /// <summary>Whether a batch can gain by starting later than it could.</summary>
    public bool RewardsWaiting => objective == Objective.EarlinessTardiness;

    /// <summary>The score of no batches.</summary>
    public Score Nothing { get; }

    /// <summary>A batch's part in the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(Load load, long end) => objective switch
    {
        Objective.MaxLateness => end - load.FirstDue,
        Objective.Makespan => end,
        Objective.WeightedCompletion => load.Weight * end,
        Objective.LateJobs when end <= load.FirstDue || end > load.LastDue => end > load.LastDue ? load.Weight : 0,
        Objective.WeightedTardiness when load.FirstDue == load.LastDue || end <= load.FirstDue =>
            load.Weight * Branchless.Positive(end - load.FirstDue),
        Objective.EarlinessTardiness when load.FirstDue == load.LastDue => load.Weight * Math.Abs((double)(end - load.FirstDue)),
        _ => ValueJobByJob(load, end),
    };

    /// <summary>A job's part in the objective, without rounding and in the problem's own weights.</summary>
    public decimal ExactValue(Job job, long end) => objective switch
    {
        Objective.MaxLateness => end - job.Due.GetValueOrDefault(),
        Objective.Makespan => end,
        Objective.WeightedCompletion => job.Weight * end,
        Objective.LateJobs => end > job.Due ? job.Weight : 0,
        Objective.WeightedTardiness => job.Weight * Math.Max(0, end - job.Due ?? 0),
        _ => job.Weight * Math.Abs(end - job.Due ?? 0),
    };

    /// <summary>The objective's value when the jobs, by number, end at these times.</summary>
    public decimal ExactValue(ReadOnlySpan<long> ends)
    {
        var total = IsWorstCase ? decimal.MinValue : 0;
        for (var job = 0; job < ends.Length; job++)
        {
            var value = ExactValue(Instance.Problem.Jobs[job], ends[job]);
            total = IsWorstCase ? Math.Max(total, value) : total + value;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tardiness(Load load, long end)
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
    public Score Of(Load load, long end, long length) => new((double)load.HotCount * end, Value(load, end), Tardiness(load, end), length, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score Add(in Score a, in Score b) =>
        new(a.Hot + b.Hot, Combine(a.Value, b.Value), a.Tardiness + b.Tardiness, a.OvenTime + b.OvenTime, a.Changes + b.Changes);

    /// <summary>The objective's value with the caller's prices on top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Priced(in Score score) => score.Value + (Prices.Tardiness * score.Tardiness) + (Prices.OvenTime * score.OvenTime);

    /// <summary>Negative if <paramref name="a"/> is the better plan, going no further than the level <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Compare(in Score a, in Score b, Level last = Level.Changes)
    {
        var difference = a.Hot - b.Hot;
        difference = difference != 0 || last < Level.Objective ? difference : Priced(a) - Priced(b);
        difference = difference != 0 || last < Level.Tardiness ? difference : a.Tardiness - b.Tardiness;
        difference = difference != 0 || last < Level.OvenTime ? difference : a.OvenTime - b.OvenTime;
        difference = difference != 0 || last < Level.Changes ? difference : a.Changes - b.Changes;
        return difference < 0 ? -1 : difference > 0 ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ValueJobByJob(Load load, long end)
    {
        double total = 0;
        foreach (var index in load.Jobs)
        {
            ref readonly var job = ref jobs[index];
            var lateness = end - job.Due;
            total += job.Weight * objective switch
            {
                Objective.LateJobs => lateness > 0 ? 1 : 0,
                Objective.WeightedTardiness => Branchless.Positive(lateness),
                _ => Math.Abs((double)lateness),
            };
        }

        return total;
    }
}

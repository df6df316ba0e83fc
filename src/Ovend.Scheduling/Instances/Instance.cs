using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Instances;

/// <summary>A problem with its jobs, ovens and families numbered. It never changes, so all threads share it.</summary>
internal sealed class Instance
{
    private const decimal LargestWeightScale = 1_000_000;

    public Instance(Problem problem)
    {
        Problem = problem;
        (WeightScale, var weightsAreWhole) = ScaleThatMakesWhole(problem.Jobs, job => job.Weight);
        Jobs = new JobData[problem.Jobs.Count];
        var families = new FamilyNumbers(problem.Jobs);
        double durations = 0, weights = 0, sizes = 0;
        for (var index = 0; index < Jobs.Length; index++)
        {
            var job = problem.Jobs[index];
            var weight = (double)(job.Weight * WeightScale);
            Jobs[index] = new(BatchTotals.Of(job, families[job.Family]), job.Due ?? JobData.NoDue, weight, job.Hot);
            (durations, weights, sizes) = (durations + job.Duration, weights + weight, sizes + job.Size);
            HotCount += job.Hot ? 1 : 0;
        }

        FamilyCount = families.Names.Count;
        UnlimitedOven = new(new("", int.MaxValue), problem.Setups, families);
        Ovens = new BatchRules[problem.Ovens.Count];
        double handlings = 0, capacities = 0;
        for (var index = 0; index < Ovens.Length; index++)
        {
            Ovens[index] = new(problem.Ovens[index], problem.Setups, families) { Index = index };
            (handlings, capacities) = (handlings + Ovens[index].Handling, capacities + Ovens[index].Capacity);
        }

        MeanLength = (durations / Jobs.Length) + (handlings / Ovens.Length);
        MeanWeight = weights > 0 ? weights / Jobs.Length : 1;
        MeanCapacity = capacities / Ovens.Length;
        JobsPerBatch = Math.Clamp(MeanCapacity * Jobs.Length / sizes, 1, Math.Max(1, Jobs.Length));

        var terms = problem.Objective.Terms;
        var (termScale, termsAreWhole) = ScaleThatMakesWhole(terms, term => term.Weight);
        var usesWeights = terms.Any(term => CostTerm.Of(term.Criterion).UsesWeights);
        (ValueScale, ValuesAreWhole) = (termScale * (usesWeights ? WeightScale : 1), termsAreWhole && (weightsAreWhole || !usesWeights));
        Terms =
        [
            .. terms.Select(term => (Row: CostTerm.Of(term.Criterion), term.Weight))
                .Select(term => term.Row with { Weight = (double)(term.Weight * (term.Row.UsesWeights ? termScale : ValueScale)) })
                .OrderByDescending(TickCost),
        ];
        UsesDue = problem.Objective.UsesDue();
    }

    public Problem Problem { get; }

    /// <summary>The one that weighs most comes first. It sets the search's scales, and so is called the leading term.</summary>
    public CostTerm[] Terms { get; }

    public bool UsesDue { get; }

    public JobData[] Jobs { get; }

    public BatchRules[] Ovens { get; }

    /// <summary>For putting a batch together before its oven is known. That oven must then be asked too.</summary>
    public BatchRules UnlimitedOven { get; }

    public int FamilyCount { get; }

    public int HotCount { get; }

    /// <summary>A power of ten that makes the jobs' weights whole.</summary>
    public decimal WeightScale { get; }

    /// <summary>A power of ten that makes the objective's values whole, so that equal ones tie exactly in floating point.</summary>
    public decimal ValueScale { get; }

    /// <summary>False if some weight has too many decimal places for <see cref="ValueScale"/>.</summary>
    public bool ValuesAreWhole { get; }

    /// <summary>Of a batch of one job. The scale of the search's temperatures.</summary>
    public double MeanLength { get; }

    public double MeanWeight { get; }

    public double MeanCapacity { get; }

    /// <summary>How many jobs of the mean size fill the mean oven.</summary>
    public double JobsPerBatch { get; }

    /// <summary>The jobs are in the problem's order, so that one batch always reads the same.</summary>
    public Batch ToBatch(BatchRules oven, ReadOnlySpan<int> jobs, long start, long end)
    {
        var sorted = jobs.ToArray();
        Array.Sort(sorted);
        return new(Problem.Ovens[oven.Index].Id, start, end, Array.ConvertAll(sorted, job => Problem.Jobs[job].Id));
    }

    /// <summary>About what the term charges a typical job for a tick of delay.</summary>
    public double TickCost(CostTerm term) =>
        term.Weight * (term.UsesWeights ? MeanWeight : 1) / (term.Shape == Shape.Step ? MeanLength : 1);

    private static (decimal Scale, bool IsWhole) ScaleThatMakesWhole<T>(IReadOnlyList<T> items, Func<T, decimal> weightOf)
    {
        var (scale, whole) = (1m, true);
        for (var index = 0; index < items.Count && whole; index++)
        {
            var weight = weightOf(items[index]);
            while (weight.Scale > 0 && !(whole = decimal.IsInteger(weight * scale)) && scale < LargestWeightScale)
            {
                scale *= 10;
            }
        }

        return (scale, whole);
    }
}

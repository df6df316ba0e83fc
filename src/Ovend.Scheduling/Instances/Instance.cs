using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Instances;

/// <summary>A problem with its jobs, ovens and families numbered. It never changes, so all threads share it.</summary>
internal sealed class Instance
{
    private const decimal LargestWeightScale = 1_000_000;

    public Instance(Problem problem)
    {
        (Problem, Term) = (problem, ObjectiveTerm.Of(problem.Objective));
        WeightScale = ScaleThatMakesWhole(problem.Jobs, out var weightsAreWhole);
        WeightsAreWhole = weightsAreWhole;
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
    }

    public Problem Problem { get; }

    public ObjectiveTerm Term { get; }

    public JobData[] Jobs { get; }

    public BatchRules[] Ovens { get; }

    /// <summary>For putting a batch together before its oven is known. That oven must then be asked too.</summary>
    public BatchRules UnlimitedOven { get; }

    public int FamilyCount { get; }

    public int HotCount { get; }

    /// <summary>A power of ten that makes the weights whole, so that plans of equal value tie exactly in floating point.</summary>
    public decimal WeightScale { get; }

    /// <summary>False if some weight has too many decimal places for <see cref="WeightScale"/>.</summary>
    public bool WeightsAreWhole { get; }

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

    private static decimal ScaleThatMakesWhole(IReadOnlyList<Job> jobs, out bool whole)
    {
        var scale = 1m;
        whole = true;
        for (var index = 0; index < jobs.Count && whole; index++)
        {
            while (jobs[index].Weight.Scale > 0 && !(whole = decimal.IsInteger(jobs[index].Weight * scale)) && scale < LargestWeightScale)
            {
                scale *= 10;
            }
        }

        return scale;
    }
}

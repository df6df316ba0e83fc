using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.WholePlant.Facts;

/// <summary>A problem with its jobs, ovens and families numbered. It never changes, so all threads share it.</summary>
internal sealed class Instance
{
    private const decimal LargestWeightScale = 1_000_000;

    public Instance(Problem problem)
    {
        (Problem, Goal) = (problem, ObjectiveTerm.Of(problem.Objective));
        WeightScale = ScaleThatMakesWhole(problem.Jobs, out var weightsAreWhole);
        WeightsAreWhole = weightsAreWhole;
        Jobs = new JobFacts[problem.Jobs.Count];
        var families = new List<string?>();
        var numbers = new Dictionary<string, int>();
        var noFamily = -1;
        double durations = 0, weights = 0, sizes = 0;
        for (var index = 0; index < Jobs.Length; index++)
        {
            var job = problem.Jobs[index];
            var family = job.Family is null ? noFamily : numbers.GetValueOrDefault(job.Family, -1);
            if (family < 0)
            {
                family = families.Count;
                families.Add(job.Family);
                _ = job.Family is null ? noFamily = family : numbers[job.Family] = family;
            }

            var weight = (double)(job.Weight * WeightScale);
            var limit = Math.Max(job.Duration, job.MaxDuration ?? long.MaxValue);
            Jobs[index] = new(job.Duration, job.Due ?? JobFacts.NoDue, Math.Max(0, job.Release), limit, weight, job.Size, family, job.Hot);
            (durations, weights, sizes) = (durations + job.Duration, weights + weight, sizes + job.Size);
            HotCount += job.Hot ? 1 : 0;
        }

        FamilyCount = families.Count;
        var setups = new long[families.Count];
        for (var family = 0; family < setups.Length; family++)
        {
            setups[family] = families[family] is { } name ? problem.Setups.GetValueOrDefault(name) : 0;
        }

        Ovens = new OvenFacts[problem.Ovens.Count];
        double handlings = 0, capacities = 0;
        for (var index = 0; index < Ovens.Length; index++)
        {
            Ovens[index] = new(index, problem.Ovens[index], families, setups);
            (handlings, capacities) = (handlings + Ovens[index].Handling, capacities + Ovens[index].Capacity);
        }

        MeanLength = (durations / Jobs.Length) + (handlings / Ovens.Length);
        MeanWeight = weights > 0 ? weights / Jobs.Length : 1;
        MeanCapacity = capacities / Ovens.Length;
        JobsPerBatch = Math.Clamp(MeanCapacity * Jobs.Length / sizes, 1, Math.Max(1, Jobs.Length));
    }

    public Problem Problem { get; }

    public ObjectiveTerm Goal { get; }

    public JobFacts[] Jobs { get; }

    public OvenFacts[] Ovens { get; }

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

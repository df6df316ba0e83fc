using Ovend.Model;

namespace Ovend.Literature.Tests;

/// <summary>
/// The optimum of a small problem in one of the papers' models. It tries every batch at every turn, and uses none of the papers'
/// theorems.
/// </summary>
internal sealed class Enumeration
{
    private readonly Problem problem;
    private readonly Job[]?[] batches;
    private readonly Dictionary<(int Oven, int Left, long Free, string? Family), long> known = [];

    private Enumeration(Problem problem)
    {
        this.problem = problem;
        batches = [.. Enumerable.Range(0, 1 << problem.Jobs.Count)
            .Select(set => problem.Jobs.Where((_, job) => ((set >> job) & 1) == 1).ToArray())
            .Select(jobs => IsBatch(jobs) ? jobs : null)];
    }

    /// <summary>Weights must be whole.</summary>
    public static decimal Optimum(Problem problem)
    {
        var (enumeration, all) = (new Enumeration(problem), (1 << problem.Jobs.Count) - 1);

        // With one due time, a pause between batches never pays, but any first start may.
        var lastStart = problem.Objective.RewardsWaiting() ? (int)problem.Jobs[0].Due!.Value : 0;
        return Enumerable.Range(0, lastStart + 1).Min(start => enumeration.Rest(0, all, start, null));
    }

    private long Rest(int oven, int left, long free, string? family)
    {
        var isWorstCase = problem.Objective == Objective.MaxLateness;
        if (left == 0)
        {
            return isWorstCase ? long.MinValue : 0;
        }

        if (known.TryGetValue((oven, left, free, family), out var best))
        {
            return best;
        }

        best = oven + 1 < problem.Ovens.Count ? Rest(oven + 1, left, 0, null) : long.MaxValue;
        for (var set = left; set > 0; set = (set - 1) & left)
        {
            if (batches[set] is { } jobs)
            {
                var setup = jobs[0].Family is { } next && next != family ? problem.Floor.Setups.GetValueOrDefault(next) : 0;
                var end = Math.Max(free, jobs.Max(job => job.Release)) + setup + jobs.Max(job => job.Duration);
                var rest = Rest(oven, left & ~set, end, problem.Floor.Setups.Count > 0 ? jobs[0].Family : null);
                best = Math.Min(
                    best, isWorstCase ? Math.Max(rest, end - jobs.Min(job => job.Due!.Value)) : rest + jobs.Sum(job => Cost(job, end)));
            }
        }

        return known[(oven, left, free, family)] = best;
    }

    private bool IsBatch(Job[] jobs) =>
        jobs.Sum(job => job.Size) <= problem.Ovens[0].Capacity && jobs.All(job => job.Family == jobs[0].Family);

    private long Cost(Job job, long end) => (long)job.Weight * problem.Objective.Terms[0].Criterion switch
    {
        Criterion.LateJobs => end > job.Due ? 1 : 0,
        Criterion.WeightedCompletion => end,
        _ => Math.Abs(end - job.Due!.Value),
    };
}

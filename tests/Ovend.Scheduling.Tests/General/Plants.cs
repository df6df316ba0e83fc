using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.General;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.General;

/// <summary>Seeded problems in which each constraint is on or off by chance, and the solver with its plans checked.</summary>
internal static class Plants
{
    public static TheoryData<string> ObjectiveNames =>
        [.. Objective.Names, "max-lateness + 3 late-jobs + 0.5 makespan", "2 late-jobs + weighted-tardiness + 0.25 weighted-completion"];

    public static Problem Draw(int seed, int jobCount, Objective objective, int mostOvens = 3, bool hot = true)
    {
        var random = new SeededRandom(seed, (int)objective.Terms[0].Criterion);
        bool Sometimes() => random.Next(2) == 0;
        var (releases, limits, downtime, fractions) = (Sometimes(), Sometimes(), Sometimes(), Sometimes());
        var hasHotJobs = hot && random.Next(3) == 0;
        string?[] families = [.. new[] { "a", "b", null }.Take(random.Next(1, 4))];
        var ovenCount = random.Next(1, mostOvens + 1);
        var horizon = 6 + (3 * jobCount / ovenCount);
        Window Window(int from) => new(from, from + random.Next(1, 6));
        var ovens = Enumerable.Range(0, ovenCount).Select(index => new Oven($"oven-{index}", random.Next(index == 0 ? 3 : 1, 7))
        {
            Families = index > 0 && Sometimes() ? [Sometimes() ? "a" : "b"] : null,
            Handling = random.Next(3),
            AvailableFrom = Sometimes() ? random.Next(6) : 0,
            Family = families[random.Next(families.Length)],
            Downtime = downtime ? [.. Enumerable.Range(0, random.Next(4)).Select(_ => Window(random.Next(-3, horizon)))] : [],
        }).ToArray();
        var jobs = Enumerable.Range(0, jobCount).Select(index => new Job($"job-{index}", random.Next(1, 7))).Select(job => job with
        {
            Due = !objective.UsesDue() && random.Next(4) == 0 ? null : random.Next(-2, horizon + 6),
            Release = releases ? random.Next(-horizon / 2, horizon / 2) : 0,
            Size = random.Next(1, 4),
            Weight = fractions ? random.Next(12) / 4m : random.Next(1, 4),
            Family = families[random.Next(families.Length)],
            MaxDuration = limits && Sometimes() ? job.Duration + random.Next(3) : null,
            Hot = hasHotJobs && random.Next(3) == 0,
        }).ToArray();
        var setups = new Dictionary<string, long> { ["a"] = random.Next(4), ["b"] = random.Next(4) };
        return new(jobs, ovens) { Objective = objective, Setups = setups };
    }

    public static Plan Solve(Problem problem, long iterations, IReadOnlyList<Batch>? previous = null) =>
        Solve(problem, new SearchOptions { Iterations = iterations, Previous = previous ?? [] });

    public static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default)
    {
        var plan = GeneralSolver.Solve(problem, options, new(options, stop));
        PlanChecker.Check(problem, plan);
        Assert.NotNull(plan.LowerBound);
        return plan;
    }

    /// <summary>The batches as text, to compare plans by.</summary>
    public static string[] Text(IEnumerable<Batch> batches) =>
        [.. batches.Select(batch => $"{batch.Oven} {batch.Start}-{batch.End} {string.Join(",", batch.Jobs.Order())}")];
}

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
    [
        .. Objective.Names.Except(["changeover-cost"]), "max-lateness + 3 late-jobs + 0.5 makespan",
        "2 late-jobs + 0.25 weighted-completion + burn-time + changeover-cost", "weighted-tardiness + 2 earliness-tardiness",
    ];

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
        return new(jobs, ovens) { Objective = objective, Floor = new() { Setups = setups } };
    }

    /// <summary>The same with the features of a real floor, each on or off by chance.</summary>
    public static Problem DrawFloor(int seed, int jobCount, Objective objective, int mostOvens = 3, bool hot = true)
    {
        var (problem, random) = (Draw(seed, jobCount, objective, mostOvens, hot), new SeededRandom(seed, 99));
        bool Sometimes() => random.Next(2) == 0;
        var (boards, temperatures, eligibility, lastTimes) = (Sometimes(), random.Next(4) == 0, Sometimes(), random.Next(3) == 0);
        var horizon = 10 + (5 * jobCount / problem.Ovens.Count);
        string[] families = ["a", "b", "gone"];
        var pairs = families.SelectMany(_ => families, (from, to) => new Changeover(from, to, random.Next(4), random.Next(5) / 2m));
        return problem with
        {
            Jobs =
            [
                .. problem.Jobs.Select(job => job with
                {
                    Board = random.Next(5) is var kind && kind < 4 ? $"board-{kind % 2}" : null,
                    Temperature = temperatures && Sometimes() ? 125 : null,
                    Ovens = eligibility && Sometimes() ? ["oven-0", $"oven-{random.Next(3)}"] : null,
                }),
            ],
            Ovens =
            [
                .. problem.Ovens.Select(oven => oven with
                {
                    Family = random.Next(4) == 0 ? "gone" : oven.Family,
                    AvailableUntil = lastTimes && random.Next(4) > 0 ? random.Next(horizon) : null,
                    Downtime = random.Next(4) == 0 && random.Next(horizon) is var at ? [.. oven.Downtime, new(at, at)] : oven.Downtime,
                }),
            ],
            Floor = problem.Floor with
            {
                Changeovers = Sometimes() ? [.. pairs.Where(_ => Sometimes())] : [],
                SetupAhead = random.Next(4) == 0,
                Staffing = Sometimes() ? new PeriodicStaffing(random.Next(8, 13), [new(1, random.Next(4, 6)), new(7, 7)]) : null,
                Boards = boards ? [new("board-0", random.Next(3, 6)), new("board-1", random.Next(3, 5))] : [],
            },
            BoardsInUse = boards && Sometimes() && random.Next(6) is var from ? [new("board-0", 2, from, from + random.Next(1, 8))] : [],
        };
    }

    public static Plan Solve(Problem problem, long iterations, IReadOnlyList<Batch>? previous = null) =>
        Solve(problem, new SearchOptions { Iterations = iterations, Previous = previous ?? [] });

    public static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default)
    {
        var plan = GeneralSolver.Solve(problem, options, new(options, stop));
        PlanChecker.Check(problem, plan);
        Assert.True(plan.LowerBound is not null || plan.Unschedulable.Count > 0);
        return plan;
    }

    /// <summary>The batches as text, to compare plans by.</summary>
    public static string[] Text(IEnumerable<Batch> batches) =>
        [.. batches.Select(batch => $"{batch.Oven} {batch.Start}-{batch.End} {string.Join(",", batch.Jobs.Order())}")];
}

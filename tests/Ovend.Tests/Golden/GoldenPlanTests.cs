using System.Security.Cryptography;
using System.Text;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Simulation;

namespace Ovend.Tests.Golden;

/// <summary>
/// Pins the plans of both solvers, the dispatching rules and the look-ahead at fixed seeds and iterations. A move or a rename must leave
/// them as they are. A change that is meant to alter plans copies the file that the failure names over the one in this folder.
/// </summary>
public sealed class GoldenPlanTests
{
    private static readonly Objective[] EveryObjective = [.. Objective.Plain];

    [Fact]
    public void The_one_oven_solver() => Compare("one-oven",
        from count in (int[])[8, 40, 150]
        from hasSizes in (bool[])[false, true]
        from line in Solved($"{count} jobs{(hasSizes ? " with sizes" : "")}", OneOven(count, hasSizes), 60)
        select line);

    [Fact]
    public void The_plant_solver() => Compare("plant",
        from objective in EveryObjective
        from count in (int[])[6, 45]
        from line in Solved($"{objective.Name()}, {count} jobs", Plant(count, objective, gap: 4), 150)
        select line);

    [Fact]
    public void The_special_searches() => Compare("special",
    [
        .. Solved("late jobs", OneOven(40, hasSizes: false) with { Objective = Objective.LateJobs }, 200),
        .. Solved("one due time", WithOneDueTime(OneOven(30, hasSizes: true)), 200),
    ]);

    [Fact]
    public void The_dispatching_rules() => Compare("rules",
        from rule in Enum.GetValues<DispatchingRule>()
        let problem = Plant(80, Objective.WeightedTardiness, gap: 8)
        from line in (string[])
        [
            Line($"{rule.Name()} on paper", Dispatcher.Plan(rule, problem)),
            Line($"{rule.Name()} on the floor", Simulator.Run(problem, Policy.Of(rule), new() { Iterations = 1 }).Ran),
        ]
        select line);

    [Fact]
    public void The_look_ahead() => Compare("look-ahead",
        from objective in (Objective[])[Objective.MaxLateness, Objective.WeightedTardiness]
        from looksAhead in (bool[])[false, true]
        let policy = Policy.Ovend with { LookAhead = looksAhead }
        select Line(
            $"{objective.Name()}, {(looksAhead ? "on" : "off")}",
            Simulator.Run(Plant(160, objective, gap: 24), policy, new() { Iterations = 8 }).Ran));

    private static void Compare(string name, IEnumerable<string> lines)
    {
        var (path, found) = (Path.Combine(AppContext.BaseDirectory, "Golden", $"{name}.txt"), lines.ToArray());
        File.WriteAllText($"{path}.found", string.Concat(found.Select(line => $"{line}\n")));
        var changed = found.Except(File.ReadAllLines(path)).ToList();

        Assert.True(changed.Count == 0, $"These differ; all are in {path}.found\n{string.Join('\n', changed)}");
        Assert.Equal(File.ReadAllLines(path), found);
    }

    /// <summary>From nothing, and again from that plan after a job has left.</summary>
    private static string[] Solved(string name, Problem problem, long iterations)
    {
        var options = new SearchOptions { Iterations = iterations, Seed = 7 };
        var first = Solver.Solve(problem, options);
        var second = Solver.Solve(problem with { Jobs = [.. problem.Jobs.Skip(1)] }, options with { Previous = first.Batches });
        return [Line(name, first), Line($"{name}, replanned", second)];
    }

    private static string Line(string name, Plan plan)
    {
        var batches = plan.Batches.Select(batch => $"{batch.Oven} {batch.Start} {batch.End} {string.Join(' ', batch.Jobs)}");
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', batches))), 0, 6);
        return $"{name}: value {plan.Value:0.###}, bound {plan.LowerBound:0.###}, {plan.Batches.Count} batches, {digest}";
    }

    private static Problem OneOven(int count, bool hasSizes)
    {
        var random = new SeededRandom(count);
        Job Draw(int index) => new($"{index}", random.Next(1, 100))
        {
            Due = random.Next(12 * count),
            Size = hasSizes ? random.Next(1, 5) : 1,
        };
        return new([.. Enumerable.Range(0, count).Select(Draw)], [new("oven", hasSizes ? 10 : 4)]);
    }

    private static Problem WithOneDueTime(Problem problem) =>
        problem with { Objective = Objective.EarlinessTardiness, Jobs = [.. problem.Jobs.Select(job => job with { Due = 5000 })] };

    /// <summary>With every constraint.</summary>
    /// <param name="gap">The longest time between two releases.</param>
    private static Problem Plant(int count, Objective objective, int gap)
    {
        var (random, now) = (new SeededRandom(count, (int)objective.Terms[0].Criterion), 0);
        Job Draw(int index) => new($"{index}", 6 << random.Next(4))
        {
            Release = now += random.Next(gap),
            Due = now + random.Next(40, 200),
            Size = random.Next(1, 3),
            Weight = random.Next(1, 9) / 2m,
            Family = (index % 5) switch { 0 => null, < 3 => "x", _ => "y" },
            Hot = index % 19 == 4,
        };
        Oven[] ovens =
        [
            new("any", 5) { Handling = 2, AvailableFrom = 10, Downtime = [new(100, 130), new(120, 150), new(600, 640)] },
            new("small", 2) { Families = ["x", "y"], Family = "y", Downtime = [new(0, 8)] },
        ];
        var jobs = Enumerable.Range(0, count).Select(Draw)
            .Select((job, index) => index % 7 == 0 ? job with { MaxDuration = job.Duration } : job);
        return new([.. jobs], ovens)
        {
            Objective = objective,
            Floor = new() { Setups = new Dictionary<string, long> { ["x"] = 3, ["y"] = 7 } },
        };
    }
}

using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Tests.General;

/// <summary>Problems at the product's limits, with times in seconds.</summary>
public class ExtremesTests
{
    private const long LongestJob = 10_000 * 3600;
    private const long Century = 100L * 365 * 24 * 3600;

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_most_and_longest_jobs_overflow_nothing(string objective)
    {
        var problem = Draw(new(1), 50_000, Objective.Named(objective));
        var plan = Plants.Solve(problem, iterations: 20);
        Assert.InRange(plan.LowerBound!.Value, 1, plan.Value);
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_bound_for_the_most_and_longest_jobs_is_within_a_thousandth_of_a_known_optimum(string objective)
    {
        // The jobs differ only in weight, so full batches with the heaviest first are best. Under late-jobs, half can be on time.
        const int Count = 50_000, Capacity = 4;
        var drawn = Draw(new(1), Count, Objective.Named(objective));
        var due = drawn.Objective == Objective.LateJobs ? LongestJob * Count / Capacity / 2 : -Century;
        var problem = drawn with
        {
            Jobs = [.. drawn.Jobs.Select(job => job with { Duration = LongestJob, Size = 1, Due = due })],
            Ovens = [new("a", Capacity)],
        };
        var heaviestFirst = problem.Jobs.OrderByDescending(job => job.Weight).Select(job => job.Id).Chunk(Capacity)
            .Select((jobs, place) => new Batch("a", place * LongestJob, (place + 1) * LongestJob, jobs));
        var optimum = PlanChecker.Value(problem, [.. heaviestFirst]);

        Assert.InRange(LowerBound.Of(new(problem)), optimum * 0.999m, optimum);
    }

    [Theory]
    [InlineData("max-lateness")]
    [InlineData("late-jobs")]
    [InlineData("weighted-tardiness")]
    [InlineData("weighted-completion")]
    [InlineData("makespan")]
    public void Rounding_never_makes_a_false_bound(string objective)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = Draw(new(seed), 5, Objective.Named(objective));
            Assert.True(Plants.Solve(problem, iterations: 100).LowerBound <= new Enumeration(problem).LeastValue, $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void The_largest_ovens_and_jobs_of_weight_0_are_planned(string objective)
    {
        var jobs = Enumerable.Range(0, 400).Select(index => new Job($"{index}", 1 + (index % 7)) { Due = index % 9, Weight = 0 });
        var problem = new Problem([.. jobs], [new("a", int.MaxValue), new("b", int.MaxValue)]) { Objective = Objective.Named(objective) };
        Assert.InRange(Plants.Solve(problem, iterations: 200).Batches.Max(batch => batch.End), 7, 28);
    }

    private static Problem Draw(SeededRandom random, int count, Objective objective)
    {
        decimal[] weights = [0.001m, 0.1m, 1m / 3, 7.25m, 1_000_000];
        var jobs = Enumerable.Range(0, count).Select(index => new Job($"{index}", LongestJob - random.Next(1000))
        {
            Due = (random.Next(-1, 2) * Century) + random.Next(1000),
            Size = random.Next(1, 4),
            Weight = weights[random.Next(weights.Length)],
        });
        return new([.. jobs], [new("a", 4), new("b", 3) { Downtime = [new(LongestJob, Century)] }]) { Objective = objective };
    }
}

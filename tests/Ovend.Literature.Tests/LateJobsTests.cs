using Ovend.Benchmarks.Papers;
using Ovend.Literature.LateJobs;
using Ovend.Model;
using Ovend.Scheduling;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class LateJobsTests
{
    private static readonly Problem Example = new(
        [
            new("1", 5) { Due = 10, Family = "a" }, new("2", 7) { Due = 25, Family = "a" },
            new("3", 10) { Due = 15, Family = "b" }, new("4", 3) { Due = 20, Family = "b" },
        ],
        [new("oven-1", 1)])
    {
        Objective = Objective.LateJobs,
        Floor = new() { Setups = new Dictionary<string, long> { ["a"] = 3, ["b"] = 4 } },
    };

    [Theory]
    [InlineData("late-descent")]
    [InlineData("late-annealing")]
    [InlineData("late-tabu")]
    [InlineData("late-genetic")]
    public void The_four_job_example_has_one_late_job(string method)
    {
        foreach (var plan in Enumerable.Range(1, 20).Select(seed => Solve(Example, method, seed: seed)))
        {
            Assert.Equal(1, plan.Value);
            Assert.Equal(["1", "4", "2", "3"], plan.Batches.SelectMany(batch => batch.Jobs));
        }
    }

    [Fact]
    public void Algorithms_A_and_B_keep_every_job_early_and_each_family_in_order()
    {
        for (var draw = 0; draw < 200; draw++)
        {
            var (problem, run) = (new FamilyProblem(PaperDraws.LateJobs(30, draw)), Unlimited());
            var insert = new AlgorithmInsert(problem, run);
            foreach (var early in new[] { new AlgorithmA(problem, insert, run).Build(), AlgorithmB.Build(problem, insert, new(draw)) })
            {
                Assert.True(problem.AreAllEarly(early));
                Assert.All(early.GroupBy(job => problem.Families[job]), family => Assert.Equal(family.Distinct().Order(), family));
            }
        }
    }

    [Fact]
    public void Insert_takes_a_lone_candidate_exactly_when_it_fits_somewhere()
    {
        for (var draw = 0; draw < 100; draw++)
        {
            var problem = new FamilyProblem(PaperDraws.LateJobs(20, draw));
            var early = AlgorithmB.Decode(problem, AlgorithmB.Draw(problem, new(draw), 0.7, 0.5));
            foreach (var job in problem.Late(early))
            {
                List<int> SameFamily(List<int> sequence) => sequence.FindAll(other => problem.Families[other] == problem.Families[job]);
                var fits = Enumerable.Range(0, early.Count + 1).Select(place => (List<int>)[.. early[..place], job, .. early[place..]])
                    .Any(tried => problem.AreAllEarly(tried) && SameFamily(tried).Order().SequenceEqual(SameFamily(tried)));
                Assert.Equal(fits, new AlgorithmInsert(problem, Unlimited()).Fill([.. early], [job]).Contains(job));
            }
        }
    }

    [Theory]
    [InlineData("late-descent trials=10 levels=5")]
    [InlineData("late-descent trials=10 levels=5 neighbourhood=batch")]
    [InlineData("late-annealing trials=3 levels=10")]
    [InlineData("late-annealing trials=3 levels=10 neighbourhood=batch")]
    [InlineData("late-tabu trials=3")]
    [InlineData("late-tabu trials=3 list=early-sets")]
    [InlineData("late-tabu trials=3 neighbourhood=job")]
    [InlineData("late-tabu trials=3 neighbourhood=job list=early-sets")]
    [InlineData("late-genetic population=60")]
    [InlineData("late-genetic population=100 variant=GASL")]
    public void Each_variant_nearly_always_equals_enumeration(string variant)
    {
        var excess = Small.Value.Select(known => Solve(known.Problem, variant).Value - known.Optimum).ToList();
        Assert.InRange(excess.Max(), 0, 1);
        Assert.InRange(excess.Sum(), 0, 4);
    }

    [Fact]
    public void The_genetic_algorithm_is_seldom_more_than_one_job_from_the_best_known()
    {
        static decimal BestKnown(Problem problem) =>
            Math.Min(Solve(problem, "late-tabu").Value, Solver.Solve(problem, new() { Iterations = 20 }).Value);
        var far = Enumerable.Range(0, 50).Select(draw => PaperDraws.LateJobs(30, draw))
            .Count(problem => Solve(problem, "late-genetic").Value > 1 + BestKnown(problem));
        Assert.InRange(far, 0, 1);
    }

    [Fact]
    public void Scaling_and_the_final_improvement_each_help_as_in_table_4()
    {
        decimal Total(string kind) =>
            Enumerable.Range(0, 25).Sum(draw => Solve(PaperDraws.LateJobs(24, draw), $"late-genetic variant={kind}").Value);
        var scaled = Total("GAS");
        Assert.InRange(scaled, Total("GASI") + 1, Total("GA") - 1);
    }

    [Theory]
    [InlineData(new[] { 10, 10, 10, 14 }, 2.0, new[] { 0, 1, 3, 3 })]
    [InlineData(new[] { 10, 10, 10, 14 }, null, new[] { 0, 1, 2, 3 })]
    [InlineData(new[] { 2, 10, 10, 10 }, 1.9, new[] { 1, 1, 2, 3 })]
    public void The_mating_pool_follows_the_scaled_fitness(int[] fitness, double? copies, int[] pool) =>
        Assert.Equal(pool, MatingPool.Select(fitness, copies).Order());

    private static Lazy<List<(Problem Problem, decimal Optimum)>> Small { get; } =
        new(() => [.. Enumerable.Range(0, 40).Select(draw => PaperDraws.LateJobs(9, draw))
            .Select(problem => (problem, Enumeration.Optimum(problem)))]);
}

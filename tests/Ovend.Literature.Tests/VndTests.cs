using Ovend.Benchmarks.Papers;
using Ovend.Model;
using Ovend.Scheduling;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class VndTests
{
    [Fact]
    public void The_two_job_example_waits_and_comes_to_34()
    {
        foreach (var number in Enumerable.Range(1, 22))
        {
            var plan = Solve(TwoJobs(release: 5), $"vnd variant=MH{number}");
            Assert.Equal((34, 5), (plan.Value, Assert.Single(plan.Batches).Start));
        }
    }

    [Fact]
    public void The_check_leaves_out_a_job_that_is_not_worth_waiting_for()
    {
        Assert.Equal(42 + 42, Solve(TwoJobs(release: 30), "vnd variant=MH1").Value);
        Assert.Equal(12 + 42, Solve(TwoJobs(release: 30), "vnd variant=MH2").Value);
    }

    [Fact]
    public void Every_local_search_improves_on_its_start()
    {
        var totals = Enumerable.Range(1, 22)
            .Select(number =>
                Enumerable.Range(0, 10).Sum(draw => Solve(PaperDraws.Completion(16, 7 * draw), $"vnd variant=MH{number}").Value))
            .ToList();
        Assert.All(totals[2..], (total, index) => Assert.InRange(total, 0, totals[index % 2] - 1));
        Assert.InRange(totals[19], 0, totals[..18].Min());
    }

    [Fact]
    public void MH20_is_within_4_percent_of_the_best_known_at_15_jobs()
    {
        var ratio = Enumerable.Range(0, 64).Select(draw => PaperDraws.Completion(15, draw)).Average(problem =>
            Solve(problem, "vnd").Value / Solver.Solve(problem, new() { Iterations = 20 }).Value);
        Assert.InRange(ratio, 0.99m, 1.04m);
    }

    private static Problem TwoJobs(long release) =>
        new([new("1", 12), new("2", 12) { Release = release }], [new("oven-1", 2)]) { Objective = Objective.WeightedCompletion };
}

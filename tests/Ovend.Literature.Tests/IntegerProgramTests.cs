using Ovend.Benchmarks.Papers;
using Ovend.Literature.Common;
using Ovend.Literature.Programs;
using Ovend.Model;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class IntegerProgramTests
{
    [Fact]
    public void The_lateness_program_equals_enumeration() =>
        Assert.All(Enumerable.Range(0, 12).Select(seed => Tied(seed, 5)), EqualsEnumeration);

    [Fact]
    public void The_earliness_program_equals_enumeration() =>
        Assert.All(Enumerable.Range(0, 8).Select(draw => PaperDraws.Earliness(draw < 2 ? 1 + draw : 4, draw)), EqualsEnumeration);

    [Fact]
    public void The_completion_program_equals_enumeration() => Assert.All(
        Enumerable.Range(0, 8).Select(draw => PaperDraws.Completion(4, 9 * draw)).Select((problem, draw) => problem with
        {
            Jobs = [.. problem.Jobs.Select(job => job with { Duration = 1 + (job.Duration / 4), Release = job.Release / 2 })],
            Ovens = [.. problem.Ovens.Take(1 + (draw % 2))],
        }),
        EqualsEnumeration);

    /// <summary>As printed, the program starts one job at 0 and the other at 2, and has both end at 6.</summary>
    [Fact]
    public void Batches_that_wait_for_a_release_do_not_overlap()
    {
        var problem = new Problem([new("1", 2) { Release = 4 }, new("2", 2) { Release = 4 }], [new("oven-1", 1)])
        {
            Objective = Objective.WeightedCompletion,
        };
        Assert.Equal(6 + 8, Processes.OptimumByCbc(IntegerPrograms.Write(problem)), 1e-6);
    }

    [Fact]
    public void An_id_cannot_leave_its_comment()
    {
        var problem = new Problem([new("a\nEnd\u2028Minimize", 2) { Due = 5 }], [new("oven-1", 1)]);
        Assert.Equal(-3, Processes.OptimumByCbc(IntegerPrograms.Write(problem)), 1e-6);
    }

    [Fact]
    public void A_program_that_would_be_too_large_is_refused()
    {
        var problem = new Problem([new("1", 1_000_003), new("2", 7) { Family = "other" }], [new("oven-1", 1)])
        {
            Objective = Objective.WeightedCompletion,
        };
        Assert.Contains(
            "round the times", Assert.Throws<RefusalException>(() => IntegerPrograms.Write(problem)).Message, StringComparison.Ordinal);
    }

    private static void EqualsEnumeration(Problem problem) =>
        Assert.Equal((double)Enumeration.Optimum(problem), Processes.OptimumByCbc(IntegerPrograms.Write(problem)), 1e-5);
}

using Microsoft.Extensions.Time.Testing;
using Ovend.Benchmarks.Papers;
using Ovend.Benchmarks.SingleOven;
using Ovend.Literature.Common;
using Ovend.Model;
using Ovend.Scheduling.Search;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

/// <summary>What every method promises.</summary>
public class MethodTests
{
    public static TheoryData<string> Names => [.. Methods.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_finds_the_optimum_of_up_to_three_jobs(string method)
    {
        for (var draw = 0; draw < 90; draw++)
        {
            var problem = Draw(method, 1 + (draw % 3), draw / 3);

            // Its moves never open a batch, and it can stop at a local optimum on two ovens. On one oven every order is one move away.
            if (method is "vnd")
            {
                var oven = problem.Ovens[0];
                problem = problem with { Jobs = [.. problem.Jobs.Select(job => job with { Size = oven.Capacity })], Ovens = [oven] };
            }

            Assert.Equal((draw, Enumeration.Optimum(problem)), (draw, Solve(problem, method, iterations: 5).Value));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_jobs_give_no_batches(string method) => Assert.Empty(Solve(Draw(method, 1) with { Jobs = [] }, method).Batches);

    [Theory]
    [MemberData(nameof(Names))]
    public void One_seed_gives_one_plan_and_another_gives_another_unless_the_method_is_exact(string method)
    {
        // These three differ by seed only where a random start beats Algorithm A, which takes many starts and many jobs.
        var (variant, count, iterations) = method is "late-descent" or "late-annealing" or "late-tabu"
            ? ($"{method} levels=1 trials=10", 50, 10)
            : (method, 16, 4);
        string PlanOf(int draw, int seed) => string.Join(
            ' ', Solve(Draw(method, count, draw), variant, iterations, seed).Batches.Select(batch => string.Join(',', batch.Jobs)));

        var isExact = method is "unlimited" or "branch-and-bound";
        var draws = Enumerable.Range(0, isExact ? 4 : 40);
        var differing = draws.Where(draw => PlanOf(draw, seed: 7) != PlanOf(draw, seed: 8)).Take(2).ToList();

        Assert.Equal(isExact ? 0 : 2, differing.Count);
        Assert.All(differing.Append(0), draw => Assert.Equal(PlanOf(draw, seed: 7), PlanOf(draw, seed: 7)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_stops_when_the_clock_says_so_with_a_valid_plan(string method)
    {
        foreach (var readings in new[] { 0, 3, 40 })
        {
            var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
            Solve(Draw(method, 300), method, new SearchOptions { TimeLimit = new(TimeSpan.FromSeconds(readings), clock) });
            Assert.InRange((clock.GetUtcNow() - clock.Start).TotalSeconds, 0, readings + 3);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_job_that_no_oven_takes_is_listed_and_the_rest_are_planned(string method)
    {
        var problem = Draw(method, 5);
        var plan =
            Solve(problem with { Jobs = [problem.Jobs[0] with { Id = "too large", Size = 1000 }, .. problem.Jobs] }, method, iterations: 1);
        Assert.Equal("too large", Assert.Single(plan.Unschedulable).Id);
    }

    /// <summary>A rule that a method neither follows nor refuses would fail the checker.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Every_other_rule_of_the_plant_is_followed_or_refused(string method)
    {
        var problem = Draw(method, 12);
        Problem WithJob(Func<Job, Job> change) => problem with { Jobs = [.. problem.Jobs.SkipLast(1), change(problem.Jobs[^1])] };
        Problem WithOven(Func<Oven, Oven> change) => problem with { Ovens = [change(problem.Ovens[0]), .. problem.Ovens.Skip(1)] };
        Problem[] neverTaken =
        [
            problem with { Objective = Objective.Makespan }, problem with { Ovens = [.. problem.Ovens, new("other", 99)] },
            WithJob(job => job with { Hot = true }), WithJob(job => job with { MaxDuration = job.Duration }),
            WithOven(oven => oven with { Handling = 1 }), WithOven(oven => oven with { AvailableFrom = 1 }),
            WithOven(oven => oven with { Downtime = [new(1, 2)] }), WithOven(oven => oven with { AvailableUntil = 1_000_000 }),
            WithJob(job => job with { Temperature = 125 }), WithJob(job => job with { Ovens = [problem.Ovens[0].Id] }),
            WithJob(job => job with { Board = "QFP" }) with { Floor = problem.Floor with { Boards = [new("QFP", 1000)] } },
            problem with { Floor = problem.Floor with { Staffing = new PeriodicStaffing(24, [new(0, 8)]) } },
            problem with { Floor = problem.Floor with { Changeovers = [new("F0", "F0", 1)] } },
            problem with { Floor = problem.Floor with { SetupAhead = true } },
            problem with { Objective = new([.. problem.Objective.Terms, new(Criterion.BurnTime, 1)]) },
        ];
        Problem[] takenBySome =
        [
            WithJob(job => job with { Release = 5000 }), WithJob(job => job with { Weight = 2.5m }), WithJob(job => job with { Due = 1 }),
            WithJob(job => job with { Size = problem.Ovens[0].Capacity }), WithJob(job => job with { Duration = job.Duration + 1 }),
            WithJob(job => job with { Family = "other" }), WithJob(job => job with { Family = null }),
            WithOven(oven => oven with { Capacity = 3 }),
            WithOven(oven => oven with { Family = "F0" }), WithOven(oven => oven with { Families = ["F0"] }),
            problem with
            {
                Jobs = [.. problem.Jobs.Select(job => job with { Family = "F0" })],
                Floor = new() { Setups = new Dictionary<string, long> { ["F0"] = 2 } },
            },
        ];
        Assert.All(neverTaken, other => Assert.Throws<RefusalException>(() => Solve(other, method, iterations: 1)));
        Assert.All(takenBySome, other =>
            Assert.True(Record.Exception(() => Solve(other, method, iterations: 1)) is null or RefusalException));
    }

    [Theory]
    [InlineData("swap kick", "write NAME=VALUE")]
    [InlineData("swap split=S1", "it takes search, start")]
    [InlineData("swap kick=-1", "use 0 to 10000")]
    [InlineData("swap kick=1 KICK=2", "given twice")]
    [InlineData("split-merge chance=NaN", "use 0.0 to 1.0")]
    [InlineData("branch-and-bound rules=AF", "letters from ABCDE")]
    [InlineData("vnd variant=MH23", "use MH1 to MH22")]
    public void A_wrong_parameter_is_refused_with_the_cure(string variant, string cure) =>
        Assert.Contains(cure, Assert.Throws<RefusalException>(() => Solve(Draw("swap", 3), variant)).Message, StringComparison.Ordinal);

    [Fact]
    public void More_runs_keep_the_best()
    {
        var gains = Enumerable.Range(0, 8).Select(draw => PaperDraws.Completion(30, draw))
            .Select(problem => Solve(problem, "vnd variant=MH19").Value - Solve(problem, "vnd variant=MH19 runs=5").Value)
            .ToList();
        Assert.True(gains.Min() >= 0 && gains.Max() > 0, string.Join(' ', gains));
    }

    /// <param name="draw">Without it, a problem that is hard enough to keep the method busy.</param>
    private static Problem Draw(string method, int count, int? draw = null) =>
        Methods.Named(method).Model.Objective.Terms[0].Criterion switch
        {
            Criterion.MaxLateness => PaperProblems.Draw(count, method == "unlimited" ? count : 4 - (draw % 3 ?? 0), 1, seed: draw ?? 1),
            Criterion.LateJobs => PaperDraws.LateJobs(count, draw ?? 12),
            Criterion.WeightedCompletion => PaperDraws.Completion(count, draw ?? 1),
            _ => PaperDraws.Earliness(count, draw ?? 0),
        };
}

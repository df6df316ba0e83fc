using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Starting;
using Ovend.Scheduling.SingleOven.TieBreaks;

namespace Ovend.Scheduling.Tests.SingleOven;

public sealed class TieBreakTests
{
    [Fact]
    public void A_short_queue_gets_the_best_of_all_plans_under_every_tie_break()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Draw.Problem(seed, 1 + (seed % 6));
            var previous = seed % 5 == 0 ? [] : Draw.Previous(seed, problem);
            var plan = Solver.Solve(problem, new() { Iterations = 1, Previous = previous });

            PlanChecker.Check(problem, plan);
            Assert.True(plan.Optimal);
            Assert.Equal(Enumeration.BestRank(problem, previous), Enumeration.Rank(problem, plan, previous));
        }
    }

    /// <summary>A run gives up early on one problem in 200. The next runs must then get there, or some plan is out of reach.</summary>
    [Fact]
    public void The_annealer_reaches_the_exact_tie_breaks_from_a_plan_that_ignores_them()
    {
        var problemsRunAgain = 0;
        for (var seed = 0; seed < 500; seed++)
        {
            var problem = Draw.Problem(seed, SubsetSolver.MostJobs);
            var reduction = new Reduction(problem);
            var (workload, previous) = (reduction.Workload, reduction.ToPrevious(Draw.Previous(seed, problem)));
            var best = SubsetSolver.Solve(workload, previous).Score(previous);

            // Moving every due time alike changes the tardiness, and not which plans have the least maximum lateness.
            long[] far = [.. workload.Due.Select(due => due + (1L << 40))];
            var relaxed = new Workload(workload.Length, far, workload.Size, workload.Capacity);
            var schedule = new Schedule(workload);
            schedule.CopyFrom(SubsetSolver.Solve(relaxed, new(workload.Count, [])));
            var (random, runs) = (new SeededRandom(seed), 0);
            for (; runs < 40 && schedule.Score(previous) != best; runs++)
            {
                new TieBreakSearch(schedule, previous, random, new(new Budget(new() { Iterations = 100_000 }, default), 1)).Run();
                Schedules.AssertValid(schedule);
                Assert.Equal(best.Lateness, schedule.Lateness());
            }

            Assert.Equal((seed, best), (seed, schedule.Score(previous)));
            problemsRunAgain += runs > 1 ? 1 : 0;
        }

        Assert.InRange(problemsRunAgain, 0, 9);
    }

    [Fact]
    public void Reordering_batches_keeps_the_maximum_lateness_and_runs_the_quick_ones_first()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var workload = Draw.Workload(seed, 1 + seed);
            var (schedule, none) = (Greedy.ByDue(workload), new PreviousPlan(workload.Count, []));
            var ordered = BatchOrder.ForTardiness(schedule, schedule.Score(none));

            Schedules.AssertValid(ordered);
            Assert.True(ordered.Lateness() <= schedule.Lateness());
        }

        var overdue = Greedy.ByDue(new([5, 1, 3], [0, 0, 0], [1, 1, 1], 1));
        Assert.Equal([1, 2, 0], BatchOrder.ForTardiness(overdue, overdue.Score(new(3, []))).Jobs);
    }

    [Fact]
    public void Where_nothing_else_differs_a_long_queue_ends_its_jobs_soonest()
    {
        // The first job sets the value. The small one could join any batch.
        var jobs = Enumerable.Range(0, 20).Select(index => new Job($"{index}", 30 - index) { Due = 1000 + index, Size = 2 });
        var problem = new Problem([new("first", 5) { Due = 5, Size = 2 }, .. jobs, new("small", 6) { Due = 2000 }], [new("oven", 3)]);

        var plan = Solver.Solve(problem, new() { Iterations = 200 });

        string[] shortestFirst = ["first", "19 small", .. Enumerable.Range(0, 19).Select(index => $"{18 - index}")];
        Assert.Equal(shortestFirst, plan.Batches.Select(batch => string.Join(' ', batch.Jobs)));
    }

    [Fact]
    public void Ending_sooner_costs_nothing_that_counts_for_more()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Draw.Problem(seed, 1 + (seed % 60));
            var reduction = new Reduction(problem);
            var schedule = Greedy.ByDue(reduction.Workload);
            var previous = reduction.ToPlan(schedule, 0).Batches.Take(seed % 3).ToList();
            var before = Enumeration.Rank(problem, reduction.ToPlan(schedule, 0), previous);

            EarlyEnds.Improve(schedule, reduction.ToPrevious(previous));

            Schedules.AssertValid(schedule);
            Assert.True(Enumeration.Rank(problem, reduction.ToPlan(schedule, 0), previous).CompareTo(before) <= 0, $"seed {seed}");
        }
    }

    [Fact]
    public void One_very_late_job_does_not_make_the_others_late()
    {
        var jobs = Enumerable.Range(0, 60).Select(index => new Job($"{index}", 1 + (index * 7 % 10)) { Due = 20 + (index / 3 * 10) });
        var problem = new Problem([.. jobs, new("overdue", 10) { Due = -1000 }], [new("oven", 3)]);
        var reversed = problem.Jobs.Reverse().Chunk(3).Select(batch => new Batch("oven", 0, 0, [.. batch.Select(job => job.Id)])).ToList();

        var plan = Solver.Solve(problem, new() { Iterations = 20_000, Previous = reversed });

        var (lateness, tardiness, _, _, _) = Enumeration.Rank(problem, plan, []);
        Assert.Equal((1010, 1010), (lateness, tardiness));
    }

    [Fact]
    public void A_plan_that_cannot_be_improved_comes_back_unchanged()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Draw.Problem(seed, 4 + (seed % 20));
            var first = Solver.Solve(problem, new() { Iterations = 500 });
            var second = Solver.Solve(problem, new() { Iterations = 500, Seed = 2, Previous = first.Batches });

            var (before, after) = (Enumeration.Rank(problem, first, first.Batches), Enumeration.Rank(problem, second, first.Batches));
            Assert.True(after.CompareTo(before) < 0 || Schedules.Text(first) == Schedules.Text(second));
        }
    }
}

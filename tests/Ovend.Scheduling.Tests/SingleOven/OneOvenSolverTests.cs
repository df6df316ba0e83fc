using Microsoft.Extensions.Time.Testing;
using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;
using Ovend.Scheduling.SingleOven.Starting;

namespace Ovend.Scheduling.Tests.SingleOven;

public sealed class OneOvenSolverTests
{
    private const long Hour = 3600;

    private static readonly Problem PaperExample = new(
        [new("1", 1) { Due = 5 }, new("2", 4) { Due = 10 }, new("3", 8) { Due = 16 }, new("4", 7) { Due = 16 }, new("5", 7) { Due = 7 }],
        [new("oven", 3)]);

    [Fact]
    public void The_example_of_the_paper_gives_1()
    {
        var plan = Solve(PaperExample, new() { Iterations = 1 });

        Assert.Equal((1, true), (plan.Value, plan.Optimal));
    }

    [Fact]
    public void Small_problems_are_solved_and_proven()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Draw.Problem(seed, 10 + (seed % 3));
            var plan = Solve(problem, new() { Iterations = 1000 });

            Assert.Equal((Enumeration.LeastLateness(new Reduction(problem).Workload), true), (plan.Value, plan.Optimal));
        }
    }

    [Fact]
    public void A_proof_ends_a_search_that_has_no_limit()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));

        Assert.True(Solve(Draw.Problem(5, 20), new() { Threads = 2 }, deadline.Token).Optimal);
        Assert.False(deadline.IsCancellationRequested);
    }

    [Fact]
    public void The_jobs_due_first_prove_a_queue_too_long_for_the_beam()
    {
        var urgent = Draw.Problem(1, 12);
        var relaxed = Enumerable.Range(0, 5000).Select(index => new Job($"later {index}", 1) { Due = 1_000_000_000 + index });
        var problem = urgent with { Jobs = [.. urgent.Jobs, .. relaxed] };

        var plan = Solve(problem, new() { Iterations = 2000 });

        Assert.False(Solve(problem, new() { Iterations = 0 }).Optimal);
        Assert.Equal((Enumeration.LeastLateness(new Reduction(urgent).Workload), true), (plan.Value, plan.Optimal));
    }

    /// <summary>The figure changes with the search, but must be the same on every machine and at every vector width.</summary>
    [Fact]
    public void Iterations_give_a_known_plan()
    {
        var batches = Enumerable.Range(0, 6).SelectMany(seed => Solve(Draw.Problem(seed, 250), new() { Iterations = 2000 }).Batches);

        Assert.Equal(648508708515, batches.Sum(batch => batch.End * batch.Jobs.Sum(int.Parse)));
    }

    [Fact]
    public void Handling_a_setup_and_a_busy_oven_delay_the_plan()
    {
        var problem = Draw.Problem(7, 30);
        problem = new([.. problem.Jobs.Select(job => job with { Family = "a", Release = 50 })], problem.Ovens)
        {
            Ovens = [problem.Ovens[0] with { AvailableFrom = 50, Handling = 3, Family = "b", Downtime = [new(10, 50)] }],
            Floor = new() { Setups = new Dictionary<string, long> { ["a"] = 11 } },
        };

        Assert.True(SingleOvenSolver.Applies(problem));
        Assert.Equal(50, Solve(problem, new() { Iterations = 100 }).Batches[0].Start);
    }

    [Fact]
    public void It_leaves_to_the_whole_plant_solver_what_it_cannot_honour()
    {
        var (job, oven) = (PaperExample.Jobs[0], PaperExample.Ovens[0]);
        Problem With(Job changed) => PaperExample with { Jobs = [changed, .. PaperExample.Jobs.Skip(1)] };

        Assert.True(SingleOvenSolver.Applies(With(job with { MaxDuration = 8 })));
        Assert.All(
            [
                With(job with { MaxDuration = 7 }), With(job with { Hot = true }),
                With(job with { Release = 1 }), With(job with { Family = "a" }),
                PaperExample with { Ovens = [oven with { Downtime = [new(26, 30)] }] },
                PaperExample with { Ovens = [oven, oven with { Id = "other" }] },
                PaperExample with { Objective = Objective.Makespan },
            ],
            problem => Assert.False(SingleOvenSolver.Applies(problem)));
    }

    [Fact]
    public void Iterations_give_one_plan_on_any_number_of_threads()
    {
        var problem = Draw.Problem(11, 120);

        Assert.Equal(
            Schedules.Text(Solve(problem, new() { Iterations = 1000, Threads = 1 })),
            Schedules.Text(Solve(problem, new() { Iterations = 1000, Threads = 4 })));
    }

    [Fact]
    public void No_iterations_keep_the_previous_batches_and_add_the_new_jobs()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var problem = Draw.Problem(seed, seed < 18 ? 40 : 900);
            var before = Solve(problem with { Jobs = [.. problem.Jobs.Take(seed < 18 ? 37 : 300)] }, new() { Iterations = 0 });
            var known = before.Batches.SelectMany(batch => batch.Jobs).ToHashSet();

            var after = Solve(problem, new() { Iterations = 0, Previous = before.Batches });

            var kept = after.Batches.Select(batch => batch with { Jobs = [.. batch.Jobs.Where(known.Contains)] });
            Assert.Equal(Schedules.Text(before), Schedules.Text(after with { Batches = [.. kept.Where(batch => batch.Jobs.Count > 0)] }));
        }
    }

    [Fact]
    public void A_repair_uses_a_free_slot_and_puts_an_urgent_job_first()
    {
        var problem = new Problem(
            [new("a", 10) { Due = 20 }, new("b", 10) { Due = 30 }, new("filler", 9) { Due = 99 }, new("urgent", 2) { Due = 2 }],
            [new("oven", 2)]);

        var plan = Solve(problem, new() { Iterations = 0, Previous = [new("oven", 0, 0, ["a"]), new("oven", 0, 0, ["b"])] });

        Assert.Equal("urgent | a | b filler", Schedules.Text(plan));
    }

    [Fact]
    public void Any_previous_plan_is_a_valid_start()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Draw.Problem(seed, 25);
            var previous = Draw.Previous(seed, problem);

            Solve(problem, new() { Iterations = seed % 2 * 20, Previous = [.. previous, new("old", 0, 0, []), .. previous] });
        }
    }

    [Fact]
    public void Cancelling_returns_the_best_plan_so_far()
    {
        using var stop = new CancellationTokenSource();
        var values = new List<decimal>();
        void CancelOnFirstGain(decimal value)
        {
            values.Add(value);
            if (values.Count > 1)
            {
                stop.Cancel();
            }
        }

        var problem = Draw.Problem(3, 400);
        var plan = Solve(problem, new() { Threads = 2, OnImproved = CancelOnFirstGain, Previous = Draw.Previous(3, problem) }, stop.Token);

        Assert.Equal(values.Min(), plan.Value);
        Assert.True(plan.Value < values[0]);
    }

    [Fact]
    public void The_time_limit_is_read_from_the_given_clock()
    {
        var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };
        var start = clock.GetUtcNow();

        Solve(Draw.Problem(3, 400), new() { Threads = 2, TimeLimit = new(TimeSpan.FromSeconds(1), clock) });

        Assert.InRange((clock.GetUtcNow() - start).TotalSeconds, 1, 1.05);
    }

    [Theory]
    [InlineData(50_000, 1)]
    [InlineData(50_000, 1000)]
    [InlineData(300, 4)]
    [InlineData(14, 4)]
    public void The_longest_jobs_and_farthest_due_times_do_not_overflow(int count, int capacity)
    {
        const long Century = 100 * 365 * 24 * Hour;
        var random = new SeededRandom(count);
        var jobs = Enumerable.Range(0, count).Select(index => new Job($"{index}", (10_000 * Hour) - random.Next(30_000_000))
        {
            Due = (random.Next(-1000, 1000) * (Century / 1000)) + index,
        });
        var problem = new Problem([.. jobs], [new("oven", capacity)]);

        Assert.True(SingleOvenSolver.Applies(problem));
        Assert.True(Solve(problem, new() { Iterations = 1000 }).Value <= Greedy.ByDue(new Reduction(problem).Workload).Lateness());
    }

    private static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default)
    {
        var plan = Solver.Solve(problem, options, stop);
        PlanChecker.Check(problem, plan);
        return plan;
    }
}

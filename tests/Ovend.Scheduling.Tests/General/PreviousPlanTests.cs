using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.General;

/// <summary>The warm start, the quick repair and the last tie-break.</summary>
public class PreviousPlanTests
{
    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void A_previous_plan_comes_back_unless_there_is_a_better(string objective)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var problem = Plants.Draw(seed, seed < 10 ? 6 : 14, Objective.Named(objective));
            var before = Plants.Solve(problem, iterations: 200);
            foreach (var iterations in new[] { 0, 100 })
            {
                var after = Plants.Solve(problem, new SearchOptions { Iterations = iterations, Seed = 7, Previous = before.Batches });
                if (Rank.Of(problem, after).CompareTo(Rank.Of(problem, before)) >= 0)
                {
                    Assert.Equal(Plants.Text(before.Batches), Plants.Text(after.Batches));
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void A_plan_for_another_queue_and_other_ovens_is_repaired(string objective)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            var problem = Plants.Draw(seed, seed == 0 ? 900 : 30, Objective.Named(objective));
            Batch RandomBatch(int _) =>
                new($"oven-{random.Next(4)}", 0, 0, [.. Enumerable.Range(0, random.Next(9)).Select(_ => $"job-{random.Next(40)}")]);
            var plan = Plants.Solve(problem, iterations: seed % 2 * 5, [.. Enumerable.Range(0, random.Next(20)).Select(RandomBatch)]);
            Assert.Equal(problem.Jobs.Count, plan.Batches.Sum(batch => batch.Jobs.Count));
        }
    }

    [Fact]
    public void The_quick_repair_keeps_the_batches_and_fits_new_jobs_in()
    {
        Job[] jobs =
        [
            .. Enumerable.Range(0, 6).Select(index => new Job($"{index}", 10) { Due = 15 + (10 * index), Size = 2 }),
            new("filler", 4) { Due = 16 },
            new("urgent", 2) { Due = 2, Family = "other" },
        ];
        Batch[] previous = [.. Enumerable.Range(0, 6).Select(index => new Batch("oven", 0, 0, [$"{index}", "gone"]))];
        var plan = Plants.Solve(new(jobs, [new("oven", 3)]), iterations: 0, previous);
        Assert.Equal(["urgent", "0 filler", "1", "2", "3", "4", "5"], plan.Batches.Select(batch => string.Join(' ', batch.Jobs)));
    }

    [Fact]
    public void The_quick_repair_moves_work_off_an_oven_that_is_down_for_long()
    {
        Job[] jobs = [.. Enumerable.Range(0, 4).Select(index => new Job($"{index}", 10) { Due = 20 })];
        Batch[] previous = [.. jobs.Select((job, index) => new Batch(index % 2 == 0 ? "up" : "down", 0, 0, [job.Id]))];
        var plan = Plants.Solve(new(jobs, [new("up", 1), new("down", 1) { Downtime = [new(0, 1000)] }]), iterations: 0, previous);
        Assert.All(plan.Batches, batch => Assert.Equal("up", batch.Oven));
    }

    [Fact]
    public void The_quick_repair_puts_an_expedited_job_first()
    {
        var problem = Plants.Draw(1, 60, Objective.WeightedTardiness, hot: false);
        var before = Plants.Solve(problem, iterations: 20);
        var hot = problem.Jobs.Single(job => job.Id == before.Batches[^1].Jobs[0]) with { Hot = true };
        problem = problem with { Jobs = [.. problem.Jobs.Select(job => job.Id == hot.Id ? hot : job)] };
        var soonest = new Enumeration(problem with { Jobs = [hot] }).Best.Hot;
        Assert.Equal(soonest, Rank.Of(problem, Plants.Solve(problem, iterations: 0, before.Batches)).Hot);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(16)]
    public void Of_equally_good_plans_it_takes_the_nearest(int count)
    {
        // Only the last job is urgent, so it has to change places with the first, and no other need move.
        Job[] jobs = [.. Enumerable.Range(0, count).Select(index => new Job($"{index}", 1) { Due = index == count - 1 ? 1 : 99 })];
        Batch[] previous = [.. jobs.Select(job => new Batch("oven", 0, 0, [job.Id]))];
        var plan = Plants.Solve(new(jobs, [new("oven", 1)]) { Objective = Objective.WeightedTardiness }, iterations: 2000, previous);
        Assert.Equal([jobs[^1].Id, .. jobs[1..^1].Select(job => job.Id), jobs[0].Id], plan.Batches.Select(batch => batch.Jobs[0]));
    }
}

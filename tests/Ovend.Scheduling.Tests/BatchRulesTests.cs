using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Tests.General;

namespace Ovend.Scheduling.Tests;

public class BatchRulesTests
{
    /// <summary>What the checker calls each of the rulebook's reasons.</summary>
    private static readonly Dictionary<Obstacle, Violation?> Violations = new()
    {
        [Obstacle.None] = null,
        [Obstacle.Family] = Violation.MixedFamilies,
        [Obstacle.OvenFamily] = Violation.OvenFamily,
        [Obstacle.Capacity] = Violation.OverCapacity,
        [Obstacle.OverBurn] = Violation.OverBurn,
        [Obstacle.Release] = Violation.BeforeRelease,
        [Obstacle.Downtime] = Violation.InDowntime,
    };

    [Fact]
    public void The_rulebook_and_the_checker_refuse_the_same_batches_for_the_same_reasons()
    {
        var met = new HashSet<Obstacle>();
        for (var seed = 0; seed < 200; seed++)
        {
            var (problem, random) = (Plants.Draw(seed, 8, Objective.Makespan), new SeededRandom(seed));
            foreach (var oven in problem.Ovens)
            {
                var (rules, jobs) = (new BatchRules(oven, problem.Setups, new(problem.Jobs)), new List<Job>());
                foreach (var job in problem.Jobs)
                {
                    var (totals, start) = (rules.TotalsOf([.. jobs, job]), oven.AvailableFrom + random.Next(20));
                    var length = rules.Length(totals.Longest, totals.Family, rules.Family);
                    var joining = rules.WhyNot(rules.TotalsOf(jobs), rules.TotalsOf(job));
                    var obstacle = joining == Obstacle.None ? rules.WhyNotAt(start, totals.Release, length) : joining;

                    Assert.Equal(Violations[obstacle], Check(problem, oven, [.. jobs, job], start, length));
                    met.Add(obstacle);
                    if (joining == Obstacle.None)
                    {
                        jobs.Add(job);
                    }
                }
            }
        }

        Assert.Equal(Enum.GetValues<Obstacle>(), met.Order());
    }

    [Fact]
    public void The_earliest_start_is_the_first_that_the_checker_passes()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Plants.Draw(seed, 4, Objective.Makespan);
            var (oven, job) = (problem.Ovens[0], problem.Jobs[0]);
            var rules = new BatchRules(oven, problem.Setups, new(problem.Jobs));
            var length = rules.Length(job.Duration, rules.TotalsOf(job).Family, rules.Family);

            var first = Enumerable.Range(0, 100).First(start => Check(problem, oven, [job], start, length) is null);

            Assert.Equal(first, rules.EarliestStart(oven.AvailableFrom, job.Release, length));
        }
    }

    private static Violation? Check(Problem problem, Oven oven, Job[] jobs, long start, long length)
    {
        try
        {
            PlanChecker.CheckBatch(oven, problem.Setups, new(oven.Id, start, start + length, [.. jobs.Select(job => job.Id)]), jobs);
            return null;
        }
        catch (InvalidPlanException fault)
        {
            return fault.Violation;
        }
    }
}

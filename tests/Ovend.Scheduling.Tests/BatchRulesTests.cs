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
        [Obstacle.Temperature] = Violation.MixedTemperatures,
        [Obstacle.JobOvens] = Violation.JobOvens,
        [Obstacle.Boards] = Violation.TooFewBoards,
        [Obstacle.Staffing] = Violation.Unstaffed,
        [Obstacle.AvailableUntil] = Violation.PastAvailableUntil,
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
            var (problem, random) = (Plants.DrawFloor(seed, 8, Objective.Makespan), new SeededRandom(seed));
            foreach (var oven in problem.Ovens)
            {
                var (rules, jobs) = (new BatchRules(oven, problem.Floor, problem.Jobs), new List<Job>());
                foreach (var job in problem.Jobs)
                {
                    var (start, joining) = (oven.AvailableFrom + random.Next(20), rules.WhyNot(jobs, job));
                    var ledger = new BoardLedger(rules.Floor, problem.BoardsInUse);
                    var obstacle = joining == Obstacle.None ? rules.WhyNotAt([.. jobs, job], start, oven.Family, ledger) : joining;

                    Assert.Equal(Violations[obstacle], Check(problem, oven, [.. jobs, job], start));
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
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Plants.DrawFloor(seed, 4, Objective.Makespan);
            var (oven, job) = (problem.Ovens[0] with { AvailableUntil = null }, problem.Jobs[0] with { Ovens = null });
            var rules = new BatchRules(oven, new FloorRules(problem.Floor, problem.Jobs, isForSearch: seed % 2 == 0));

            var first = Enumerable.Range(0, 200).First(start => Check(problem, oven, [job], start) is null);

            Assert.Equal(first, rules.Place([job], oven.AvailableFrom, oven.Family, new(rules.Floor, problem.BoardsInUse)).From);
        }
    }

    private static Violation? Check(Problem problem, Oven oven, Job[] jobs, long start)
    {
        try
        {
            var end = Enumeration.StaffedFrom(problem, start + Enumeration.LengthOf(problem, oven, oven.Family, jobs));
            BatchChecker.Check(oven, problem.Floor, new(oven.Id, start, end, [.. jobs.Select(job => job.Id)]), jobs, problem.BoardsInUse);
            return null;
        }
        catch (InvalidPlanException fault)
        {
            return fault.Violation;
        }
    }
}

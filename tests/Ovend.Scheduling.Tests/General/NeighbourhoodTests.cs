using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Starting;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Tests.General;

public class NeighbourhoodTests
{
    public static TheoryData<string> NamesWithoutWaiting =>
        [.. Plants.ObjectiveNames.Select(row => row.Data).Where(name => !Objective.Named(name).RewardsWaiting())];

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Every_change_is_valid_and_costs_what_evaluating_the_plan_afresh_says(string objective)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = seed % 2 == 1
                ? Plants.DrawFloor(seed, 20, Objective.Named(objective), mostOvens: 4)
                : Plants.Draw(seed, seed < 8 ? 15 : 120, Objective.Named(objective), mostOvens: 1 + (seed % 8));
            var schedule = Start(problem);
            var (neighbours, random) = (new NeighbourLists(schedule.Cost.Instance), new SeededRandom(seed));
            schedule.Aim(new((Level)(1 + (seed % 3)), Strictness: 2, schedule.Score(), Margin: 2, Smoothing: 1));
            foreach (var (neighbourhood, _) in Mix.Of(schedule, neighbours, random))
            {
                var made = 0;
                for (var tries = 0; tries < 5000 && made < 20; tries++)
                {
                    if ((tries % 8 > 0 || neighbourhood.BeginTurn()) && neighbourhood.TryStage(temperature: 20))
                    {
                        schedule.Commit();
                        var (claimed, score) = (SurrogateValue(schedule), schedule.Score());
                        PlanChecker.Check(problem, PlanWriter.Plan(schedule));
                        Assert.Equal(score, schedule.Judge(schedule.Snapshot().Layout).Score);
                        Assert.Equal(SurrogateValue(schedule), claimed, tolerance: 1e-6);
                        made++;
                    }
                }

                Assert.Equal((seed, neighbourhood, 20), (seed, neighbourhood, made));
            }
        }
    }

    /// <summary>The boundaries' slopes and spans stand in for the later batches, so a wrong one would misprice a change.</summary>
    [Theory]
    [MemberData(nameof(NamesWithoutWaiting))]
    public void A_change_is_priced_beforehand_at_what_it_then_costs(string name)
    {
        var objective = Objective.Named(name);
        for (var seed = 0; seed < 16; seed++)
        {
            var problem = seed % 2 == 1 ? Plants.DrawFloor(seed, 30, objective, mostOvens: 3) : Plants.Draw(seed, 40, objective);
            var schedule = Start(problem with { Floor = problem.Floor with { Boards = [] }, BoardsInUse = [] });
            var (neighbours, random) = (new NeighbourLists(schedule.Cost.Instance), new SeededRandom(seed));
            schedule.Aim(new((Level)(2 + (seed % 3)), Strictness: 2, schedule.Score(), Margin: 2, Smoothing: seed % 4 / 2));
            INeighbourhood[] small = [new BatchMoves(schedule, neighbours, random), new Regroupings(schedule, neighbours, random)];
            for (var tries = 0; tries < 600; tries++)
            {
                if (small[tries % 2].BeginTurn() && small[tries % 2].TryStage(temperature: 5))
                {
                    var (before, price) = (SurrogateValue(schedule), schedule.Evaluator.Rise(double.PositiveInfinity));
                    schedule.Commit();
                    Assert.True(Math.Abs(SurrogateValue(schedule) - before - price) < 1e-5, $"seed {seed}");
                }
            }
        }
    }

    [Fact]
    public void Split_merge_alone_sorts_long_and_short_jobs_into_batches_of_their_own_across_two_ovens()
    {
        Job[] jobs = [.. Enumerable.Range(0, 12).Select(index => new Job($"{index}", index % 3 == 0 ? 9 : 1))];
        var schedule = Start(new(jobs, [new("a", 4), new("b", 4)]) { Objective = Objective.Named("burn-time") });
        var mixed = new Layout(2);
        Array.ForEach([0, 1, 2, 3], batch => mixed.Append(batch % 2, [3 * batch, (3 * batch) + 1, (3 * batch) + 2]));
        schedule.Set(mixed);
        var splitMerge = new SplitMerge(schedule, new(schedule.Cost.Instance), new(1));
        for (var tries = 0; tries < 300; tries++)
        {
            if (splitMerge.BeginTurn() && splitMerge.TryStage(temperature: 0))
            {
                schedule.Commit();
            }
        }

        Assert.Equal(9 + 1 + 1, schedule.Score().Value);
    }

    [Fact]
    public void In_a_long_plan_most_changes_start_at_or_just_before_the_one_late_job()
    {
        var jobs = Enumerable.Range(0, 1000).Select(index => new Job($"{index}", 1) { Due = index == 700 ? 0 : 5000 });
        var schedule = Start(new([.. jobs], [new("oven", 1)]) { Objective = Objective.WeightedTardiness });
        var inOrder = new Layout(1);
        Array.ForEach([.. Enumerable.Range(0, 1000)], job => inOrder.Append(0, [job]));
        schedule.Set(inOrder);
        var selector = new JobSelector(schedule, new(1));
        Assert.InRange(Enumerable.Range(0, 1000).Count(_ => selector.Job() is > 690 and <= 700), 700, 800);
    }

    private static double SurrogateValue(Schedule schedule) => schedule.Sequences.Sum(sequence => sequence.SurrogateCost);

    private static Schedule Start(Problem problem)
    {
        var schedule = new Schedule(new(new(problem)), new());
        schedule.Set(StartingPlan.Of(schedule, null, new(new(new() { Iterations = 1 }, default), Work: 0, TimeShare: 1)).Layout);
        return schedule;
    }
}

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
    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Every_change_is_valid_and_costs_what_evaluating_the_plan_afresh_says(string objective)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = Plants.Draw(seed, seed < 8 ? 15 : 120, Objective.Named(objective), mostOvens: 1 + (seed % 8));
            var schedule = Start(problem);
            var (neighbours, random) = (new NeighbourLists(schedule.Cost.Instance), new SeededRandom(seed));
            schedule.Surrogate.Aim((Level)(1 + (seed % 3)), strictness: 2, schedule.Score().Objective, margin: 2, smoothing: 1);
            schedule.Reprice();
            INeighbourhood[] all =
            [
                new Moves(schedule, neighbours, random),
                new RuinAndRecreate(schedule, neighbours, random),
                new SplitMerge(schedule, random),
            ];
            foreach (var neighbourhood in all.Where(neighbourhood => neighbourhood.Applies))
            {
                var made = 0;
                for (var tries = 0; tries < 2000 && made < 20; tries++)
                {
                    var before = SurrogateValue(schedule);
                    if (neighbourhood.TryStage(allowance: 20))
                    {
                        schedule.Commit();
                        var (claimed, score) = (SurrogateValue(schedule), schedule.Score());
                        PlanChecker.Check(problem, PlanWriter.Plan(schedule));
                        Assert.Equal(score, schedule.Judge(schedule.Snapshot().Layout).Score);
                        Assert.Equal(SurrogateValue(schedule), claimed, tolerance: 1e-6);
                        Assert.True(claimed <= before + 20 + 1e-6, $"seed {seed}");
                        made++;
                    }
                }

                Assert.Equal((seed, neighbourhood, 20), (seed, neighbourhood, made));
            }
        }
    }

    [Fact]
    public void One_split_merge_can_regroup_a_whole_sequence()
    {
        // Each batch pairs a short job with a long one, and the last jobs are still to come. Like belongs with like.
        var jobs = Enumerable.Range(0, 8).Select(index => new Job($"{index}", index % 2 == 0 ? 1 : 10) { Release = index < 4 ? 0 : 11 });
        var schedule = Start(new([.. jobs], [new("oven", 2)]) { Objective = Objective.WeightedCompletion });
        var mixed = new Layout(1);
        Array.ForEach([0, 2, 4, 6], job => mixed.Append(0, [job, job + 1]));
        var gain = schedule.Judge(mixed).Score.Value - (2 * (1 + 11 + 12 + 22));
        var splitMerge = new SplitMerge(schedule, new(1));
        Assert.Contains(Enumerable.Range(0, 100), _ => splitMerge.TryStage(allowance: -gain));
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

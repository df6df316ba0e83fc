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
            var problem = seed % 2 == 1
                ? Plants.DrawFloor(seed, 20, Objective.Named(objective), mostOvens: 4)
                : Plants.Draw(seed, seed < 8 ? 15 : 120, Objective.Named(objective), mostOvens: 1 + (seed % 8));
            var schedule = Start(problem);
            var (neighbours, random) = (new NeighbourLists(schedule.Cost.Instance), new SeededRandom(seed));
            schedule.Surrogate.Aim((Level)(1 + (seed % 3)), strictness: 2, schedule.Score(), margin: 2, smoothing: 1);
            schedule.Reprice();
            INeighbourhood[] all = [new Moves(schedule, neighbours, random), new RuinAndRecreate(schedule, neighbours, random)];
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

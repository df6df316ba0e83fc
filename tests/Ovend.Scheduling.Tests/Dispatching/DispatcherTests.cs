using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Tests.General;

namespace Ovend.Scheduling.Tests.Dispatching;

public class DispatcherTests
{
    private static readonly Oven Pair = new("oven", 2);

    private static readonly Problem Queue = new(
        [
            new("oldest", 9) { Due = 90, Release = -5 },
            new("old", 1) { Due = 80, Release = -4 },
            new("due-first", 1) { Due = 6 },
            new("least-slack", 8) { Due = 9 },
            new("same-length", 8) { Due = 70 },
            new("heavy", 1) { Due = 10, Weight = 5 },
            new("to-come", 1) { Due = 0, Release = 1 },
        ],
        [Pair]);

    public static TheoryData<string> RuleNames => [.. DispatchingRules.Names];

    [Theory]
    [InlineData("fifo", "oldest old")]
    [InlineData("edd", "due-first least-slack")]
    [InlineData("edd-fit", "least-slack same-length")]
    [InlineData("batc", "due-first heavy")]
    public void Each_rule_picks_its_own_batch(string rule, string jobs) =>
        Assert.Equal(jobs.Split(' '), BatchStartedAt(Named(rule), Queue, Pair, now: 0)!.Jobs);

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void A_hot_job_goes_first(string rule)
    {
        var problem = Queue with { Jobs = [.. Queue.Jobs, new("hot", 30) { Due = 999, Family = "other", Hot = true }] };
        Assert.Equal(["hot"], BatchStartedAt(Named(rule), problem, Pair, now: 0)!.Jobs);
    }

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void It_starts_only_what_would_be_out_before_downtime(string rule)
    {
        var oven = Pair with { Downtime = [new(3, 20)] };
        Assert.Equal(1, BatchStartedAt(Named(rule), Queue, oven, now: 0)!.End);
        Assert.Null(BatchStartedAt(Named(rule), Queue, oven, now: 3));
        Assert.Null(BatchStartedAt(Named(rule), Queue, Pair with { AvailableFrom = 1 }, now: 0));
    }

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void A_plan_obeys_every_constraint_and_is_what_asking_at_each_tick_gives(string rule)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Plants.Draw(seed, 20, Objective.Plain[seed % 6]);
            var plan = Dispatcher.Plan(Named(rule), problem);
            PlanChecker.Check(problem, plan);
            Assert.Equal(Plants.Text(plan.Batches), Plants.Text(AskAtEachTick(Named(rule), problem)));
        }
    }

    [Fact]
    public void A_job_that_no_oven_takes_is_refused_and_not_waited_for() =>
        Assert.Throws<ArgumentException>(() => Dispatcher.Plan(DispatchingRule.Edd, new([new("wide", 1) { Due = 1, Size = 3 }], [Pair])));

    private static DispatchingRule Named(string name) => Enum.GetValues<DispatchingRule>().Single(rule => rule.Name() == name);

    /// <summary>The first batch of the rule's plan for this oven alone from now on, if that batch starts now.</summary>
    private static Batch? BatchStartedAt(DispatchingRule rule, Problem problem, Oven oven, long now)
    {
        var alone = problem with
        {
            Jobs = [.. problem.Jobs.Where(job => BatchRules.CanTake(oven, job))],
            Ovens = [oven with { AvailableFrom = Math.Max(oven.AvailableFrom, now) }],
        };
        return Dispatcher.Plan(rule, alone).Batches.FirstOrDefault(batch => batch.Start == now);
    }

    private static IEnumerable<Batch> AskAtEachTick(DispatchingRule rule, Problem problem)
    {
        var ovens = problem.Ovens.ToArray();
        for (long now = 0; problem.Jobs.Count > 0; now++)
        {
            foreach (var (index, oven) in ovens.Index().OrderBy(oven => oven.Item.AvailableFrom).ToArray())
            {
                if (oven.AvailableFrom <= now && BatchStartedAt(rule, problem, oven, now) is { } batch)
                {
                    var family = problem.Jobs.First(job => job.Id == batch.Jobs[0]).Family;
                    ovens[index] = oven with { AvailableFrom = batch.End, Family = family };
                    problem = problem with { Jobs = [.. problem.Jobs.Where(job => !batch.Jobs.Contains(job.Id))] };
                    yield return batch;
                }
            }
        }
    }
}

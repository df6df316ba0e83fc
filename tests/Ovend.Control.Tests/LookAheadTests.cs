using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Planning;
using Ovend.Planning.LookAhead;
using Ovend.Planning.Parameters;
using Ovend.Scheduling;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class LookAheadTests
{
    private static readonly double StandardErrors = new SelectionParameters().StandardErrors;
    private static readonly SearchOptions Quick = new() { Iterations = 100 };

    [Theory]
    [InlineData(100, 0, 0, false)]
    [InlineData(100, 1, 0, false)]
    [InlineData(9, 100, 0, false)]
    [InlineData(100, 12, 0, true)]
    [InlineData(100, 12, 24, true)]
    [InlineData(100, 12, 25, false)]
    public void It_needs_many_deliveries_over_many_batch_lengths_and_a_recent_one(int count, int gapHours, int hoursSinceLast, bool looks)
    {
        var request = Request([Lot("a")], Past(count, gapHours, hoursSinceLast, _ => Lot("past")));
        Assert.Equal(looks, RolloutPlanner.Expect(request) is not null);
    }

    [Fact]
    public void An_old_mix_is_forgotten()
    {
        var past = Past(1000, 12, 0, index => Lot("past") with { Family = index < 900 ? "old" : "new" });
        var pattern = RolloutPlanner.Expect(Request([Lot("a")], past))!;
        Assert.Equal("new", Assert.Single(pattern.Deliveries.SelectMany(delivery => delivery.Jobs, (_, job) => job.Family).Distinct()));
    }

    [Fact]
    public void With_a_short_history_it_plans_as_solve_does()
    {
        var request = Request(Queue(1), Past(8, 12, 0, _ => Lot("past")));
        var found = Planner.Plan(request, Quick, default);
        Assert.Equivalent(Solver.Solve(request.Problem, Quick), found.Plan, strict: true);
        Assert.Null(found.Note);
    }

    [Fact]
    public void An_oven_waits_for_the_daily_delivery_and_the_audit_says_what_that_costs()
    {
        var found = Planner.Plan(Request([Lot("a", 20, dueInHours: 20)], DailyDeliveries(23)), Quick, default);

        Assert.InRange(Assert.Single(found.Plan.Batches).Start, 3600, 2 * 3600);
        Assert.Matches(
            @"^Looking ahead overruled the plain plan: A waits up to (1h \d+m) for more jobs, then takes a\. If no more jobs come, "
            + @"weighted-tardiness is \1 instead of 0s, and total tardiness \1 instead of 0s\.$",
            found.Note);
    }

    [Fact]
    public void A_wait_ends_on_time_when_the_delivery_does_not_come()
    {
        var plant = new TestPlant(options => options with { LookAhead = true, Objective = Objective.WeightedTardiness });
        for (var day = 0; day < 20; day++)
        {
            plant.Add([.. "xy".Select(name => Lot($"{name}{day}", 20) with { Due = plant.Now + (21 * Hour) })]);
            plant.Say(ControllerState.Idle);
            plant.Say(ControllerState.Running, plant.Batches[^1]);
            plant.Pass(20 * Hour);
            plant.Say(ControllerState.Done, plant.Batches[^1]);
            if (day == 0)
            {
                plant.Add(Lot("spare", 20));
                plant.Ask(RequestAction.Hold, "spare");
            }

            plant.Pass(day < 19 ? 4 * Hour : 3 * Hour);
        }

        plant.Ask(RequestAction.Resume, "spare");
        plant.Say(ControllerState.Idle);
        Assert.Equal((WaitReasons.FullerBatch, JobState.Pending), (plant.Next().Reason, plant.Job("spare").State));

        plant.Pass(2 * Hour);

        Assert.Equal(JobState.Commanded, plant.Job("spare").State);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(10, false)]
    public void Planning_again_cannot_put_off_the_end_of_a_wait(int idleHours, bool waits)
    {
        var since = Start - (idleHours * Hour);
        var request = new PlanRequest(Options(), Start, [new(Lot("a", 20), since)], [new("A", 3)])
        {
            Arrivals = DailyDeliveries(23),
            IdleSince = new Dictionary<string, long> { ["A"] = since },
        };
        Assert.Equal(waits, Planner.Plan(request, Quick, default).Plan.Batches[0].Start > 0);
    }

    [Theory]
    [InlineData(6, 3)]
    [InlineData(30, 0)]
    public void With_shifts_an_oven_waits_only_while_its_batch_would_be_unloaded_no_later(int hours, int waitHours)
    {
        // Someone is there from now until four hours on, and again from 24 to 32 hours on.
        static Window Shift(int from, int length) => new(Start + (from * Hour), Start + ((from + length) * Hour));
        var staffing = new PeriodicStaffing(Start + (100 * Hour), [Shift(0, 4), Shift(24, 8)]);
        var options = Options() with { Floor = new() { Staffing = staffing } };
        var request = new PlanRequest(options, Start, [new(Lot("a", hours), Start)], [new("A", 3)]) { Arrivals = DailyDeliveries(23) };

        var batch = Assert.Single(Planner.Plan(request, Quick, default).Plan.Batches);

        Assert.Equal((waitHours, Math.Max(hours, 24)), (batch.Start / 3600, batch.End / 3600));
    }

    [Theory]
    [InlineData("100000000 late-jobs + weighted-tardiness", "LateJobs")]
    [InlineData("100 late-jobs + weighted-tardiness + 9 burn-time", "WeightedTardiness")]
    [InlineData("late-jobs + makespan", null)]
    [InlineData("burn-time", null)]
    public void A_weighted_objective_is_led_by_the_term_that_charges_a_late_job_most(string objective, string? leading)
    {
        var pattern = RolloutPlanner.Expect(Request([Lot("a")], Mixed()))!;
        Assert.Equal(leading, LeadingTerm.Of(Objective.Named(objective), pattern)?.Criterion.ToString());
    }

    [Fact]
    public void A_hot_job_neither_waits_nor_loses_its_place()
    {
        var request = Request([Lot("a", 20) with { Hot = true }], DailyDeliveries(23));
        Assert.Equal(0, Planner.Plan(request, Quick, default).Plan.Batches[0].Start);
        for (var seed = 0; seed < 5; seed++)
        {
            var plan = Planner.Plan(Request([.. Queue(seed), Lot("hot", 6) with { Hot = true }], Mixed()), Quick, default).Plan;
            Assert.Equal(6 * 3600, plan.Batches.Single(batch => batch.Jobs.Contains("hot")).End);
        }
    }

    [Fact]
    public void There_is_a_note_just_where_the_first_batch_is_not_that_of_the_myopic_plan()
    {
        var withNote = Enumerable.Range(0, 12).Count(seed =>
        {
            var request = Request(Queue(seed), Mixed());
            var (found, myopic) = (Planner.Plan(request, Quick, default), Solver.Solve(request.Problem, new() { Iterations = 25 }));
            var differs = found.Plan.Batches[0].Start > 0 || !found.Plan.Batches[0].Jobs.ToHashSet().SetEquals(myopic.Batches[0].Jobs);
            Assert.Equal(differs, found.Note is not null);
            return differs;
        });
        Assert.InRange(withNote, 1, 11);
    }

    [Fact]
    public void A_batch_that_is_staged_far_ahead_stays_staged_whatever_the_seed()
    {
        Oven[] busy = [new("A", 3) { AvailableFrom = Start + (100 * Hour) }];
        JobRecord[] queue = [.. Queue(3).Select(job => new JobRecord(job, Start))];
        IReadOnlyList<string> staged = [];
        for (var seed = 0; seed < 10; seed++)
        {
            var request = new PlanRequest(Options(), Start, queue, busy)
            {
                Arrivals = Mixed(),
                Staged = new Dictionary<string, IReadOnlyList<string>> { ["A"] = staged },
            };
            var next = Planner.Plan(request, Quick with { Seed = seed }, default).Plan.Batches[0].Jobs;
            Assert.Empty(staged.Except(next));
            staged = next;
        }
    }

    [Fact]
    public void It_keeps_to_the_time_limit_and_answers_at_once_when_cancelled()
    {
        var request = Request(Queue(1), Mixed());
        var limit = TimeSpan.FromMilliseconds(200);
        var timed = Planner.Plan(request, new() { TimeLimit = new(limit, new CountingClock()) }, default);
        var cancelled = Planner.Plan(request, new() { TimeLimit = new(limit, new CountingClock()) }, new(canceled: true));
        Assert.InRange(timed.Elapsed, limit / 2, limit * 1.15);
        Assert.InRange(cancelled.Elapsed, TimeSpan.Zero, limit * 0.15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Successive_halving_finds_the_cheapest_and_without_a_budget_takes_the_first(int count)
    {
        static void Costs(List<int> places, double[] costs) => places.ForEach(place => costs[place] = -place);
        Assert.Equal(count - 1, SuccessiveHalving.Run(count, 200, StandardErrors, Costs, () => 0));
        Assert.Equal(0, SuccessiveHalving.Run(count, 200, StandardErrors, Costs, () => 1));
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(4000, 1)]
    public void A_small_gain_in_much_noise_counts_only_after_many_scenarios(int rollouts, int winner)
    {
        var noise = 10;
        Assert.Equal(winner, SuccessiveHalving.Run(2, rollouts, StandardErrors, (_, costs) => costs[1] = (noise = -noise) - 1, () => 0));
    }

    private static PlantOptions Options() => new(Ovens(new Oven("A", 3))) { Objective = Objective.WeightedTardiness };

    private static PlanRequest Request(Job[] jobs, JobRecord[] past) =>
        new(Options(), Start, [.. jobs.Select(job => new JobRecord(job, Start))], [new("A", 3)]) { Arrivals = past };

    /// <param name="job">Gives each as if it had come at the start.</param>
    private static JobRecord[] Past(int count, int gapHours, int hoursSinceLast, Func<int, Job> job) =>
    [
        .. Enumerable.Range(0, count)
            .Select(index => (Job: job(index), Ago: (hoursSinceLast + ((count - 1 - index) * gapHours)) * Hour))
            .Select(past => new JobRecord(past.Job with { Due = past.Job.Due - past.Ago }, Start - past.Ago)),
    ];

    /// <summary>Two urgent jobs a day, which leave one slot free.</summary>
    private static JobRecord[] DailyDeliveries(int hoursSinceLast) =>
        [.. Past(30, 24, hoursSinceLast, _ => Lot("past", 20, dueInHours: 21)).SelectMany(job => (JobRecord[])[job, job])];

    private static JobRecord[] Mixed()
    {
        var random = new SeededRandom(0);
        return Past(100, 20, 0, _ => Draw(random, "past"));
    }

    private static Job[] Queue(int seed)
    {
        var random = new SeededRandom(seed, 1);
        return [.. Enumerable.Range(0, 10).Select(index => Draw(random, $"j{index}"))];
    }

    private static Job Draw(SeededRandom random, string id) => Lot(id, 6 << random.Next(5), dueInHours: random.Next(50, 250));

    /// <summary>A millisecond passes whenever it is read.</summary>
    private sealed class CountingClock : TimeProvider
    {
        private long readings;

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Interlocked.Increment(ref readings);
    }
}

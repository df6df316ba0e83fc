using Ovend.Checking;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Tests.General;

/// <summary>Problems with staffed hours, boards, changeover pairs, temperatures, eligible ovens and last usable times.</summary>
public class RealFloorTests
{
    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Small_problems_match_enumeration(string name)
    {
        var objective = Objective.Named(name);
        for (var seed = 0; seed < (objective.RewardsWaiting() ? 30 : 80); seed++)
        {
            var problem = Plants.DrawFloor(seed, 1 + (seed % (objective.RewardsWaiting() ? 3 : 5)), objective);
            var (all, plan) = (new Enumeration(problem), Plants.Solve(problem, iterations: 2000));
            var isWhole = all.Best.Unplanned == 0;

            // Where waiting pays, the times on such a floor are a heuristic's, and no proof is claimed for them.
            Assert.True(
                Rank.Of(problem, plan) == all.Best || (objective.RewardsWaiting() && plan.Unschedulable.Count == all.Best.Unplanned),
                $"seed {seed}: {Rank.Of(problem, plan)}, and not {all.Best}");
            Assert.False(plan.LowerBound > all.LeastValue, $"seed {seed}");
            Assert.False(isWhole && LowerBound.Of(new(problem)) > all.LeastValue, $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Plants.ObjectiveNames), MemberType = typeof(Plants))]
    public void Larger_problems_get_valid_plans_from_the_search_a_warm_start_and_every_rule(string name)
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var problem = Plants.DrawFloor(seed, seed < 14 ? 30 : 700, Objective.Named(name), mostOvens: 5);
            var plan = Plants.Solve(problem, iterations: 100);
            Plants.Solve(problem with { Jobs = [.. problem.Jobs.Skip(2), problem.Jobs[0] with { Id = "new" }] }, 0, plan.Batches);
            PlanChecker.Check(problem, Dispatcher.Plan((DispatchingRule)(seed % 4), problem));
        }
    }

    [Fact]
    public void A_plan_that_is_handed_back_keeps_its_order_for_the_boards()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = Plants.DrawFloor(seed, 20, Objective.WeightedTardiness, hot: false);
            var plan = Plants.Solve(problem, iterations: 200);
            var again = Plants.Solve(problem, iterations: 0, plan.Batches);

            Assert.True(plan.Unschedulable.Count > 0 || again.Value <= plan.Value, $"seed {seed}");
        }
    }

    [Fact]
    public void An_oven_waits_so_that_an_urgent_job_in_another_can_have_the_boards()
    {
        Job[] others = [.. Enumerable.Range(0, 12).Select(job => new Job($"{job}", 1) { Due = 500, Ovens = ["c"] })];
        Job[] rivals =
        [
            new("long", 50) { Due = 500, Board = "x", Ovens = ["a"] },
            new("urgent", 2) { Due = 5, Release = 3, Board = "x", Ovens = ["b"] },
        ];
        var problem = new Problem([.. rivals, .. others], [new("a", 1), new("b", 1), new("c", 1)])
        {
            Floor = new() { Boards = [new("x", 1)] },
        };

        Assert.Equal(0, Plants.Solve(problem, iterations: 200).Value);
    }

    [Theory]
    [InlineData("2027-03-27T21:30:00Z", "2027-03-27T21:30:00Z")] // Saturday night
    [InlineData("2027-03-28T04:00:00Z", "2027-03-28T04:00:00Z")] // Its end, after a night of seven hours
    [InlineData("2027-03-28T04:00:01Z", "2027-04-04T20:00:00Z")] // The next Saturday is a holiday, and then comes Sunday
    [InlineData("2027-10-31T05:00:00Z", "2027-10-31T05:00:00Z")] // After a night of nine hours
    [InlineData("2027-10-31T05:00:01Z", "2027-10-31T21:00:00Z")]
    public void Shifts_follow_the_clocks_across_midnight(string asked, string staffed)
    {
        var night = new Shift([DayOfWeek.Saturday, DayOfWeek.Sunday], TimeSpan.FromHours(22), TimeSpan.FromHours(6));
        var zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var calendar = new ShiftCalendar([night], [new(2027, 3, 28), new(2027, 4, 3)], zone);
        var frame = TimeFrame.SecondsFrom(Ms("2027-03-01T00:00:00Z"));
        static long Ms(string instant) => DateTimeOffset.Parse(instant, null).ToUnixTimeMilliseconds();

        var inTicks = new StaffedHours(new StaffingInTicks(calendar, frame), isTabulated: true);
        inTicks.Next(400 * 86_400);

        Assert.Equal(Ms(staffed), new StaffedHours(calendar).Next(Ms(asked)));
        Assert.Equal(Ms(staffed), frame.FromTicks(inTicks.Next((Ms(asked) - frame.Origin) / 1000)));
    }

    [Fact]
    public void A_lot_is_split_into_the_fewest_near_equal_parts_that_an_oven_and_the_boards_can_hold()
    {
        var lot = new Job("A", 5) { Size = 11, Quantity = 530, Split = true, Board = "x", Family = "f" };
        Oven[] ovens = [new("small", 6), new("other", 20) { Families = ["g"] }];
        (string, int, int?)[] Parts(Job job, int boards) =>
            [.. LotSplitting.Parts(job, ovens, new() { Boards = [new("x", boards)] }).Select(part => (part.Id, part.Size, part.Quantity))];

        Assert.Equal([("A/1", 6, 289), ("A/2", 5, 241)], Parts(lot, 50));
        Assert.Equal([("A/1", 4, 192), ("A/2", 4, 193), ("A/3", 3, 145)], Parts(lot, 5));
        Assert.Equal([("A", 11, 530)], Parts(lot with { Split = false }, 50));
        Assert.Equal([("A", 11, 530)], Parts(lot with { Family = "g" }, 50));
    }
}

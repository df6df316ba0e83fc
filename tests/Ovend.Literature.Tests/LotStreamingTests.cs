using Ovend.Literature.Lots;
using Ovend.Literature.Programs;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class LotStreamingTests
{
    private const double Tolerance = 1e-6;

    private static readonly Lot[] Three = [new("1", [4, 5]), new("2", [6, 8]), new("3", [6, 4])];
    private static readonly Lot[] TwentySix = [new("1", [48, 24]), .. Enumerable.Range(2, 25).Select(job => new Lot($"{job}", [8, 7]))];

    [Theory]
    [InlineData(3, 3, 22, 22)]
    [InlineData(3, 4, 20, 20)]
    [InlineData(26, 26, 255, 255)]
    [InlineData(26, 27, 254, 254)]
    [InlineData(26, 28, 253, 251 + (3.0 / 7))]
    public void The_examples_of_the_thesis_come_out(int jobs, int total, double byHeuristic, double exactly)
    {
        var allocation = new Allocation(jobs == 3 ? Three : TwentySix, total);
        Assert.Equal(byHeuristic, MarginalDecrease.Solve(allocation, Unlimited()).Makespan(), Tolerance);
        Assert.Equal(exactly, ExactAllocation.Solve(allocation, Unlimited()).Makespan(), Tolerance);
    }

    [Fact]
    public void Sublots_on_two_machines_are_geometric()
    {
        var plan = TwoMachines.Solve([Three[1] with { Sublots = 2 }]);
        Assert.Equal(3.0 / 7, plan.Jobs[0].Shares[0], Tolerance);
        Assert.Equal(10 + (4.0 / 7), plan.Makespan(), Tolerance);
    }

    [Fact]
    public void The_order_on_two_machines_equals_enumeration()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var plan = TwoMachines.Solve(WithDelays(seed, 5));
            Assert.Equal(Permutations([.. plan.Jobs]).Min(order => new LotPlan(order, false).Makespan()), plan.Makespan(), Tolerance);
        }
    }

    [Fact]
    public void The_sizes_on_two_machines_equal_those_of_a_linear_program() =>
        Assert.All(Enumerable.Range(0, 10).Select(seed => TwoMachines.Solve(WithDelays(seed, 3))), EqualsLinearProgram);

    [Fact]
    public void The_sizes_on_many_machines_equal_those_of_a_linear_program()
    {
        for (var seed = 0; seed < 28; seed++)
        {
            // Half of the lines are slowest in the middle, where many machines are dominant.
            var (random, machines) = (new SeededRandom(seed), 3 + (seed % 7));
            double[] times =
                [.. Enumerable.Range(0, machines).Select(machine => random.Next(1, 6) + (seed % 2 * machine * (machines - 1.0 - machine)))];
            EqualsLinearProgram(ManyMachines.Solve(new("1", times) { Sublots = random.Next(1, 10), Copies = random.Next(1, 4) }));
        }
    }

    [Fact]
    public void The_five_machines_of_figure_3_3_have_three_that_dominate() =>
        Assert.Equal([0, 3, 4], ManyMachines.DominantMachines([5, 4, 3, 4, 2]));

    [Fact]
    public void Each_further_copy_adds_the_time_of_the_slowest_machine()
    {
        var lot = new Lot("1", [5, 4, 7, 4, 2]) { Sublots = 4 };
        Assert.Equal(ManyMachines.Solve(lot).Makespan() + (9 * 7), ManyMachines.Solve(lot with { Copies = 10 }).Makespan(), Tolerance);
    }

    [Fact]
    public void Long_series_of_very_unequal_sublots_do_not_overflow()
    {
        Assert.Equal(1e6, TwoMachines.Solve([new("1", [1, 1e6]) { Sublots = 5000 }]).Makespan(), 1e-3);
        Assert.Equal(1e6, ManyMachines.Solve(new("1", [1, 1e3, 1e6, 1e3, 1]) { Sublots = 5000 }).Makespan(), 1e-3);
        Assert.Equal(1e6 + 1, ExactAllocation.Solve(new([new("1", [1, 1e6]), new("2", [1e6, 1])], 5000), Unlimited()).Makespan(), 1e-3);
    }

    [Fact]
    public void The_exact_allocation_equals_enumeration()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var (lots, total) = DrawAllocation(seed);
            var plan = ExactAllocation.Solve(new(lots, total), Unlimited());
            Assert.Equal(Compositions(total, lots.Length).Min(sublots => Makespan(lots, sublots)), plan.Makespan(), Tolerance);
            Assert.Equal((total, true), (plan.Jobs.Sum(job => job.Shares.Count), plan.Optimal));
        }
    }

    [Fact]
    public void The_fewest_sublots_for_a_slack_equal_enumeration()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed);
            TwoMachineJob[] jobs = [.. Enumerable.Range(0, 5).Select(_ => random.Next(1, 40))
                .Select(time => new TwoMachineJob(time, time + random.Next(6)))];
            var slack = 0.3 + (5 * random.NextDouble());
            int Needed(TwoMachineJob[] order) => order.Select((job, place) =>
                Enumerable.Range(1, 1000).First(sublots => job.Lead(sublots) <= slack + order[..place].Sum(before => before.Surplus)))
                    .Sum();
            var fewest = Permutations(jobs).Min(Needed);
            Assert.Equal(fewest, new FewestSublots(jobs, isExhaustive: true, Unlimited()).Find(slack, spare: 1000)!.Sum());
        }
    }

    [Fact]
    public void The_heuristic_gives_each_sublot_where_it_gains_most()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var (lots, total) = DrawAllocation(seed);
            var before = MarginalDecrease.Share(new(lots, total), Unlimited());
            var least = lots.Select((_, job) => Makespan(lots, [.. before.Select((count, other) => count + (other == job ? 1 : 0))])).Min();
            Assert.Equal(least, MarginalDecrease.Solve(new(lots, total + 1), Unlimited()).Makespan(), Tolerance);
        }
    }

    [Fact]
    public void Out_of_time_it_still_allocates_every_sublot_and_claims_no_proof()
    {
        var plan = ExactAllocation.Solve(new(TwentySix, 60), new(new SearchOptions(), new(canceled: true)));
        Assert.Equal((60, false), (plan.Jobs.Sum(job => job.Shares.Count), plan.Optimal));
    }

    private static double Makespan(Lot[] lots, int[] sublots) =>
        TwoMachines.Solve(lots.Select((lot, job) => lot with { Sublots = sublots[job] })).Makespan();

    /// <summary>The two times of a job are often close, or equal, which is where allocation is hard.</summary>
    private static (Lot[] Lots, int Total) DrawAllocation(int seed)
    {
        var random = new SeededRandom(seed);
        var (count, spread) = (random.Next(1, 7), random.Next(1, 8));
        Lot[] lots = [.. Enumerable.Range(0, count).Select(job => (Id: $"{job}", Time: random.Next(1, 20)))
            .Select(job => new Lot(job.Id, [job.Time + random.Next(spread), job.Time + random.Next(spread)]))];
        return (lots, count + random.Next(6));
    }

    private static Lot[] WithDelays(int seed, int count)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(job => new Lot($"{job}", [random.Next(1, 10), random.Next(1, 10)])
        {
            Sublots = random.Next(1, 5),
            Setups = [random.Next(6), random.Next(6)],
            FixedTransport = random.Next(4),
            Transport = random.Next(6),
            Copies = random.Next(1, 3),
        })];
    }

    /// <summary>The program of the thesis's section 3.2, for the plan's order of jobs.</summary>
    private static void EqualsLinearProgram(LotPlan plan)
    {
        var (lp, operations) = (new LpWriter(), plan.Operations().ToList());
        var machines = plan.Jobs[0].Lot.Times.Count;
        lp.Minimize([new(1, $"C_{operations.Count - 1}")]);
        foreach (var (index, (job, _, sublot, machine, _, _, _)) in operations.Index())
        {
            var lot = plan.Jobs[job].Lot;
            Term[] After(int other, double time) =>
                [new(1, $"C_{index}"), new(other < 0 ? 0 : -1, $"C_{other}"), new((decimal)-time, $"x_{job}_{sublot}")];
            lp.AtLeast($"machine_{index}", sublot == 0 ? (decimal)lot.SetupOn(machine) : 0, After(index - machines, lot.Times[machine]));
            if (machine > 0)
            {
                lp.AtLeast($"arrival_{index}", (decimal)lot.FixedTransport, After(index - 1, lot.Times[machine] + lot.Transport));
            }
        }

        foreach (var (job, (lot, _)) in plan.Jobs.Index())
        {
            lp.Exactly($"whole_{job}", 1, Enumerable.Range(0, lot.Sublots).Select(sublot => new Term(1, $"x_{job}_{sublot}")));
        }

        Assert.Equal(Processes.OptimumByCbc(lp.Finish([])), plan.Makespan(), 1e-5);
    }
}

using Ovend.Benchmarks.Papers;
using Ovend.Literature.Earliness;
using Ovend.Scheduling.Model;
using Ovend.Scheduling.Search;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class MemeticTests
{
    [Fact]
    public void First_fit_goes_back_to_an_earlier_batch()
    {
        Job[] jobs = [.. new[] { 6, 7, 3, 3, 2 }.Select((size, job) => new Job($"{job}", 9 - job) { Size = size })];
        var firstFit = new FirstFit(new(jobs, [new("oven-1", 10)]));
        Assert.Equal([new(0, 9, 2, 9), new(1, 8, 2, 10), new(2, 5, 1, 2)], firstFit.Pack([0, 1, 2, 3, 4]).ToArray());
    }

    [Fact]
    public void Order_crossover_keeps_a_piece_and_fills_in_from_the_other_parent() =>
        Assert.Equal([5, 4, 2, 3, 1, 0], Memetic.OrderCrossover([0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0], 2..4));

    [Fact]
    public void The_ordering_program_equals_enumeration()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var bins = Bins(seed, 1 + (seed % 7), longest: seed % 2 == 0 ? 3 : 12);
            var due = bins.Sum(bin => bin.Duration);
            Job[] jobs = [.. bins.Select(bin => new Job($"{bin.Number}", bin.Duration) { Weight = bin.Jobs, Due = due })];
            var oneAtATime = new Problem(jobs, [new("oven-1", 1)]) { Objective = Objective.EarlinessTardiness };
            Assert.Equal(Enumeration.Optimum(oneAtATime), new OrderingProgram(bins.Sum(bin => bin.Jobs)).Cost(bins));
        }
    }

    [Fact]
    public void The_ordering_program_equals_equation_12_as_printed()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var bins = Bins(seed, 40, longest: 30);
            var cost = new OrderingProgram(bins.Sum(bin => bin.Jobs)).Cost(bins);
            var total = bins.Sum(bin => bin.Duration);
            var table = new long[total + 1];
            foreach (var bin in bins.OrderByDescending(bin => (double)bin.Duration / bin.Jobs))
            {
                for (var early = 0; early <= total - bin.Duration; early++)
                {
                    table[early] = Math.Min((bin.Jobs * early) + table[early + bin.Duration], (bin.Jobs * (total - early)) + table[early]);
                }

                total -= bin.Duration;
            }

            Assert.Equal(table[0], cost);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void It_finds_the_optimum_at_10_jobs(int draw)
    {
        var problem = PaperDraws.Earliness(10, draw);
        Assert.Equal(Enumeration.Optimum(problem), Solve(problem, "memetic generations=30").Value);
    }

    private static Bin[] Bins(int seed, int count, int longest)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(number => new Bin(number, random.Next(1, longest + 1), random.Next(1, 5), 1))];
    }
}

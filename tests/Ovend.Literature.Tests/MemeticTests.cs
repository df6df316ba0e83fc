using Ovend.Benchmarks.Papers;
using Ovend.Literature.Common;
using Ovend.Literature.Earliness;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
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

    /// <summary>That is not always the optimum: first fit cannot leave room unused, and about one problem in eight needs that.</summary>
    [Fact]
    public void It_finds_the_best_plan_that_any_sequence_of_8_jobs_decodes_to()
    {
        var sequences = Permutations(Sequences.Identity(8)).ToList();
        for (var draw = 0; draw < 12; draw++)
        {
            var problem = PaperDraws.Earliness(8, draw);
            var decoder = new Decoder(problem);
            var least = sequences.Min(sequence => decoder.Evaluate(sequence).Cost);
            Assert.Equal((draw, least), (draw, Solve(problem, "memetic population=6 generations=60").Value));
        }
    }

    [Fact]
    public void Breeding_beats_random_restarts_and_the_neighbourhood_search_adds_to_it()
    {
        static decimal Total(string parameter) =>
            Enumerable.Range(0, 8).Sum(draw => Solve(PaperDraws.Earliness(40, draw), $"memetic generations=15 {parameter}").Value);
        var (restartsOnly, breedingOnly, both) = (Total("crossover=0"), Total("moves=0"), Total("moves=10"));
        Assert.True(restartsOnly > breedingOnly && breedingOnly > both, $"{restartsOnly}, {breedingOnly}, {both}");
    }

    private static Bin[] Bins(int seed, int count, int longest)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(number => new Bin(number, random.Next(1, longest + 1), random.Next(1, 5), 1))];
    }
}

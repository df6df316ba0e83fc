using Ovend.Benchmarks.SingleOven;
using Ovend.Literature.Lateness;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class ExactLatenessTests
{
    [Fact]
    public void The_example_of_table_6_1_comes_to_0()
    {
        var plan = Solve(OneOven(3, [2, 4, 3, 3, 5, 5], [3, 6, 7, 8, 11, 12]), "branch-and-bound");
        Assert.Equal((0, true), (plan.Value, plan.Optimal));
    }

    [Fact]
    public void The_bound_for_table_6_2_is_minus_2() =>
        Assert.Equal(-2, new SptEddBound(5, 3, Unlimited()).Of([3, 4, 4, 5, 5], [6, 6, 8, 11, 12]));

    [Fact]
    public void The_starting_heuristic_lets_a_batch_grow_by_one_standard_deviation()
    {
        // The deviation is 1.1: job 2 is too long for the first batch, and jobs 3 and 4 are not.
        var batches = StartingHeuristic.Batches(new(OneOven(3, [2, 4, 3, 3, 5, 5], [3, 6, 7, 8, 11, 12])));
        Assert.Equal([[0, 2, 3], [1, 4, 5]], batches);
    }

    [Fact]
    public void Ties_on_which_the_printed_rule_C_prunes_every_plan_are_solved()
    {
        var problem = OneOven(2, [3, 4, 5, 1, 1, 1], [2, 2, 3, 7, 7, 7]);
        Assert.Equal(Enumeration.Optimum(problem), Solve(problem, "branch-and-bound").Value);
    }

    [Fact]
    public void Branch_and_bound_equals_enumeration_under_every_set_of_rules()
    {
        for (var seed = 0; seed < 1600; seed++)
        {
            var letters = seed % 2 == 0 ? "ABCDE" : string.Concat("ABCDE".Where((_, rule) => ((seed >> (rule + 1)) & 1) == 1));
            var problem = Tied(seed, letters.Contains('A') ? 8 : 6);
            var plan = Solve(problem, $"branch-and-bound rules={(letters == "" ? "none" : letters)}");
            Assert.Equal((seed, Enumeration.Optimum(problem), true), (seed, plan.Value, plan.Optimal));
        }
    }

    [Fact]
    public void Every_rule_saves_nodes()
    {
        static long Nodes(string letters) => PaperProblems.Slacks.Sum(slack =>
        {
            var search = new BranchAndBound(new(PaperProblems.Draw(11, 2, slack, seed: 1)), letters, Unlimited());
            search.Search();
            return search.Nodes;
        });

        var withAll = Nodes("abcde");
        Assert.All(["bcde", "acde", "abde", "abce", "abcd"], others => Assert.InRange(Nodes(others), withAll + 1, long.MaxValue));
    }

    [Fact]
    public void A_search_that_is_cut_short_gives_a_true_bound()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Tied(seed, 7);
            var plan = Solve(problem, "branch-and-bound", iterations: 0);
            Assert.InRange(Enumeration.Optimum(problem), plan.LowerBound!.Value, plan.Value);
        }
    }

    [Fact]
    public void The_program_for_unlimited_capacity_equals_enumeration()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Tied(seed, 6) with { Ovens = [new("oven-1", 6)] };
            var plan = Solve(problem, "unlimited");
            Assert.Equal((Enumeration.Optimum(problem), true), (plan.Value, plan.Optimal));
        }
    }
}

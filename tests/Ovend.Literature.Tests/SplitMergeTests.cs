using Ovend.Benchmarks.SingleOven;
using Ovend.Literature.Common;
using Ovend.Literature.Lateness;
using Ovend.Scheduling.Numerics;
using static Ovend.Literature.Tests.Support;

namespace Ovend.Literature.Tests;

public class SplitMergeTests
{
    [Theory]
    [InlineData("split-merge")]
    [InlineData("split-merge search=multi-start")]
    [InlineData("split-merge search=descent")]
    [InlineData("split-merge split=S1 start=random")]
    [InlineData("split-merge split=S2 stop=no-gain")]
    [InlineData("split-merge split=S3 backtrack=0")]
    [InlineData("split-merge split=S5 block=1 chance=0.7")]
    [InlineData("insert")]
    [InlineData("insert improve=first search=multi-start")]
    [InlineData("insert program=insertion")]
    [InlineData("swap")]
    [InlineData("swap improve=first start=random kick=2")]
    [InlineData("branch-and-bound")]
    public void The_five_job_example_comes_to_1(string variant) =>
        Assert.Equal(1, Solve(OneOven(3, [1, 4, 8, 7, 7], [5, 10, 16, 16, 7]), variant, iterations: 20).Value);

    [Fact]
    public void Batching_is_the_best_of_all_cuts_of_a_sequence()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = new LatenessProblem(Tied(seed, 7));
            var sequence = Sequences.Shuffled(problem.Count, new(seed));
            var least = Enumerable.Range(1, problem.Count).SelectMany(parts => Compositions(problem.Count, parts))
                .Where(sizes => sizes.Max() <= problem.Capacity)
                .Min(sizes =>
                    problem.ToPlan(sizes.Select((size, index) => sequence.Skip(sizes[..index].Sum()).Take(size).ToArray())).Value);
            var batching = new BatchingProgram(problem);
            Assert.Equal(least, batching.Lateness(sequence));
            Assert.Equal(least, problem.ToPlan(batching.Batches(sequence)).Value);
        }
    }

    [Fact]
    public void Merging_is_the_best_of_all_interleavings()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (problem, random) = (new LatenessProblem(Tied(seed, 6)), new SeededRandom(seed, 1));
            var (sequence, cut) = (Sequences.Shuffled(problem.Count, random), random.Next(problem.Count + 1));
            var (left, right, batching) = (sequence[..cut], sequence[cut..], new BatchingProgram(problem));
            bool IsInterleaving(int[] order) => order.Intersect(left).SequenceEqual(left) && order.Intersect(right).SequenceEqual(right);
            var least = Permutations(sequence).Where(IsInterleaving).Min(order => batching.Lateness(order));
            var merged = new int[problem.Count];
            Assert.Equal(least, new MergingProgram(problem, Unlimited()).Merge(left, right, merged));
            Assert.True(IsInterleaving(merged));
            Assert.Equal(least, batching.Lateness(merged));
        }
    }

    [Fact]
    public void Insertion_finds_the_best_place_for_a_job()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = new LatenessProblem(Tied(seed, 9));
            var (sequence, from) = (Sequences.Shuffled(problem.Count, new(seed)), seed % problem.Count);
            long LatenessAt(int to)
            {
                var moved = sequence.Where((_, place) => place != from).ToList();
                moved.Insert(to, sequence[from]);
                return new BatchingProgram(problem).Lateness([.. moved]);
            }

            var (lateness, best) = new InsertionProgram(problem).BestPosition(sequence, from);
            Assert.Equal(Enumerable.Range(0, problem.Count).Min(LatenessAt), lateness);
            Assert.Equal(lateness, LatenessAt(best));
        }
    }

    [Theory]
    [InlineData("split=S1", "^11112222$")]
    [InlineData("split=S2", "^12121212$")]
    [InlineData("split=S3", "^(12221112|11221122|11121222|11112222)$")]
    [InlineData("split=S4 parts=4", "^(?!.*(1111|2222))1[12]{7}$")]
    [InlineData("split=S5 block=3", "^(111|222){2}(11|22)$")]
    [InlineData("split=S5 chance=1", "^1{8}$")]
    public void Each_split_divides_the_jobs_in_its_own_pattern(string assignments, string pattern)
    {
        var splitter = new Splitter(new(Methods.Named("split-merge"), assignments.Split(' ')), 8, new(1));
        List<int> left = [], right = [];
        for (var trial = 0; trial < 30; trial++)
        {
            splitter.Split(Sequences.Identity(8), left, right);
            Assert.Equal(Enumerable.Range(0, 8).Except(left), right);
            Assert.Matches(pattern, string.Concat(Enumerable.Range(0, 8).Select(job => left.Contains(job) ? '1' : '2')));
        }
    }

    [Theory]
    [InlineData("search=descent")]
    [InlineData("search=multi-start descents=10")]
    [InlineData("search=iterated descents=10")]
    public void Split_merge_is_the_best_of_the_three_at_20_jobs(string search)
    {
        var problems = Enumerable.Range(1, 3).SelectMany(seed => PaperProblems.Suite(20, seed)).ToList();
        decimal Total(string method) => problems.Sum(problem => Solve(problem, $"{method} {search}").Value);
        Assert.InRange(Total("split-merge"), 0, Math.Min(Total("insert"), Total("swap")) - 1);
    }
}

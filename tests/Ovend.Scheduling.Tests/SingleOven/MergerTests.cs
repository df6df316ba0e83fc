using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.SplitMerge;

namespace Ovend.Scheduling.Tests.SingleOven;

public sealed class MergerTests
{
    [Fact]
    public void Finds_the_best_of_all_interleavings_and_batchings()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var workload = Draw.Workload(seed, 1 + (seed % 9));
            var tail = seed % 4 == 0 ? -workload.Due[workload.Count / 2] : Workload.NoLateness;
            var (x, y, merged) = MergeAtRandom(workload, seed, tail);

            Assert.Equal(Interleavings(x, y).Min(order => BestBatching(workload, order, tail)), merged.Lateness(0, workload.Count, tail));
            Assert.Equal(x, merged.Jobs.Where(x.Contains));
            Assert.Equal(y, merged.Jobs.Where(y.Contains));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(17)]
    [InlineData(40)]
    [InlineData(1000)]
    public void Matches_the_full_recursion_in_ovens_wider_than_a_vector(int capacity)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var drawn = Draw.Workload(seed, 45);
            var workload = new Workload(drawn.Length, drawn.Due, drawn.Size, Math.Max(capacity, drawn.Size.Max()));
            var (x, y, merged) = MergeAtRandom(workload, seed, Workload.NoLateness);

            Assert.Equal(FullRecursion(workload, x, y), merged.Lateness());
        }
    }

    private static (int[] X, int[] Y, Schedule Merged) MergeAtRandom(Workload workload, int seed, long tail)
    {
        var (random, jobs) = (new SeededRandom(seed), Ranking.Identity(workload.Count));
        random.Shuffle<int>(jobs);
        var cut = random.Next(jobs.Length + 1);
        var (merger, merged) = (new Merger(workload, workload.Count), new Schedule(workload));
        Array.ForEach(jobs[..cut], merger.X.Add);
        Array.ForEach(jobs[cut..], merger.Y.Add);
        merger.Merge(merged, 0, tail);
        Schedules.AssertValid(merged);
        return (jobs[..cut], jobs[cut..], merged);
    }

    private static IEnumerable<int[]> Interleavings(int[] x, int[] y) => x.Length == 0 || y.Length == 0 ? [[.. x, .. y]]
        : Interleavings(x[1..], y).Select(rest => (int[])[x[0], .. rest])
            .Concat(Interleavings(x, y[1..]).Select(rest => (int[])[y[0], .. rest]));

    private static long BestBatching(Workload workload, int[] order, long tail) => FullRecursion(workload, order, [], tail);

    private static long FullRecursion(Workload workload, int[] x, int[] y, long tail = Workload.NoLateness)
    {
        var values = new long[x.Length + 1, y.Length + 1];
        for (var i = x.Length; i >= 0; i--)
        {
            for (var j = y.Length; j >= 0; j--)
            {
                values[i, j] = i == x.Length && j == y.Length ? tail : long.MaxValue;
                var ofX = (Slots: 0, Length: 0L, Due: long.MaxValue);
                for (var k = i; k <= x.Length; ofX = k < x.Length ? With(ofX, x[k]) : ofX, k++)
                {
                    var batch = ofX;
                    for (var l = j; l <= y.Length && batch.Slots <= workload.Capacity; l++)
                    {
                        var value = batch.Slots == 0 ? long.MaxValue : batch.Length + Math.Max(values[k, l], -batch.Due);
                        (values[i, j], batch) = (Math.Min(values[i, j], value), l < y.Length ? With(batch, y[l]) : batch);
                    }
                }
            }
        }

        return values[0, 0];

        (int, long, long) With((int Slots, long Length, long Due) batch, int job) =>
            (batch.Slots + workload.Size[job], Math.Max(batch.Length, workload.Length[job]), Math.Min(batch.Due, workload.Due[job]));
    }
}

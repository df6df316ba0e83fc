using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.Tests.SingleOven;

/// <summary>Seeded single-oven problems of every shape: with and without sizes, full of ties or with none, tight or slack.</summary>
internal static class Draw
{
    public static Problem Problem(int seed, int count)
    {
        var random = new SeededRandom(seed);
        var hasSizes = random.Next(2) == 0;
        var capacity = hasSizes ? random.Next(2, 13) : random.Next(1, 6);
        var longest = (int[])[4, 20, 100, 600_000];
        var (most, largest) = (longest[random.Next(longest.Length)], hasSizes ? random.Next(2, capacity + 1) : 1);
        var horizon = 1 + (int)((long)most * count * (1 + largest) * random.Next(1, 8) / (16 * capacity));
        var jobs = Enumerable.Range(0, count).Select(index => new Job($"{index}", random.Next(1, most + 1))
        {
            Due = random.Next(horizon) + (seed % 3 * most / 2),
            Size = random.Next(1, largest + 1),
        });
        return new([.. jobs], [new("oven", capacity)]);
    }

    public static Workload Workload(int seed, int count) => new Reduction(Problem(seed, count)).Workload;

    /// <summary>Some of the jobs in random batches, which may break any rule.</summary>
    public static List<Batch> Previous(int seed, Problem problem)
    {
        var random = new SeededRandom(seed, 1);
        var ids = problem.Jobs.Select(job => job.Id).Append("gone").ToArray();
        random.Shuffle<string>(ids);
        return [.. ids.Skip(random.Next(3)).Chunk(random.Next(1, 4)).Select(jobs => new Batch("oven", 0, 0, jobs))];
    }
}

using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>Problems drawn as in section 5.1 of Cabo, Possani, Potts and Song (2015).</summary>
internal static class PaperProblems
{
    /// <summary>Due times reach up to this share of the least conceivable makespan.</summary>
    public static readonly double[] Slacks = [0.5, 1, 1.5];

    /// <summary>Durations are uniform from 1 to <paramref name="longest"/>, and sizes from 1 to <paramref name="largest"/>.</summary>
    public static Problem Draw(int jobs, int capacity, double slack, int seed, int longest = 100, int largest = 1)
    {
        var random = new SeededRandom(seed, HashOf(jobs, capacity, slack));
        var undated = Enumerable.Range(1, jobs)
            .Select(number => new Job($"{number}", random.Next(1, longest + 1)) { Size = random.Next(1, largest + 1) })
            .ToList();
        var horizon = slack * undated.Sum(job => (double)job.Duration * job.Size) / capacity;
        return new([.. undated.Select(job => job with { Due = 1 + (long)(random.NextDouble() * horizon) })], [new("oven-1", capacity)]);
    }

    /// <summary>One problem for each capacity that the paper uses at this size, and each slack.</summary>
    public static IEnumerable<Problem> Suite(int jobs, int seed) =>
        from capacity in (int[])(jobs <= 20 ? [2, 3, 4] : jobs <= 50 ? [2, 5, 10, 25] : [5, 10, 15, 25, 50])
        from slack in Slacks
        select Draw(jobs, capacity, slack, seed);

    private static int HashOf(int jobs, int capacity, double slack) => (((jobs * 1009) + capacity) * 31) + (int)(slack * 10);
}

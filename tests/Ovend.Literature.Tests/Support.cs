using Ovend.Checking;
using Ovend.Literature.Common;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Literature.Tests;

internal static class Support
{
    public static Run Unlimited() => new(new() { Iterations = long.MaxValue });

    /// <summary>A checked plan.</summary>
    /// <param name="variant">A method's name, then any NAME=VALUE, with spaces between.</param>
    public static Plan Solve(Problem problem, string variant, long iterations = long.MaxValue, int seed = 1) =>
        Solve(problem, variant, new SearchOptions { Iterations = iterations, Seed = seed });

    public static Plan Solve(Problem problem, string variant, SearchOptions options)
    {
        var words = variant.Split(' ');
        var plan = new Variant(Methods.Named(words[0]), words[1..]).Solve(problem, options);
        PlanChecker.Check(problem, plan);
        return plan;
    }

    public static Problem OneOven(int capacity, long[] durations, long[] dues) =>
        new([.. durations.Select((duration, job) => new Job($"{job + 1}", duration) { Due = dues[job] })], [new("oven-1", capacity)]);

    /// <summary>So few different durations and due times that many jobs tie.</summary>
    public static Problem Tied(int seed, int mostJobs)
    {
        var random = new SeededRandom(seed);
        var (count, longest, latest) = (random.Next(1, mostJobs + 1), random.Next(2, 9), random.Next(2, 16));
        long[] Draw(int most) => [.. Enumerable.Range(0, count).Select(_ => (long)random.Next(1, most + 1))];
        return OneOven(random.Next(1, 5), Draw(longest), Draw(latest));
    }

    public static IEnumerable<T[]> Permutations<T>(T[] items) => items.Length <= 1
        ? [items]
        : Enumerable.Range(0, items.Length).SelectMany(first =>
            Permutations<T>([.. items[..first], .. items[(first + 1)..]]).Select(rest => (T[])[items[first], .. rest]));

    /// <summary>Every way of writing a total as so many positive parts, in order.</summary>
    public static IEnumerable<int[]> Compositions(int total, int parts) => parts == 1
        ? [[total]]
        : Enumerable.Range(1, total - parts + 1)
            .SelectMany(first => Compositions(total - first, parts - 1).Select(rest => (int[])[first, .. rest]));
}

using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Benchmarks.Papers;

/// <summary>Problems drawn as each paper drew its own. The number of a draw picks its levels of the paper's factors, in turn.</summary>
internal static class PaperDraws
{
    /// <summary>Crauwels et al., section 7. Any 100 draws in a row cover every number of families, range and tardiness factor.</summary>
    public static Problem LateJobs(int count, int draw)
    {
        var random = new SeededRandom(draw, count);
        var (families, range, tardiness) = (4 + (2 * (draw % 4)), 0.2 * (1 + (draw / 5 % 5)), 0.2 * (1 + (draw % 5)));
        var setups = Enumerable.Range(0, families).ToDictionary(family => $"F{family}", _ => (long)random.Next(1, 11));
        var jobs = Enumerable.Range(0, count).Select(job => new Job($"{job + 1}", random.Next(1, 11)) { Family = $"F{job % families}" })
            .ToList();
        var span = jobs.Sum(job => job.Duration + (setups[job.Family!] / 2.0));
        var (first, last) = ((int)(span * (1 - tardiness - (range / 2))), (int)(span * (1 - tardiness + (range / 2))));
        return new([.. jobs.Select(job => job with { Due = random.Next(first, last + 1) })], [new("oven-1", 1)])
        {
            Objective = Objective.LateJobs,
            Floor = new() { Setups = setups },
        };
    }

    /// <summary>Cakici et al., section 5: six factors of two levels, so 64 draws in a row cover them all.</summary>
    public static Problem Completion(int count, int draw)
    {
        const int Capacity = 50;
        var random = new SeededRandom(draw, count);
        int Level(int factor, int low, int high) => ((draw >> factor) & 1) == 0 ? low : high;
        var (ovens, families) = (Level(0, 2, 3), Level(1, 3, 5));
        int[] durations = [.. Enumerable.Range(0, families).Select(_ => random.Next(Level(2, 6, 1), Level(2, 10, 15) + 1))];
        var jobs = Enumerable.Range(1, count).Select(job => (Id: $"{job}", Family: random.Next(families))).Select(job =>
            new Job(job.Id, durations[job.Family])
            {
                Family = $"F{job.Family}",
                Size = random.Next(1, Level(3, 25, 50) + 1),
                Weight = random.Next(1, Level(4, 5, 10) + 1),
            }).ToList();
        var work = jobs.GroupBy(job => job.Family)
            .Sum(kin => kin.First().Duration * Math.Ceiling(kin.Sum(job => job.Size) / (double)Capacity));
        var lastRelease = work / ovens / Level(5, 2, 1);
        return new(
            [.. jobs.Select(job => job with { Release = (long)(random.NextDouble() * lastRelease) })],
            [.. Enumerable.Range(1, ovens).Select(oven => new Oven($"oven-{oven}", Capacity))])
        {
            Objective = Objective.WeightedCompletion,
        };
    }

    /// <summary>Rafiee Parsa et al., table 1: two ranges of durations and two of sizes.</summary>
    public static Problem Earliness(int count, int draw)
    {
        var random = new SeededRandom(draw, count);
        var (longest, (smallest, largest)) = (draw % 2 == 0 ? 10 : 50, draw % 4 < 2 ? (1, 30) : (15, 35));
        var jobs = Enumerable.Range(1, count)
            .Select(job => new Job($"{job}", random.Next(1, longest + 1)) { Size = random.Next(smallest, largest + 1) }).ToList();
        var due = jobs.Sum(job => job.Duration);
        return new([.. jobs.Select(job => job with { Due = due })], [new("oven-1", 40)]) { Objective = Objective.EarlinessTardiness };
    }
}

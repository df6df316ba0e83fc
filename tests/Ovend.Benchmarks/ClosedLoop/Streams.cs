using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Simulation;

namespace Ovend.Benchmarks.ClosedLoop;

/// <summary>How jobs arrive in a drawn stream.</summary>
/// <param name="Load">The share of all slot hours that the jobs would take if batches wasted none. Near 0.85 no policy keeps up.</param>
internal sealed record StreamKind(string Name, double Load)
{
    public static IReadOnlyList<StreamKind> All { get; } =
    [
        new("steady", 0.65),
        new("light", 0.3),
        new("overload", 1),
        new("bursts", 0.6) { MostInDelivery = 40 },
        new("daily delivery", 0.5) { EveryHours = 24 },
        new("change of mix", 0.65) { ChangesMix = true },
        new("stop and go", 0.75) { Pauses = true },
    ];

    public int MostInDelivery { get; init; } = 1;

    /// <summary>Unless zero, jobs are held back and come together this often.</summary>
    public int EveryHours { get; init; }

    /// <summary>Short jobs for the first half, then all at once long ones of other families.</summary>
    public bool ChangesMix { get; init; }

    /// <summary>Nothing comes for a month after each third of the jobs.</summary>
    public bool Pauses { get; init; }
}

/// <summary>Draws months of arrivals for a small and a larger plant, in minutes.</summary>
internal static class Streams
{
    private const int Hour = 60;
    private static readonly int[] Hours = [6, 12, 16, 24, 36, 48, 48, 72, 120, 168];
    private static readonly string[] Families = ["a", "b", "c"];

    /// <summary>An odd seed gives one oven and jobs of one slot; an even one three unlike ovens, sizes and families.</summary>
    public static Problem Draw(StreamKind kind, Objective objective, int count, int seed)
    {
        // Or there would be too few deliveries to learn from.
        count *= kind.MostInDelivery > 1 ? 3 : 1;
        var random = new SeededRandom(seed);
        var (largest, families) = seed % 2 == 1 ? (1, 1) : (6, 3);
        Oven[] ovens = seed % 2 == 1 ? [new("1", 5)] : [new("1", 20), new("2", 20), new("3", 14)];
        var (jobs, now) = (new List<Job>(), 0.0);
        while (jobs.Count < count)
        {
            var isLate = 2 * jobs.Count >= count;
            var hours = !kind.ChangesMix ? Hours : isLate ? Hours[4..] : Hours[..6];
            var gap = hours.Average() * Hour * (1 + largest) / 2 / ovens.Sum(oven => oven.Capacity) / kind.Load;
            now -= gap * (1 + kind.MostInDelivery) / 2 * Math.Log(1 - random.NextDouble());
            for (var left = 1 + random.Next(kind.MostInDelivery); left > 0 && jobs.Count < count; left--)
            {
                var duration = hours[random.Next(hours.Length)] * Hour;
                var family = kind.ChangesMix && families > 1 ? random.Next(2) + (isLate ? 1 : 0) : random.Next(families);
                var release = (long)now + (kind.EveryHours == 0 ? 0 : (kind.EveryHours * Hour) - ((long)now % (kind.EveryHours * Hour)));
                jobs.Add(new($"{jobs.Count + 1}", duration)
                {
                    Release = release,
                    Due = release + duration + random.Next(12 * Hour, 300 * Hour),
                    Size = 1 + random.Next(largest),
                    Weight = objective == Objective.MaxLateness ? 1 : 1 + random.Next(3),
                    Family = Families[family],
                });
                now += kind.Pauses && jobs.Count % ((count + 2) / 3) == 0 ? 30 * 24 * Hour : 0;
            }
        }

        return new(jobs, [.. ovens.Select(oven => oven with { Handling = Hour })])
        {
            Objective = objective,
            Floor = new() { Setups = Families.ToDictionary(family => family, _ => 3L * Hour) },
        };
    }

    /// <summary>The objective's value. Completion times count from each job's release, or its date would outweigh its wait.</summary>
    public static decimal Value(Problem stream, Outcome outcome) =>
        outcome.Ran.Value - (stream.Objective == Objective.WeightedCompletion ? stream.Jobs.Sum(job => job.Weight * job.Release) : 0);
}

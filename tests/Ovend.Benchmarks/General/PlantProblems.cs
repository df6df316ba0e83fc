using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Benchmarks.General;

/// <summary>Made-up burn-in areas with families, releases, changeovers, downtime and over-burn limits, in seconds.</summary>
internal static class PlantProblems
{
    public const int Hour = 3600;

    private static readonly int[] Hours = [4, 8, 12, 24, 24, 48, 48, 72, 96, 168];
    private static readonly int[] Capacities = [48, 32, 24];
    private static readonly int[] Weights = [1, 1, 1, 2, 5];
    private static readonly string[] Families = ["85C", "125C", "125C", "125C", "150C"];

    public static Problem Draw(int jobCount, int ovenCount, Objective objective, int seed)
    {
        var random = new SeededRandom(seed);
        T Any<T>(T[] choices) => choices[random.Next(choices.Length)];
        Job[] jobs = [.. Enumerable.Range(1, jobCount).Select(job => new Job($"{job}", Any(Hours) * Hour) { Size = random.Next(1, 17) })];
        Oven[] ovens = [.. Enumerable.Range(0, ovenCount).Select(oven => new Oven($"oven-{oven + 1}", Capacities[oven % 3]))];
        var horizon = jobs.Sum(job => job.Size * job.Duration) / ovens.Sum(oven => oven.Capacity);
        long Within(double share) => (long)(random.NextDouble() * share * horizon);
        Job Detail(Job job, long release) => job with
        {
            Release = release,
            Due = release + job.Duration + Within(0.9),
            Weight = Any(Weights),
            Family = Any(Families),
            MaxDuration = random.Next(5) == 0 ? 2 * job.Duration : null,
        };
        Oven Equip(Oven oven, int index) => oven with
        {
            Handling = Hour / 2,
            AvailableFrom = random.Next(12 * Hour),
            Families = index % 6 == 2 ? ["85C", "125C"] : null,
            Downtime = index % 3 == 1 && Within(1) is var from ? [new(from, from + (12 * Hour))] : [],
        };
        return new([.. jobs.Select(job => Detail(job, random.Next(5) < 3 ? 0 : Within(0.7)))], [.. ovens.Select(Equip)])
        {
            Objective = objective,
            Floor = new() { Setups = new Dictionary<string, long> { ["85C"] = Hour, ["125C"] = 2 * Hour, ["150C"] = 3 * Hour } },
        };
    }

    /// <summary>The same area with two shifts on weekdays, scarce boards and every other feature of a real floor.</summary>
    public static Problem OnRealFloor(Problem problem, int seed)
    {
        var random = new SeededRandom(seed, 1);
        var slots = problem.Ovens.Sum(oven => oven.Capacity);
        string[] families = [.. Families.Distinct()];
        IdSet large = [.. problem.Ovens.Where(oven => oven.Capacity > Capacities[^1]).Select(oven => oven.Id)];
        var pairs = families.Index().SelectMany(_ => families.Index(), (from, to) =>
            new Changeover(from.Item, to.Item, (to.Index >= from.Index ? 1 : -2) * (to.Index - from.Index) * Hour, from == to ? 0 : 50));
        return problem with
        {
            Jobs =
            [
                .. problem.Jobs.Select(job => job with
                {
                    Board = $"board-{random.Next(4)}",
                    Temperature = job.Family == "125C" && random.Next(4) == 0 ? 130 : null,
                    Ovens = random.Next(5) == 0 ? large : null,
                }),
            ],
            Ovens = [.. problem.Ovens.Select((oven, index) => oven with { AvailableUntil = index % 7 == 6 ? 1000 * Hour : null })],
            Floor = problem.Floor with
            {
                Staffing = new PeriodicStaffing(
                    168 * Hour, [.. Enumerable.Range(0, 5).Select(day => new Window(((24 * day) + 6) * Hour, ((24 * day) + 22) * Hour))]),
                Boards = [.. Enumerable.Range(0, 4).Select(kind => new BoardStock($"board-{kind}", Math.Max(16, slots / 4)))],
                Changeovers = [.. pairs],
            },
        };
    }
}

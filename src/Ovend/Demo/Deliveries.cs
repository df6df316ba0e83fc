using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Demo;

/// <summary>Draws the lots that come to the demo's plant: a backlog, then a few every shift or so.</summary>
internal sealed class Deliveries(int seed)
{
    private const int Backlog = 14;

    private static readonly string[] Families = ["125C", "125C", "125C", "150C", "150C", "85C-humid"];
    private static readonly string[] Boards = ["QFP", "QFP", "BGA", "SOIC"];
    private static readonly int[] Hours = [6, 8, 8, 12, 12, 12, 24, 24, 48];

    private readonly SeededRandom random = new(seed);
    private int count;

    /// <summary>The next delivery, in milliseconds. One in six is announced some hours before it is on hand.</summary>
    public List<Job> Next(long now)
    {
        var release = count > 0 && random.Next(6) == 0 ? now + (Between(2, 6) * Durations.HourMs) : now;
        var jobs = new List<Job>();
        for (var left = count == 0 ? Backlog : Between(2, 5); left > 0; left--)
        {
            var duration = Hours[random.Next(Hours.Length)] * Durations.HourMs;
            jobs.Add(new($"L{++count:000}", duration)
            {
                Release = release,
                Due = release + duration + (Between(24, 90) * Durations.HourMs),
                Size = random.Next(4) == 0 ? 2 : 1,
                Family = Families[random.Next(Families.Length)],
                Board = Boards[random.Next(Boards.Length)],
            });
        }

        return jobs;
    }

    public TimeSpan NextPause() => TimeSpan.FromHours(Between(8, 18));

    private int Between(int least, int most) => least + random.Next(most - least + 1);
}

using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>Divides a lot that no batch could hold whole.</summary>
internal static class LotSplitting
{
    public const int MostParts = 1000;

    /// <summary>The fewest jobs of which a batch can hold each.</summary>
    public static int CountParts(Job job, IEnumerable<Oven> ovens, ShopFloor floor)
    {
        if (!job.Split)
        {
            return 1;
        }

        var least = job with { Size = 1 };
        var largest = ovens.Where(oven => BatchRules.CanTake(oven, least)).Max(oven => (int?)oven.Capacity) ?? 0;
        var most = Math.Min(largest, Eligibility.BoardsFor(job, floor));
        return most == 0 ? 1 : ((job.Size - 1) / most) + 1;
    }

    /// <summary>The fewest near-equal jobs, the larger first. The job itself if it fits, may not be split, or fits nowhere.</summary>
    public static IReadOnlyList<Job> Parts(Job job, IEnumerable<Oven> ovens, ShopFloor floor) => Parts(job, CountParts(job, ovens, floor));

    /// <summary>The cause and the cure, or null if the job can become so many.</summary>
    public static string? WhyNot(Job job, int count) =>
        count > MostParts ? $"It would be split into {count} parts, and {MostParts} is the most. Check its size, or send smaller lots."
        : count > 1 && $"{job.Id}/{count}".EnumerateRunes().Count() > Job.LongestId
            ? $"It must be split, and the ids of its parts would have more than {Job.LongestId} characters. Shorten its id."
        : null;

    public static IReadOnlyList<Job> Parts(Job job, int count)
    {
        int SizeOfFirst(int parts) => (parts * (job.Size / count)) + Math.Min(parts, job.Size % count);
        int? QuantityOfFirst(int parts) => (int?)((long?)job.Quantity * SizeOfFirst(parts) / job.Size);
        return count == 1 ? [job] :
        [
            .. Enumerable.Range(1, count).Select(part => job with
            {
                Id = $"{job.Id}/{part}",
                Size = SizeOfFirst(part) - SizeOfFirst(part - 1),
                Quantity = QuantityOfFirst(part) - QuantityOfFirst(part - 1),
                Split = false,
            }),
        ];
    }
}

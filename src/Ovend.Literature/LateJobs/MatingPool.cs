namespace Ovend.Literature.LateJobs;

/// <summary>Crauwels et al., section 6: reproduction by linear scaling and deterministic sampling.</summary>
internal static class MatingPool
{
    /// <summary>The members, by number, of a pool as large as the population.</summary>
    /// <param name="fitness">Not all equal.</param>
    /// <param name="copiesOfBest">
    /// How many the fittest should get, unless the least fit would then get under none; null for no scaling.
    /// </param>
    public static int[] Select(int[] fitness, double? copiesOfBest)
    {
        var mean = fitness.Average();
        var slope = copiesOfBest is { } copies ? Math.Min((copies - 1) / (fitness.Max() - mean), 1 / (mean - fitness.Min())) : 1 / mean;
        var expected = Array.ConvertAll(fitness, value => Math.Max(0, 1 + (slope * (value - mean))));
        var members = Enumerable.Range(0, fitness.Length);
        var certain = members.SelectMany(member => Enumerable.Repeat(member, (int)expected[member]));
        return [.. certain.Concat(members.OrderByDescending(member => expected[member] % 1)).Take(fitness.Length)];
    }
}

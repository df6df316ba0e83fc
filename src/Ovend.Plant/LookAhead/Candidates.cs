namespace Ovend.Plant.LookAhead;

/// <summary>The batches that are worth trying as an oven's next, each with its lots in the order of the problem.</summary>
internal static class Candidates
{
    private const int MostCandidates = 12;

    /// <summary>The rule's favourite comes first. None is given twice, and none is empty.</summary>
    /// <param name="ranked">The lots that are on hand when the oven is free, in the rule's order.</param>
    /// <param name="candidates">All that the rule could choose from.</param>
    /// <param name="plain">The batch that is best for the waiting jobs alone.</param>
    public static List<NormalizedJob[]> Of(
        NormalizedOven oven, NormalizedJob[] ranked, List<BatchCandidate> candidates, NormalizedJob[] staged, NormalizedJob[] plain)
    {
        var batches = new List<NormalizedJob[]>();
        void Add(int family, float ceiling, params IEnumerable<NormalizedJob> lots)
        {
            var filling = new Filling(family, oven.Capacity, ceiling);
            NormalizedJob[] taken = [.. lots.DistinctBy(lot => lot.Index).Where(lot => filling.TryAdd(lot)).OrderBy(lot => lot.Index)];
            var isKnown = batches.Exists(known => known.Select(lot => lot.Index).SequenceEqual(taken.Select(lot => lot.Index)));
            if (taken.Length > 0 && !isKnown && float.IsFinite(oven.Setups[family]))
            {
                batches.Add(taken);
            }
        }

        foreach (var candidate in candidates.OrderByDescending(candidate => candidate.Merit).TakeWhile(_ => batches.Count < MostCandidates))
        {
            Add(candidate.Family, candidate.Ceiling, ranked);
        }

        // A rider that does not lengthen a batch is never a loss, so these two come filled up.
        foreach (var core in ((NormalizedJob[][])[staged, plain]).Where(core => core.Length > 0))
        {
            Add(core[0].Family, core.Max(lot => lot.Duration), [.. core, .. ranked]);
        }

        // Adding to a staged batch is little trouble, even where that makes it longer.
        foreach (var candidate in candidates.Where(candidate => staged.Length > 0 && candidate.Family == staged[0].Family))
        {
            Add(candidate.Family, Math.Max(candidate.Ceiling, staged.Max(lot => lot.Duration)), [.. staged, .. ranked]);
        }

        return batches;
    }
}

using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>The batches that are worth trying as an oven's next, each with its lots in the order of the problem.</summary>
internal static class Candidates
{
    private const int MostFromRule = 12;

    /// <summary>The rule's favourite comes first. The rulebook admits each, none is given twice, and none is empty.</summary>
    /// <param name="jobs">Those of the problem.</param>
    /// <param name="ranked">The lots that are on hand when the oven is free, in the rule's order.</param>
    /// <param name="offered">All that the rule could choose from.</param>
    /// <param name="plain">The batch that is best for the waiting jobs alone.</param>
    public static List<NormalizedJob[]> Of(
        BatchRules oven,
        IReadOnlyList<Job> jobs,
        NormalizedJob[] ranked,
        List<BatchCandidate> offered,
        NormalizedJob[] staged,
        NormalizedJob[] plain)
    {
        var batches = new List<NormalizedJob[]>();
        void Add(int family, float ceiling, params IEnumerable<NormalizedJob> lots)
        {
            var wanted = lots.Where(lot => lot.Family == family && lot.Duration <= ceiling).DistinctBy(lot => lot.Index);
            NormalizedJob[] taken = [.. oven.Fill(wanted, lot => jobs[lot.Index]).OrderBy(lot => lot.Index)];
            var isKnown = batches.Exists(known => known.Select(lot => lot.Index).SequenceEqual(taken.Select(lot => lot.Index)));
            if (taken.Length > 0 && !isKnown)
            {
                batches.Add(taken);
            }
        }

        foreach (var candidate in offered.OrderByDescending(candidate => candidate.Merit).TakeWhile(_ => batches.Count < MostFromRule))
        {
            Add(candidate.Family, candidate.Ceiling, ranked);
        }

        // A rider that does not lengthen a batch is never a loss, so these two come filled up.
        foreach (var core in ((NormalizedJob[][])[staged, plain]).Where(core => core.Length > 0))
        {
            Add(core[0].Family, core.Max(lot => lot.Duration), [.. core, .. ranked]);
        }

        // Adding to a staged batch is little trouble, even where that makes it longer.
        foreach (var candidate in offered.Where(candidate => staged.Length > 0 && candidate.Family == staged[0].Family))
        {
            Add(candidate.Family, Math.Max(candidate.Ceiling, staged.Max(lot => lot.Duration)), [.. staged, .. ranked]);
        }

        return batches;
    }
}

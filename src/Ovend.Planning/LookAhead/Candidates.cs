using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>The batches that are worth trying as an oven's next, each with its jobs in the order of the problem.</summary>
internal static class Candidates
{
    private const int MostFromRule = 12;

    /// <summary>The priority rule's best comes first. The rulebook admits each, and none is empty or given twice.</summary>
    /// <param name="boards">By kind, those that are free when the oven is.</param>
    /// <param name="specs">The problem's jobs.</param>
    /// <param name="ranked">The jobs that are on hand when the oven is free, in the rule's order.</param>
    /// <param name="offered">All that the rule could choose from.</param>
    /// <param name="myopic">The batch that is best for the waiting jobs alone.</param>
    public static List<NormalizedJob[]> Of(
        BatchRules oven,
        int[] boards,
        IReadOnlyList<Job> specs,
        NormalizedJob[] ranked,
        List<BatchCandidate> offered,
        NormalizedJob[] staged,
        NormalizedJob[] myopic)
    {
        var batches = new List<NormalizedJob[]>();
        void Keep(IEnumerable<NormalizedJob> jobs)
        {
            NormalizedJob[] taken = [.. jobs.OrderBy(job => job.Index)];
            var isKnown = batches.Exists(known => known.Select(job => job.Index).SequenceEqual(taken.Select(job => job.Index)));
            if (taken.Length > 0 && !isKnown)
            {
                batches.Add(taken);
            }
        }

        void Add(int family, float cutoff, params IEnumerable<NormalizedJob> jobs)
        {
            var wanted = jobs.Where(job => job.Family == family && job.Duration <= cutoff).DistinctBy(job => job.Index);
            Keep(oven.Fill(wanted, job => specs[job.Index], boards));
        }

        foreach (var candidate in offered.OrderByDescending(candidate => candidate.Priority).TakeWhile(_ => batches.Count < MostFromRule))
        {
            Add(candidate.Family, candidate.Cutoff, ranked);
        }

        // A job that does not lengthen a batch is never a loss, so these two come filled up.
        foreach (var core in ((NormalizedJob[][])[staged, myopic]).Where(core => core.Length > 0))
        {
            Add(core[0].Family, core.Max(job => job.Duration), [.. core, .. ranked]);
        }

        // Adding to a staged batch costs little, even where that makes it longer.
        foreach (var candidate in offered.Where(candidate => staged.Length > 0 && candidate.Family == staged[0].Family))
        {
            Add(candidate.Family, Math.Max(candidate.Cutoff, staged.Max(job => job.Duration)), [.. staged, .. ranked]);
        }

        // The solver may have had reason to wait for boards, or to leave some to another oven.
        if (oven.Floor.Floor.Boards.Count > 0)
        {
            Keep(myopic);
        }

        return batches;
    }
}

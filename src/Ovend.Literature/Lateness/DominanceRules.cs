using Ovend.Literature.Common;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Possani, section 6.6. A rule discards a node only for a plan that is no later, and that either ends sooner or ends no later and
/// comes earlier in the tree. So the first of the shortest best plans survives any set of them. To keep that true, rule C breaks
/// its tie the other way than the thesis, and rule D always asks for i &gt; j when the exchange saves no time.
/// </summary>
internal sealed class DominanceRules(LatenessProblem problem, PartialSchedule node, string letters)
{
    /// <summary>What <see cref="Exchange"/> gives when rule E has nothing to remember.</summary>
    public const long NoCutoff = long.MaxValue;

    private readonly bool useB = letters.Contains('b');
    private readonly bool useC = letters.Contains('c');
    private readonly bool useD = letters.Contains('d');
    private readonly bool useE = letters.Contains('e');

    /// <summary>Rule A: a batch begins with the most urgent job that is left.</summary>
    public bool MostUrgentLeads { get; } = letters.Contains('a');

    /// <summary>Rule B: the open batch may not close with room to spare while a job could join it at no cost.</summary>
    public bool CanAddJobAtNoCost()
    {
        var summary = node.Summarise(node.Open);
        for (var job = 0; useB && job < problem.Count; job++)
        {
            if (!node.Holds(job) && summary.With(problem, job) == summary)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Rule C: the open batch, now full, holds a job whose place a harder one could take without making it longer.</summary>
    public bool HasHarderSubstitute()
    {
        var batch = node.Open;
        for (var place = 1; useC && place < batch.Length; place++)
        {
            var others = Math.Max(node.Summarise(batch[..place]).Duration, node.Summarise(batch[(place + 1)..]).Duration);
            for (var job = batch[0] + 1; job < batch[place]; job++)
            {
                if (!node.Holds(job) && problem.Durations[job] >= problem.Durations[batch[place]] && problem.Durations[job] <= others)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Rules D and E, just after a full batch has closed: exchanges its last job with each job of the batches before. The node is
    /// dominated if an exchange is better outright. The cutoff is the least lateness among those that only end sooner: it dominates
    /// any later node whose bound reaches it.
    /// </summary>
    public (bool IsDominated, long Cutoff) Exchange()
    {
        var jobs = node.Jobs;
        var (end, lateness) = node.Measure();
        var cutoff = NoCutoff;
        for (var place = 0; (useD || useE) && place < jobs.Length - problem.Capacity; place++)
        {
            Sequences.Swap(jobs, place, jobs.Length - 1);
            var other = node.Measure();
            Sequences.Swap(jobs, place, jobs.Length - 1);
            if (useD && other.Lateness <= lateness && (other.End < end || (other.End == end && jobs[place] > jobs[^1])))
            {
                return (true, cutoff);
            }

            cutoff = useE && other.End < end && other.Lateness > lateness ? Math.Min(cutoff, other.Lateness) : cutoff;
        }

        return (false, cutoff);
    }
}

namespace Ovend.Literature.Lateness;

/// <summary>Cabo et al., section 3.1 (DPB): the best way to cut a sequence into batches, in O(nb).</summary>
internal sealed class BatchingProgram(LatenessProblem problem)
{
    private readonly long[] tails = new long[problem.Count + 1];
    private readonly int[] cuts = new int[problem.Count];

    /// <summary>For each position of the last sequence, the least lateness of the jobs from there on, were they to start at 0.</summary>
    public ReadOnlySpan<long> Tails => tails;

    /// <summary>The steps that one evaluation takes at most.</summary>
    public long Work => (long)problem.Count * problem.Capacity;

    public long Lateness(ReadOnlySpan<int> sequence)
    {
        tails[sequence.Length] = LatenessProblem.NoLateness;
        for (var first = sequence.Length - 1; first >= 0; first--)
        {
            var (summary, best, cut) = (BatchSummary.Empty, long.MaxValue, 0);
            for (var end = first + 1; end <= Math.Min(sequence.Length, first + problem.Capacity); end++)
            {
                summary = summary.With(problem, sequence[end - 1]);
                var lateness = summary.Before(tails[end]);
                if (lateness <= best)
                {
                    (best, cut) = (lateness, end);
                }
            }

            (tails[first], cuts[first]) = (best, cut);
        }

        return tails[0];
    }

    public List<int[]> Batches(int[] sequence)
    {
        Lateness(sequence);
        var batches = new List<int[]>();
        for (var first = 0; first < sequence.Length; first = cuts[first])
        {
            batches.Add(sequence[first..cuts[first]]);
        }

        return batches;
    }
}

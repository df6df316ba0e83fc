namespace Ovend.Literature.Lateness;

/// <summary>Cabo et al., appendix A (DPInB): the best new position for one job of a sequence, with the batching, in O(nb).</summary>
internal sealed class InsertionProgram(LatenessProblem problem)
{
    private readonly BatchingProgram batching = new(problem);
    private readonly int[] others = new int[problem.Count - 1];

    // For each position among the others: the best of the schedules of the jobs from there on that also hold the moved job.
    private readonly (long Lateness, int To)[] holding = new (long, int)[problem.Count];

    public (long Lateness, int To) BestPosition(ReadOnlySpan<int> sequence, int from)
    {
        sequence[..from].CopyTo(others);
        sequence[(from + 1)..].CopyTo(others.AsSpan(from));
        batching.Lateness(others);
        var without = batching.Tails;
        var job = sequence[from];
        for (var first = others.Length; first >= 0; first--)
        {
            var summary = BatchSummary.Empty;
            var best = (Lateness: summary.With(problem, job).Before(without[first]), To: first);
            for (var end = first + 1; end <= Math.Min(others.Length, first + problem.Capacity); end++)
            {
                summary = summary.With(problem, others[end - 1]);
                var inThisBatch = end - first < problem.Capacity ? summary.With(problem, job).Before(without[end]) : long.MaxValue;
                var inALaterOne = summary.Before(holding[end].Lateness);
                best = inThisBatch < best.Lateness ? (inThisBatch, first) : best;
                best = inALaterOne < best.Lateness ? (inALaterOne, holding[end].To) : best;
            }

            holding[first] = best;
        }

        return holding[0];
    }
}

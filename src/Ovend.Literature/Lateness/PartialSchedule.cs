namespace Ovend.Literature.Lateness;

/// <summary>
/// A node of the branch and bound: closed batches, then the open one. Within a batch, jobs stand in order of their numbers.
/// </summary>
internal sealed class PartialSchedule(LatenessProblem problem)
{
    private readonly int[] jobs = new int[problem.Count];
    private readonly bool[] placed = new bool[problem.Count];
    private readonly List<int> cuts = [0];

    public int Count { get; private set; }

    /// <summary>The jobs of the closed batches and then of the open one. The caller may exchange two, and must put them back.</summary>
    public Span<int> Jobs => jobs.AsSpan(0, Count);

    public ReadOnlySpan<int> Open => jobs.AsSpan(cuts[^1], Count - cuts[^1]);

    public bool Holds(int job) => placed[job];

    public void Add(int job) => placed[jobs[Count++] = job] = true;

    public void RemoveLast() => placed[jobs[--Count]] = false;

    public void Close() => cuts.Add(Count);

    public void Reopen() => cuts.RemoveAt(cuts.Count - 1);

    public BatchSummary Summarise(ReadOnlySpan<int> batch)
    {
        var summary = BatchSummary.Empty;
        foreach (var job in batch)
        {
            summary = summary.With(problem, job);
        }

        return summary;
    }

    /// <summary>Of the closed batches.</summary>
    public (long End, long Lateness) Measure()
    {
        var (end, lateness) = (0L, LatenessProblem.NoLateness);
        for (var batch = 1; batch < cuts.Count; batch++)
        {
            var summary = Summarise(jobs.AsSpan(cuts[batch - 1]..cuts[batch]));
            end += summary.Duration;
            lateness = Math.Max(lateness, end - summary.Due);
        }

        return (end, lateness);
    }

    public IEnumerable<int[]> ClosedBatches() => cuts.Zip(cuts.Skip(1), (start, end) => jobs[start..end]);
}

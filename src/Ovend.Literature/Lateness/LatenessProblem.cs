using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>
/// One oven, jobs of size 1, maximum lateness. Jobs are numbered by due time, and the longer first among equals: so of two jobs the
/// one that is harder in both respects has the lower number.
/// </summary>
internal sealed class LatenessProblem
{
    /// <summary>The lateness of no jobs. Durations can be added to it without overflow, and leave it below any real lateness.</summary>
    public const long NoLateness = long.MinValue / 2;

    private readonly Job[] jobs;
    private readonly string oven;

    public LatenessProblem(Problem problem)
    {
        jobs = [.. problem.Jobs.OrderBy(job => job.Due).ThenByDescending(job => job.Duration)];
        oven = problem.Ovens[0].Id;
        Capacity = Math.Min(problem.Ovens[0].Capacity, jobs.Length);
        Durations = [.. jobs.Select(job => job.Duration)];
        Dues = [.. jobs.Select(job => job.Due!.Value)];
    }

    public int Count => jobs.Length;

    public int Capacity { get; }

    public long[] Durations { get; }

    public long[] Dues { get; }

    public int[] ShortestFirst() => [.. Enumerable.Range(0, Count).OrderBy(job => Durations[job])];

    public Plan ToPlan(IEnumerable<IReadOnlyList<int>> batches)
    {
        var (planned, end, lateness) = (new List<Batch>(), 0L, NoLateness);
        foreach (var batch in batches)
        {
            var start = end;
            end += batch.Max(job => Durations[job]);
            lateness = Math.Max(lateness, end - batch.Min(job => Dues[job]));
            planned.Add(new(oven, start, end, [.. batch.Order().Select(job => jobs[job].Id)]));
        }

        return new(planned, lateness);
    }
}

/// <summary>All that matters of a batch: its longest duration and its earliest due time.</summary>
internal readonly record struct BatchSummary(long Duration, long Due)
{
    public static BatchSummary Empty => new(0, long.MaxValue / 2);

    public BatchSummary With(LatenessProblem problem, int job) =>
        new(Math.Max(Duration, problem.Durations[job]), Math.Min(Due, problem.Dues[job]));

    /// <summary>The maximum lateness when this batch goes in front of a schedule that has the given one.</summary>
    public long Before(long lateness) => Duration + Math.Max(lateness, -Due);
}

using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Schedules;

/// <summary>
/// A single-oven problem reduced to what decides it. Jobs are numbered in order of due time, the first batch starts at 0, and a batch
/// takes the greatest <see cref="Length"/> in it.
/// </summary>
internal sealed class Workload
{
    /// <summary>Below every lateness, and safe to add lengths to.</summary>
    public const long NoLateness = long.MinValue / 2;

    /// <summary>Keeps the arrays. Sizes are rewritten in their largest common unit, so that equal sizes all become 1.</summary>
    public Workload(long[] length, long[] due, int[] size, int capacity)
    {
        (Length, Due, Size) = (length, due, size);
        var unit = 0;
        long total = 0;
        foreach (var slots in size)
        {
            unit = CommonDivisor(unit, slots);
            total += slots;
        }

        var keys = new long[Count];
        for (var job = 0; job < Count; job++)
        {
            size[job] /= unit;
            keys[job] = -length[job];
        }

        Capacity = (int)(Math.Min(capacity, total) / unit);
        HasUnitSizes = total / unit == Count;
        JobsPerBatch = (int)Math.Max(1, (long)Capacity * Count / (total / unit));
        LongestFirst = Ranking.By(keys);
    }

    public int Count => Length.Length;

    /// <summary>Duration and handling together.</summary>
    public long[] Length { get; }

    public long[] Due { get; }

    public int[] Size { get; }

    public int Capacity { get; }

    public bool HasUnitSizes { get; }

    /// <summary>How many jobs of average size fill the oven.</summary>
    public int JobsPerBatch { get; }

    public int[] LongestFirst { get; }

    /// <summary>The median.</summary>
    public long TypicalLength => Length[LongestFirst[Count / 2]];

    /// <summary>Some of the jobs as a problem of their own, in which job i is <c>jobs[i]</c>.</summary>
    /// <param name="jobs">In rising order.</param>
    /// <param name="tail">
    /// The maximum lateness of batches that must follow them, were those to start at 0. It acts as one more due time for every job.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Workload Part(ReadOnlySpan<int> jobs, long tail = NoLateness)
    {
        var (length, due, size) = (new long[jobs.Length], new long[jobs.Length], new int[jobs.Length]);
        for (var index = 0; index < jobs.Length; index++)
        {
            var job = jobs[index];
            (length[index], due[index], size[index]) = (Length[job], Math.Min(Due[job], -tail), Size[job]);
        }

        return new(length, due, size, Capacity);
    }

    private static int CommonDivisor(int first, int second) => first == 0 ? second : CommonDivisor(second % first, first);
}

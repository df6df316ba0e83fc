using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.SplitMerge;

/// <summary>One of the two subsequences of a split, with the tables that the merge reads. Each table has an entry past the end.</summary>
internal sealed class Subsequence
{
    private readonly Workload workload;
    private readonly bool reversed;
    private readonly int stride;
    private readonly int[] longest;

    /// <param name="reversed">Stores rows backwards, so that k jobs of one subsequence line up with a full oven less k of this one.</param>
    public Subsequence(Workload workload, int mostJobs, bool reversed)
    {
        (this.workload, this.reversed) = (workload, reversed && workload.HasUnitSizes);
        stride = Math.Min(workload.Capacity, mostJobs) + 1;
        longest = new int[((mostJobs + 1) * stride) + Vector<int>.Count];
        (Jobs, Length, Urgency, Fitting) = (new int[mostJobs], new int[mostJobs + 1], new int[mostJobs + 1], new int[mostJobs + 1]);
        SlotsBefore = new long[mostJobs + 1];
    }

    public int Count { get; private set; }

    public int[] Jobs { get; }

    public int[] Length { get; }

    /// <summary>Minus the earliest due time from each position on.</summary>
    public int[] Urgency { get; }

    /// <summary>How many jobs from each position on fit in the oven.</summary>
    public int[] Fitting { get; }

    public long[] SlotsBefore { get; }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int job) => Jobs[Count++] = job;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long EarliestDue()
    {
        var due = long.MaxValue;
        for (var at = 0; at < Count; at++)
        {
            due = Math.Min(due, workload.Due[Jobs[at]]);
        }

        return due;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long TotalLength()
    {
        long total = 0;
        for (var at = 0; at < Count; at++)
        {
            total += workload.Length[Jobs[at]];
        }

        return total;
    }

    /// <summary>Fills the tables, with times counted from <paramref name="origin"/> and shifted right.</summary>
    /// <param name="span">No schedule is longer, so a later due time is as good as this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(long origin, long span, int shift)
    {
        for (var at = 0; at < Count; at++)
        {
            Length[at] = (int)(workload.Length[Jobs[at]] >> shift);
            SlotsBefore[at + 1] = SlotsBefore[at] + workload.Size[Jobs[at]];
        }

        (Length[Count], Urgency[Count]) = (Merger.Infinite, -Merger.Infinite);
        for (var at = Count - 1; at >= 0; at--)
        {
            Urgency[at] = Math.Max(Urgency[at + 1], (int)(Math.Max(origin - workload.Due[Jobs[at]], -span) >> shift));
        }

        for (var at = 0; at <= Count; at++)
        {
            var taken = 0;
            for (var most = 0; at + taken < Count && SlotsBefore[at + taken + 1] - SlotsBefore[at] <= workload.Capacity;)
            {
                most = Math.Max(most, Length[at + taken++]);
                longest[IndexOf(at, taken)] = most;
            }

            Fitting[at] = taken;
        }
    }

    /// <summary>The greatest length among some jobs from a position on. They must fit in the oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Longest(int at, int taken) => longest[IndexOf(at, taken)];

    /// <summary><see cref="Longest"/> for k, k + 1, ... jobs; if reversed, for a full oven less that many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> LongestOfNext(int at, int k) => new(longest, (at * stride) + k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int at, int taken) => (at * stride) + (reversed ? stride - 1 - taken : taken);
}

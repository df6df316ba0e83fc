using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Schedules;

/// <summary>A workload's jobs in running order, cut into batches. A run of whole batches can be rewritten in place.</summary>
internal sealed class Schedule(Workload workload)
{
    public Workload Workload { get; } = workload;

    public int[] Jobs { get; } = new int[workload.Count];

    /// <summary>By position, whether the job there is the last of its batch.</summary>
    public bool[] Closes { get; } = new bool[workload.Count];

    public Schedule Copy()
    {
        var copy = new Schedule(Workload);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(Schedule other) => CopyFrom(other, 0, Jobs.Length);

    public void CopyFrom(Schedule other, int from, int to)
    {
        Array.Copy(other.Jobs, from, Jobs, from, to - from);
        Array.Copy(other.Closes, from, Closes, from, to - from);
    }

    /// <summary>Writes the schedule of a <see cref="Workload.Part"/> from a position on.</summary>
    public void Paste(Schedule part, ReadOnlySpan<int> jobsOfPart, int from)
    {
        for (var at = 0; at < jobsOfPart.Length; at++)
        {
            (Jobs[from + at], Closes[from + at]) = (jobsOfPart[part.Jobs[at]], part.Closes[at]);
        }
    }

    /// <summary>The first position of the batch that holds a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BatchStart(int at)
    {
        while (at > 0 && !Closes[at - 1])
        {
            at--;
        }

        return at;
    }

    /// <summary>The position after the batch that holds a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BatchEnd(int at)
    {
        while (!Closes[at])
        {
            at++;
        }

        return at + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Longest(int from, int to)
    {
        long longest = 0;
        for (var at = from; at < to; at++)
        {
            longest = Math.Max(longest, Workload.Length[Jobs[at]]);
        }

        return longest;
    }

    public long Lateness() => Lateness(0, Jobs.Length, Workload.NoLateness);

    /// <summary>The maximum lateness of a run of batches started at 0, and of what follows them.</summary>
    /// <param name="tail">The same for what follows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Lateness(int from, int to, long tail)
    {
        var (length, due) = (Workload.Length, Workload.Due);
        long longest = 0;
        for (var at = to - 1; at >= from; at--)
        {
            longest = Math.Max(longest, length[Jobs[at]]);
            tail = Math.Max(tail, -due[Jobs[at]]);
            if (at == from || Closes[at - 1])
            {
                (tail, longest) = (tail + longest, 0);
            }
        }

        return tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score Score(PreviousPlan previous)
    {
        long end = 0, lateness = Workload.NoLateness, tardiness = 0;
        for (int from = 0, to; from < Jobs.Length; from = to)
        {
            to = BatchEnd(from);
            end += Longest(from, to);
            for (var at = from; at < to; at++)
            {
                var late = end - Workload.Due[Jobs[at]];
                lateness = Math.Max(lateness, late);
                tardiness += Math.Max(0, late);
            }
        }

        return new(lateness, tardiness, end, previous.ChangesIn(this));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Annealing;

/// <summary>A batch as the profile sees it: its first job by due time, and its length. An empty batch has no length.</summary>
internal readonly record struct ProfilePoint(int Job, int Length);

/// <summary>
/// Batches run in order of their first due time, so a grouping alone fixes, for each job, the total length of the batches led by it or
/// by jobs due sooner. Less its due time that is its entry here, and the greatest entry is the maximum lateness. The annealer's cost
/// adds to that a share of the makespan and of every entry's overshoot beyond a target, so that it sees gains short of the last one.
/// </summary>
internal sealed class LatenessProfile
{
    private const int Unreachable = -(1 << 30);

    /// <summary>Counted from the target, and padded to whole vectors.</summary>
    private readonly int[] entries;

    /// <summary>By job, the cost's slope in the length of a batch that it leads.</summary>
    private readonly double[] slopes;

    private readonly int count;
    private readonly double overshootPrice, makespanPrice;
    private int overshoot;

    /// <param name="slack">By job, its due time plus the target.</param>
    public LatenessProfile(int[] slack, ReadOnlySpan<ProfilePoint> batches, double overshootPrice, double makespanPrice)
    {
        (count, this.overshootPrice, this.makespanPrice) = (slack.Length, overshootPrice, makespanPrice);
        (entries, slopes) = (new int[count + Vector<int>.Count], new double[count]);
        Array.Fill(entries, Unreachable, count, Vector<int>.Count);
        foreach (var batch in batches)
        {
            entries[batch.Job] += batch.Length;
        }

        for (int job = 0, end = 0; job < count; job++)
        {
            end += entries[job];
            entries[job] = end - slack[job];
        }

        (Greatest, overshoot) = Shift(default, default, default, default, keep: false);
        FindSlopes();
    }

    public int Greatest { get; private set; }

    public long Work { get; set; }

    /// <summary>Replaces two batches by two others, if that raises the cost by no more than the allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReplace(ProfilePoint oldA, ProfilePoint oldB, ProfilePoint newA, ProfilePoint newB, double allowance)
    {
        if ((oldA == newA && oldB == newB) || (oldA == newB && oldB == newA))
        {
            return true;
        }

        // The cost is convex, so its slopes understate any rise, and most moves end here.
        var leastRise = (slopes[newA.Job] * newA.Length) + (slopes[newB.Job] * newB.Length)
            - (slopes[oldA.Job] * oldA.Length) - (slopes[oldB.Job] * oldB.Length);
        return leastRise <= allowance && TryExactly(oldA, oldB, newA, newB, allowance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryExactly(ProfilePoint oldA, ProfilePoint oldB, ProfilePoint newA, ProfilePoint newB, double allowance)
    {
        var (greatest, newOvershoot) = Shift(oldA, oldB, newA, newB, keep: false);
        var growth = newA.Length + newB.Length - oldA.Length - oldB.Length;
        Work += 10 + (count / 4);
        if (greatest - Greatest + (overshootPrice * (newOvershoot - overshoot)) + (makespanPrice * growth) > allowance)
        {
            return false;
        }

        (Greatest, overshoot) = Shift(oldA, oldB, newA, newB, keep: true);
        FindSlopes();
        Work += 3 * count / 2;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Greatest, int Overshoot) Shift(ProfilePoint oldA, ProfilePoint oldB, ProfilePoint newA, ProfilePoint newB, bool keep)
    {
        var (jobs, greatest, over) = (Vector<int>.Indices, new Vector<int>(Unreachable), Vector<int>.Zero);
        for (var job = 0; job < count; job += Vector<int>.Count, jobs += new Vector<int>(Vector<int>.Count))
        {
            var shifted = new Vector<int>(entries, job) + From(newA, jobs) + From(newB, jobs) - From(oldA, jobs) - From(oldB, jobs);
            (greatest, over) = (Vector.Max(greatest, shifted), over + Vector.Max(shifted, Vector<int>.Zero));
            if (keep)
            {
                shifted.CopyTo(entries, job);
            }
        }

        return (-Lanes.Min(-greatest), Vector.Sum(over));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> From(ProfilePoint step, Vector<int> jobs) =>
        Vector.AndNot(new Vector<int>(step.Length), Vector.LessThan(jobs, new(step.Job)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSlopes()
    {
        for (int job = count - 1, over = 0, critical = 0; job >= 0; job--)
        {
            over += entries[job] > 0 ? 1 : 0;
            critical |= entries[job] == Greatest ? 1 : 0;
            slopes[job] = makespanPrice + critical + (overshootPrice * over);
        }
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>For each job, others of its family that are like it in duration, in size or in when they are wanted.</summary>
internal sealed class NeighbourLists
{
    private readonly JobData[] jobs;
    private readonly int[] familyStarts;
    private readonly int[][] orders = new int[4][];
    private readonly int[][] ranks = new int[4][];

    public NeighbourLists(Instance instance)
    {
        jobs = instance.Jobs;
        familyStarts = new int[instance.FamilyCount + 1];
        var smallest = new long[instance.FamilyCount];
        var capacity = instance.Ovens.Max(oven => oven.Capacity);
        foreach (var job in jobs)
        {
            var seen = familyStarts[job.Family + 1]++ > 0;
            CanShare |= seen && smallest[job.Family] + job.Size <= capacity;
            smallest[job.Family] = seen ? Math.Min(smallest[job.Family], job.Size) : job.Size;
        }

        for (var family = 0; family < instance.FamilyCount; family++)
        {
            familyStarts[family + 1] += familyStarts[family];
        }

        var usesDue = instance.UsesDue;
        var byTime = Sorted([.. Enumerable.Range(0, jobs.Length)], job => usesDue ? job.Due : job.Release);
        var byDuration = Sorted(byTime, job => job.Duration);
        var byDurationThenSize = Sorted(Sorted(byTime, job => job.Size), job => job.Duration);
        int[][] sorted = [byTime, byDuration, Sorted(byDuration, job => job.Size), byDurationThenSize];
        for (var order = 0; order < orders.Length; order++)
        {
            (orders[order], ranks[order]) = (new int[jobs.Length], new int[jobs.Length]);
            var next = (int[])familyStarts.Clone();
            foreach (var job in sorted[order])
            {
                orders[order][ranks[order][job] = next[jobs[job].Family]++] = job;
            }
        }
    }

    /// <summary>Whether any two jobs could be in one batch.</summary>
    public bool CanShare { get; }

    /// <summary>A random step, never 0: mostly of one or two, and now and then as far as <paramref name="reach"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Step(SeededRandom random, int reach)
    {
        var bits = random.NextBits();
        var doublings = int.Log2(reach) + 1;
        var scale = (int)(((bits & 0xFFFF) * (uint)doublings) >> 16);
        var distance = 1 + ((int)(bits >> 32) & ((1 << scale) - 1));
        var sign = -(int)((bits >> 16) & 1);
        return (distance ^ sign) - sign;
    }

    /// <summary>The job itself if the draw finds no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int job, SeededRandom random)
    {
        var order = random.Next(orders.Length);
        var (from, to) = (familyStarts[jobs[job].Family], familyStarts[jobs[job].Family + 1]);
        var rank = ranks[order][job] + Step(random, Math.Min(to - from, 64));
        return rank >= from && rank < to ? orders[order][rank] : job;
    }

    private int[] Sorted(int[] order, Func<JobData, long> key)
    {
        var keys = new Ranked[order.Length];
        for (var index = 0; index < keys.Length; index++)
        {
            keys[index] = new(key(jobs[order[index]]), 0, index);
        }

        Ranked.Sort(keys);
        return Array.ConvertAll(keys, ranked => order[ranked.Index]);
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>For each job, others of its family that are like it in duration, in size or in when they are wanted.</summary>
internal sealed class NeighbourLists
{
    private const int Orders = 4;
    private const int FarthestStep = 128;

    private readonly JobData[] jobs;

    /// <summary>All the jobs by family, once in each order.</summary>
    private readonly int[] lists;

    /// <summary>By job and order.</summary>
    private readonly Place[] places;

    public NeighbourLists(Instance instance)
    {
        jobs = instance.Jobs;
        var familyStarts = new int[instance.FamilyCount + 1];
        Array.ForEach(jobs, job => familyStarts[job.Family + 1]++);
        for (var family = 0; family < instance.FamilyCount; family++)
        {
            familyStarts[family + 1] += familyStarts[family];
        }

        var usesDue = instance.UsesDue;
        var byTime = Sorted([.. Enumerable.Range(0, jobs.Length)], job => usesDue ? job.Due : job.Release);
        var byDuration = Sorted(byTime, job => job.Duration);
        var byDurationThenSize = Sorted(Sorted(byTime, job => job.Size), job => job.Duration);
        int[][] sorted = [byTime, byDuration, Sorted(byDuration, job => job.Size), byDurationThenSize];
        (lists, places) = (new int[Orders * jobs.Length], new Place[Orders * jobs.Length]);
        for (var order = 0; order < Orders; order++)
        {
            var ranks = new int[instance.FamilyCount];
            foreach (var job in sorted[order])
            {
                var family = jobs[job].Family;
                var (first, count) = ((order * jobs.Length) + familyStarts[family], familyStarts[family + 1] - familyStarts[family]);
                places[(Orders * job) + order] = new(first, ranks[family], count, (uint)int.Log2(Math.Min(count, FarthestStep)));
                lists[first + ranks[family]++] = job;
            }
        }
    }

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
    public int Draw(int job, SeededRandom random) => Draw(job, (uint)random.NextBits());

    /// <param name="bits">Random ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int job, uint bits)
    {
        ref readonly var place = ref places[(Orders * job) + (int)(bits % Orders)];
        var scale = (int)((((bits >> 2) & 0xFFF) * place.Doublings) >> 12);
        var reach = ((2 << scale) - 1) & (-(int)place.Doublings >> 31);
        var (distance, sign) = (1 + ((int)(bits >> 15) & reach), -(int)((bits >> 14) & 1));
        var rank = place.Rank + ((distance ^ sign) - sign);

        // A step past either end of the family's list goes on from the other.
        rank += (place.Count & (rank >> 31)) - (place.Count & ((place.Count - 1 - rank) >> 31));
        return lists[place.First + rank];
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

    /// <summary>A job's rank in its family's part of a list.</summary>
    private readonly record struct Place(int First, int Rank, int Count, uint Doublings);
}

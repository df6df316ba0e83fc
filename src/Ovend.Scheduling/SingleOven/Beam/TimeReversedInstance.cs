using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Scheduling.SingleOven.Bounds;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// A workload with time running backwards. A job due at d is then released at -d, the last batch runs first, and the time at which all
/// is done is the maximum lateness. Jobs go by rank, longest first, and sets of them are bits. A level is a distinct release time.
/// </summary>
internal sealed class TimeReversedInstance
{
    /// <summary>Even the narrowest pass takes time as the square of the jobs.</summary>
    public const int MostJobs = 4000;

    /// <summary>Sizes beyond this many distinct ones take no part in the exchange rule.</summary>
    public const int MostSizeClasses = 63;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TimeReversedInstance(Workload workload)
    {
        Workload = workload;
        var count = workload.Count;
        JobAt = Rank(workload);
        var sizes = (int[])workload.Size.Clone();
        Array.Sort(sizes);
        var classes = 0;
        for (var index = 0; index < count && classes < MostSizeClasses; index++)
        {
            if (classes == 0 || sizes[index] != ClassSize[classes - 1])
            {
                ClassSize[classes++] = sizes[index];
            }
        }

        var functions = new DualFeasibleFunctions(workload.Capacity);
        (Full, RankOf, Jobs) = (functions.Full, new int[count], new RankedJob[count]);
        for (var rank = 0; rank < count; rank++)
        {
            var (job, size) = (JobAt[rank], workload.Size[JobAt[rank]]);
            var sizeClass = 0;
            while (sizeClass < classes && ClassSize[sizeClass] < size)
            {
                sizeClass++;
            }

            RankOf[job] = rank;
            Jobs[rank] = new() { Filling = functions.Of(size), Length = workload.Length[job], Size = size, SizeClass = sizeClass };
        }

        (Release, Unreleased) = (new long[count + 1], new int[count]);
        for (var job = count - 1; job >= 0; job--)
        {
            Levels += job == count - 1 || workload.Due[job] != workload.Due[job + 1] ? 1 : 0;
            (Release[Levels - 1], Unreleased[Levels - 1]) = (-workload.Due[job], job);
        }

        Release[Levels] = long.MaxValue;
    }

    public Workload Workload { get; }

    /// <summary>Null until <see cref="PriceFor"/> finds them worth their time.</summary>
    public DualPrices? Prices { get; private set; }

    public int Words => (Jobs.Length + 63) / 64;

    /// <summary>Of equal lengths the larger goes first, and of equal jobs the one released first.</summary>
    public RankedJob[] Jobs { get; }

    public int[] JobAt { get; }

    public int[] RankOf { get; }

    /// <summary>The distinct sizes, from the least.</summary>
    public int[] ClassSize { get; } = new int[MostSizeClasses];

    public Vector256<int> Full { get; }

    public int Levels { get; }

    /// <summary>By level, with one more that never comes.</summary>
    public long[] Release { get; }

    /// <summary>By level, how many jobs are still to come. They are the lowest numbers.</summary>
    public int[] Unreleased { get; }

    /// <summary>Finds the dual prices once a pass is so wide that it takes longer than they do.</summary>
    public void PriceFor(int width, WorkMeter meter) =>
        Prices ??= width >= 32 && DualPrices.Pay(Workload) ? DualPrices.Of(this, new(0), meter) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Rank(Workload workload)
    {
        var (keys, lengths) = (new long[workload.Count], 0L);
        for (var place = 0; place < keys.Length; place++)
        {
            var job = workload.LongestFirst[place];
            lengths += place > 0 && workload.Length[job] != workload.Length[workload.LongestFirst[place - 1]] ? 1 : 0;
            keys[job] = (((lengths << 31) - workload.Size[job]) * MostJobs) - job;
        }

        return Ranking.By(keys);
    }
}

internal struct RankedJob
{
    public Vector256<int> Filling;
    public long Length;
    public int Size, SizeClass;
}

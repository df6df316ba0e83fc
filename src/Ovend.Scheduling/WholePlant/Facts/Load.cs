using System.Runtime.CompilerServices;
using Ovend.Scheduling.WholePlant.Schedules;

namespace Ovend.Scheduling.WholePlant.Facts;

/// <summary>
/// The jobs of one batch, with the totals that time and price it without a look at each. The constraints between the jobs of a batch
/// are stated here and nowhere else.
/// </summary>
internal sealed class Load
{
    private readonly JobFacts[] facts;
    private int[] jobs = new int[4];

    public Load(Instance instance)
    {
        facts = instance.Jobs;
        Clear();
    }

    public ReadOnlySpan<int> Jobs => new(jobs, 0, Count);

    public int Count { get; private set; }

    public int Family { get; private set; }

    public long Size { get; private set; }

    public long Longest { get; private set; }

    /// <summary>The tightest over-burn limit.</summary>
    public long Limit { get; private set; }

    public long Release { get; private set; }

    public long FirstDue { get; private set; }

    public long LastDue { get; private set; }

    public double Weight { get; private set; }

    public int HotCount { get; private set; }

    /// <summary>Where it stands, while it is in a <see cref="Schedule"/>.</summary>
    public int Oven { get; set; }

    /// <inheritdoc cref="Oven"/>
    public int Position { get; set; }

    /// <summary>Whether it is not yet in the schedule, and so may still be changed.</summary>
    public bool IsDraft => Oven < 0;

    public int this[int index] => jobs[index];

    /// <summary>The job at an index that may count on, once, from the end at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cyclic(int index) => jobs[index - (Count & ((Count - 1 - index) >> 31))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int job)
    {
        var index = 0;
        while (jobs[index] != job)
        {
            index++;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        (Count, HotCount, Size, Longest, Release, Weight) = (0, 0, 0, 0, 0, 0);
        (Limit, FirstDue, LastDue) = (long.MaxValue, long.MaxValue, long.MinValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Become(Load other)
    {
        if (jobs.Length < other.Count)
        {
            jobs = new int[other.jobs.Length];
        }

        other.Jobs.CopyTo(jobs);
        (Count, HotCount, Size, Longest, Release) = (other.Count, other.HotCount, other.Size, other.Longest, other.Release);
        (Limit, FirstDue, LastDue, Family, Weight) = (other.Limit, other.FirstDue, other.LastDue, other.Family, other.Weight);
    }

    /// <summary>Whether the job may join it in an oven of this capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int job, int capacity)
    {
        ref readonly var joining = ref facts[job];
        return Size + joining.Size <= capacity && (joining.Family == Family || Count == 0)
            && joining.Duration <= Limit && Longest <= joining.Limit;
    }

    /// <summary>Whether the jobs of another batch of its family may join it, given room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(Load other) => other.Longest <= Limit && Longest <= other.Limit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int job, int capacity)
    {
        if (!Admits(job, capacity))
        {
            return false;
        }

        Add(job);
        return true;
    }

    /// <summary>Adds a job that is known to be admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int job)
    {
        if (Count == jobs.Length)
        {
            Array.Resize(ref jobs, 2 * Count);
        }

        ref readonly var joining = ref facts[job];
        jobs[Count++] = job;
        Family = joining.Family;
        Size += joining.Size;
        Weight += joining.Weight;
        HotCount += joining.Hot ? 1 : 0;
        Longest = Branchless.Max(Longest, joining.Duration);
        Limit = Branchless.Min(Limit, joining.Limit);
        Release = Branchless.Max(Release, joining.Release);
        FirstDue = Branchless.Min(FirstDue, joining.Due);
        LastDue = Branchless.Max(LastDue, joining.Due);
    }

    /// <summary>Adds jobs that are known to be admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Load With(ReadOnlySpan<int> more)
    {
        foreach (var job in more)
        {
            Add(job);
        }

        return this;
    }
}

using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>
/// The rulebook, for one oven: what may share a batch, where it may run, how long it takes and when it may start. Whatever makes, times
/// or explains a batch asks here; only the checker states the rules again. Times are in the oven's own unit, ticks or milliseconds.
/// </summary>
/// <remarks>The search relies on this: a batch that is allowed stays allowed when jobs leave it.</remarks>
internal sealed class BatchRules
{
    private readonly Oven oven;
    private readonly FamilyNumbers families;
    private readonly bool[] runs;
    private readonly long[] setups;
    private readonly long lastDowntimeEnd;

    /// <param name="families">Those of all the jobs that it will be asked about.</param>
    public BatchRules(Oven oven, IReadOnlyDictionary<string, long> setups, FamilyNumbers families)
    {
        (this.oven, this.families) = (oven, families);
        (Handling, AvailableFrom, Family) = (oven.Handling, oven.AvailableFrom, families[oven.Family]);
        Downtime = Disjoint(oven.Downtime, oven.AvailableFrom);
        lastDowntimeEnd = Downtime.Length == 0 ? long.MinValue : Downtime[^1].To;
        (runs, this.setups) = (new bool[families.Names.Count], new long[families.Names.Count]);
        for (var family = 0; family < runs.Length; family++)
        {
            var name = families.Names[family];
            (runs[family], this.setups[family]) = (oven.Runs(name), name is null ? 0 : setups.GetValueOrDefault(name));
        }
    }

    /// <summary>The oven's place in its problem.</summary>
    public int Index { get; init; }

    /// <summary>For estimates, and to skip what cannot fit. Only <see cref="CanJoin"/> and <see cref="CanRun"/> admit.</summary>
    public int Capacity => oven.Capacity;

    public long Handling { get; }

    public long AvailableFrom { get; }

    /// <summary>The number of the family that it last ran.</summary>
    public int Family { get; }

    /// <summary>In order, without overlaps.</summary>
    public Window[] Downtime { get; }

    /// <summary>What keeps the job, even alone, out of the oven.</summary>
    public static Obstacle WhyNot(Oven oven, Job job) => WhyNot(oven, oven.Runs(job.Family), BatchTotals.Empty, BatchTotals.Of(job, 0));

    public static bool CanTake(Oven oven, Job job) => WhyNot(oven, job) == Obstacle.None;

    public BatchTotals TotalsOf(Job job) => BatchTotals.Of(job, families[job.Family]);

    public BatchTotals TotalsOf(IEnumerable<Job> jobs)
    {
        var totals = BatchTotals.Empty;
        foreach (var job in jobs)
        {
            totals.Add(TotalsOf(job));
        }

        return totals;
    }

    /// <summary>What keeps some jobs, which may share a batch with each other, out of a batch in this oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Obstacle WhyNot(in BatchTotals batch, in BatchTotals joining) => WhyNot(oven, runs[joining.Family], batch, joining);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanJoin(in BatchTotals batch, in BatchTotals joining) => WhyNot(batch, joining) == Obstacle.None;

    /// <summary>Whether this oven takes a job, or a batch that was put together for any oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanRun(in BatchTotals batch) => CanJoin(BatchTotals.Empty, batch);

    /// <summary>The batch that comes of offering each job in turn, and taking it if it may join.</summary>
    public List<T> Fill<T>(IEnumerable<T> offers, Func<T, Job> jobOf)
    {
        var (taken, batch) = (new List<T>(), BatchTotals.Empty);
        foreach (var offer in offers)
        {
            var joining = TotalsOf(jobOf(offer));
            if (CanJoin(batch, joining))
            {
                taken.Add(offer);
                batch.Add(joining);
            }
        }

        return taken;
    }

    /// <summary>How long a batch occupies the oven after one of <paramref name="previousFamily"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Length(long longest, int family, int previousFamily) =>
        Handling + longest + (family == previousFamily ? 0 : setups[family]);

    /// <summary>The first start for a batch of this length, once the oven is free and its jobs are released.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EarliestStart(long free, long release, long length)
    {
        var start = Math.Max(free, release);
        return start < lastDowntimeEnd ? StartClearOfDowntime(start, length) : start;
    }

    /// <summary>What keeps a batch from starting at this time in the empty oven.</summary>
    public Obstacle WhyNotAt(long start, long release, long length) =>
        start < release ? Obstacle.Release : StartClearOfDowntime(start, length) > start ? Obstacle.Downtime : Obstacle.None;

    /// <summary>The end of a batch that starts at its <see cref="EarliestStart"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(long free, long release, long length) => EarliestStart(free, release, length) + length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(in BatchTotals batch, long free, int previousFamily) =>
        End(free, batch.Release, Length(batch.Longest, batch.Family, previousFamily));

    /// <summary>The latest that a batch of this length can start if it is to be out by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LatestStart(long end, long length)
    {
        for (var window = Downtime.Length - 1; window >= 0 && end - length < Downtime[window].To; window--)
        {
            end = Math.Min(end, Downtime[window].From);
        }

        return end - length;
    }

    /// <summary>The index of the first window that ends after this time; the number of windows if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextDowntime(long time)
    {
        var (low, high) = (0, Downtime.Length);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            (low, high) = Downtime[middle].To > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The rules on what may share a batch, and in which oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Obstacle WhyNot(Oven oven, bool runsFamily, in BatchTotals batch, in BatchTotals joining) =>
        joining.Family != batch.Family && batch.Count > 0 ? Obstacle.Family
        : !runsFamily ? Obstacle.OvenFamily
        : batch.Size + joining.Size > oven.Capacity ? Obstacle.Capacity
        : joining.Longest > batch.Limit || batch.Longest > joining.Limit ? Obstacle.OverBurn
        : Obstacle.None;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long StartClearOfDowntime(long start, long length)
    {
        for (var next = NextDowntime(start); next < Downtime.Length && start + length > Downtime[next].From; next++)
        {
            start = Downtime[next].To;
        }

        return start;
    }

    private static Window[] Disjoint(IReadOnlyList<Window> windows, long from)
    {
        if (windows.Count == 0)
        {
            return [];
        }

        var merged = new List<Window>();
        foreach (var window in windows.Where(window => window.To > from).OrderBy(window => window.From).ThenBy(window => window.To))
        {
            if (merged.Count > 0 && window.From <= merged[^1].To)
            {
                merged[^1] = merged[^1] with { To = Math.Max(merged[^1].To, window.To) };
            }
            else
            {
                merged.Add(window);
            }
        }

        return [.. merged];
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.WholePlant.Facts;

/// <summary>An oven as the search reads it. The constraints between an oven and a batch are stated here and nowhere else.</summary>
internal sealed class OvenFacts
{
    private readonly bool[] runs;
    private readonly long[] setups;
    private readonly long lastDowntimeEnd;

    public OvenFacts(int index, Oven oven, List<string?> families, long[] setups)
    {
        Index = index;
        Capacity = oven.Capacity;
        Handling = oven.Handling;
        AvailableFrom = oven.AvailableFrom;
        Family = families.IndexOf(oven.Family);
        Downtime = Disjoint(oven.Downtime, oven.AvailableFrom);
        lastDowntimeEnd = Downtime.Length == 0 ? long.MinValue : Downtime[^1].To;
        this.setups = setups;
        runs = new bool[families.Count];
        for (var family = 0; family < runs.Length; family++)
        {
            runs[family] = oven.Runs(families[family]);
        }
    }

    public int Index { get; }

    public int Capacity { get; }

    public long Handling { get; }

    public long AvailableFrom { get; }

    /// <summary>The family it last ran; -1 if no job has that family.</summary>
    public int Family { get; }

    /// <summary>In order, without overlaps.</summary>
    public Window[] Downtime { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(int family, long size) => size <= Capacity && runs[family];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(Load load) => Takes(load.Family, load.Size);

    /// <summary>How long a batch occupies the oven after one of <paramref name="previousFamily"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Length(long longest, int family, int previousFamily) =>
        Handling + longest + (family == previousFamily ? 0 : setups[family]);

    /// <summary>The earliest end of a batch of this length, once the oven is free and its jobs are released.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(long free, long release, long length)
    {
        var start = Math.Max(free, release);
        return (start < lastDowntimeEnd ? StartClearOfDowntime(start, length) : start) + length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(Load load, long free, int previousFamily) => End(free, load.Release, Length(load.Longest, load.Family, previousFamily));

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

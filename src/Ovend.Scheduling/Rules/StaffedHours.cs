using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>Finds the staffed instant next to a time. Any number of threads may ask.</summary>
/// <param name="isTabulated">For a search: keeps the windows from 0 on in a table, which grows as later times are asked for.</param>
internal sealed class StaffedHours(Staffing staffing, bool isTabulated = false)
{
    private const int FirstWindows = 128;
    private const int MostWindows = 1 << 17;

    private Table table = new([], [], 0, 0);

    /// <summary>The first staffed instant from this time on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next(long time)
    {
        var known = table;
        return Math.Max(time, known.Covers(time) ? known.Windows[known.IndexAt(time)].From : StartOfWindowAt(time));
    }

    /// <summary>The last staffed instant up to this time, if the table has one. Otherwise it is the time itself.</summary>
    public long Previous(long time) =>
        Next(time) > time && table is var known && known.Covers(time) && known.IndexAt(time) is > 0 and var index
            ? known.Windows[index - 1].To
            : time;

    private long StartOfWindowAt(long time)
    {
        // Threads that grow it at once make equal tables, so whichever is kept will do.
        for (var known = table; isTabulated && time >= 0 && !known.Covers(time) && known.Asked < MostWindows; table = known)
        {
            known = Table.Of(staffing, Math.Max(FirstWindows, 4 * known.Asked));
        }

        return staffing.WindowsFrom(time).First().From;
    }

    /// <param name="Windows">In order, without overlaps.</param>
    /// <param name="Buckets">For each span of 2^<paramref name="Shift"/> ticks, the first window that has not ended at its start.</param>
    /// <param name="Asked">How many windows it was made from.</param>
    private sealed record Table(Window[] Windows, int[] Buckets, int Shift, int Asked)
    {
        public static Table Of(Staffing staffing, int count)
        {
            Window[] given = [.. staffing.WindowsFrom(0).Take(count)];
            var (windows, horizon) = (Window.Merged(given), Math.Max(0, given[^1].From));
            var shift = BitOperations.Log2((ulong)(horizon / (2 * count)) | 1);
            var buckets = new int[horizon >> shift];
            for (int bucket = 0, index = 0; bucket < buckets.Length; buckets[bucket++] = index)
            {
                while (windows[index].To < (long)bucket << shift)
                {
                    index++;
                }
            }

            return new(windows, buckets, shift, count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Covers(long time) => (ulong)(time >> Shift) < (ulong)Buckets.Length;

        /// <summary>The first window that has not ended.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int IndexAt(long time)
        {
            var index = Buckets[time >> Shift];
            while (Windows[index].To < time)
            {
                index++;
            }

            return index;
        }
    }
}

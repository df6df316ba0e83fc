using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// Among the states of one level, one dominates another if it is free no later, and each job that only it has left can take the place
/// of one, at least as long and as large, that only the other has left. Each state is compared with a bounded number of rivals.
/// </summary>
internal sealed class Dominance
{
    private const int MostHosts = 16;
    private const int MostRivals = 64;

    private readonly int[] hosts = new int[MostHosts];
    private readonly long[] times = new long[MostRivals];
    private ulong[] sets = [];
    private TimeReversedInstance reversed = null!;
    private int count, words, newcomers;

    public void Start(TimeReversedInstance jobs)
    {
        (reversed, words) = (jobs, jobs.Words);
        sets = sets.Length < MostRivals * words ? new ulong[MostRivals * words] : sets;
    }

    public void Clear() => (count, newcomers) = (0, 0);

    /// <summary>Whether a other dominates the state. If none does, it becomes one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Rejects(long time, ReadOnlySpan<ulong> set, WorkMeter meter)
    {
        var unitSizes = reversed.Workload.HasUnitSizes;
        for (var other = 0; other < count; other++)
        {
            if (times[other] <= time && (unitSizes ? HasShorterJobs(other, set) : HasEasierJobs(other, set)))
            {
                meter.Spend(6 * other);
                return true;
            }
        }

        meter.Spend(6 * count);

        // The best guesses come first and keep half the places. The latest, which are most like those to come, share the rest.
        var place = count < MostRivals ? count++ : (MostRivals / 2) + (newcomers++ % (MostRivals / 2));
        times[place] = time;
        set.CopyTo(sets.AsSpan(place * words));
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasShorterJobs(int other, ReadOnlySpan<ulong> set)
    {
        var places = 0;
        for (var word = 0; word < set.Length; word++)
        {
            var theirs = sets[(other * words) + word];
            var offered = set[word] & ~theirs;
            for (var needing = theirs & ~set[word]; needing != 0; needing &= needing - 1)
            {
                if (--places + BitOperations.PopCount(offered & (needing ^ (needing - 1))) < 0)
                {
                    return false;
                }
            }

            places += BitOperations.PopCount(offered);
        }

        return true;
    }

    /// <summary>Gives each job the tightest place, and lets several share a large one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasEasierJobs(int other, ReadOnlySpan<ulong> set)
    {
        var hostCount = 0;
        for (var word = 0; word < set.Length; word++)
        {
            for (var differing = sets[(other * words) + word] ^ set[word]; differing != 0; differing &= differing - 1)
            {
                var bit = BitOperations.TrailingZeroCount(differing);
                var size = reversed.Jobs[(word * 64) + bit].Size;
                if (((set[word] >> bit) & 1) != 0)
                {
                    hosts[hostCount < MostHosts ? hostCount++ : MostHosts - 1] = size;
                    continue;
                }

                var (tightest, room) = (-1, int.MaxValue);
                for (var host = 0; host < hostCount; host++)
                {
                    (tightest, room) = hosts[host] >= size && hosts[host] < room ? (host, hosts[host]) : (tightest, room);
                }

                if (tightest < 0)
                {
                    return false;
                }

                hosts[tightest] -= size;
            }
        }

        return true;
    }
}

using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>A kind of board of which too few are free.</summary>
/// <param name="Free">At the instant that is short.</param>
/// <param name="Until">When the next of those in use at that instant come back. The batch cannot start before then.</param>
internal readonly record struct BoardShortage(int Kind, int Needed, int Free, long Until);

/// <summary>Which boards are in use when.</summary>
internal sealed class BoardLedger
{
    private readonly int[] stock;
    private readonly (int Kind, Use Use)[] given;
    private readonly Use[][] uses;
    private readonly int[] counts;

    /// <param name="inUse">It starts with these, and goes back to them on <see cref="Reset"/>.</param>
    public BoardLedger(FloorRules floor, IEnumerable<BoardUse> inUse)
    {
        (stock, counts) = (floor.Stock, new int[floor.Stock.Length]);
        uses = Array.ConvertAll(stock, _ => new Use[4]);
        given = [.. inUse.Select(use => (floor.KindOf(use.Board), new Use(use.From, use.To, use.Count))).Where(use => use.Item1 >= 0)];
        Reset();
    }

    /// <summary>Nothing will be asked about earlier times, so the uses that have ended by then may be dropped.</summary>
    public long Present { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset()
    {
        Present = long.MinValue;
        Array.Clear(counts);
        foreach (var (kind, use) in given)
        {
            Add(kind, use);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(BoardNeeds needs, long start, long end)
    {
        foreach (var (kind, count) in needs.All)
        {
            Add(kind, new(start, end, count));
        }
    }

    /// <summary>Undoes the last <see cref="Take"/>.</summary>
    public void GiveBack(BoardNeeds needs)
    {
        foreach (var (kind, _) in needs.All)
        {
            counts[kind]--;
        }
    }

    /// <summary>Writes, by kind, the boards that no batch has at this time or later. Negative if the stock has fallen short.</summary>
    public void CountFreeFrom(long time, int[] free)
    {
        for (var kind = 0; kind < stock.Length; kind++)
        {
            free[kind] = stock[kind];
            foreach (var use in uses[kind].AsSpan(0, counts[kind]))
            {
                free[kind] -= use.To > time ? use.Count : 0;
            }
        }
    }

    /// <summary>The first instant after this one at which any boards come back; <see cref="long.MaxValue"/> if none do.</summary>
    public long NextReturn(long time) => uses.SelectMany((all, kind) => all.Take(counts[kind]))
        .Where(use => use.To > time).Min(use => (long?)use.To) ?? long.MaxValue;

    /// <summary>Null if the boards are free all the way from the start to the end. The stock itself must be enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoardShortage? ShortageOf(BoardNeeds needs, long start, long end)
    {
        foreach (var (kind, needed) in needs.All)
        {
            var all = uses[kind].AsSpan(0, counts[kind]);
            var spare = stock[kind] - needed;
            if (InUse(all, start, out var until) is var used && used > spare)
            {
                return new(kind, needed, stock[kind] - used, until);
            }

            // The count rises only where a use begins.
            foreach (ref readonly var use in all)
            {
                if (use.From > start && use.From < end && (used = InUse(all, use.From, out until)) > spare)
                {
                    return new(kind, needed, stock[kind] - used, until);
                }
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int InUse(ReadOnlySpan<Use> all, long time, out long firstReturn)
    {
        var (count, first) = (0, long.MaxValue);
        foreach (ref readonly var use in all)
        {
            if (use.From <= time && time < use.To)
            {
                (count, first) = (count + use.Count, Math.Min(first, use.To));
            }
        }

        firstReturn = first;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int kind, Use added)
    {
        var (all, kept) = (uses[kind], 0);
        foreach (var use in all.AsSpan(0, counts[kind]))
        {
            all[kept] = use;
            kept += use.To > Present ? 1 : 0;
        }

        if (kept == all.Length)
        {
            Array.Resize(ref uses[kind], 2 * kept);
        }

        (uses[kind][kept], counts[kind]) = (added, kept + 1);
    }

    private readonly record struct Use(long From, long To, int Count);
}

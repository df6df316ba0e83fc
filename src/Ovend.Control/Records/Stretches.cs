using Ovend.Model;

namespace Ovend.Control.Records;

/// <summary>A time in which every reading lay in one region, with no gap.</summary>
internal readonly record struct Stretch(long From, long To, Region Region);

/// <summary>What the readings show of the time in which an oven said that it was running.</summary>
/// <param name="InsideMs">Between two readings inside the band.</param>
/// <param name="LostMs">In gaps, and between two readings outside it. What is left lies next to a reading inside it.</param>
/// <param name="GapMs">The part of the loss that late readings could make good.</param>
/// <param name="BelowMs">The part of the loss in which it was too cold.</param>
/// <param name="RampMs">The part of that from before it first reached the band.</param>
internal readonly record struct Measurement(long InsideMs, long LostMs, long GapMs, long BelowMs, long RampMs);

/// <summary>A batch's readings, joined into stretches in the order of time, in whatever order they came.</summary>
/// <param name="gapMs">Readings that are further apart say nothing of the time between them.</param>
internal sealed class Stretches(long gapMs)
{
    private readonly List<Stretch> all = [];

    public IReadOnlyList<Stretch> All => all;

    /// <param name="spans">In the order of their closing.</param>
    public static Stretches Of(List<ReadingSpan> spans, long gapMs)
    {
        var stretches = new Stretches(gapMs);
        spans.ForEach(span => stretches.Add(new(span.From, span.To, span.Region)));
        return stretches;
    }

    /// <summary>Whether a reading would add nothing: its time is accounted for, and it shows no excursion that was missed.</summary>
    public bool Has(long at, Region region) => IndexAfter(at) is > 0 and var next && all[next - 1] is var known && at <= known.To
        && (region == known.Region || region == Region.Inside || known.Region == Region.Above || (at < known.To && IsMinor(region, known)));

    /// <summary>Whether a reading at <paramref name="at"/> would be the next after the one at <paramref name="last"/>.</summary>
    public bool Continues(long last, long at, Region region) => at - last <= gapMs && IndexAfter(at) is > 0 and var next
        && all[next - 1].To == last && all[next - 1].Region == region;

    public void Add(Stretch added)
    {
        var index = IndexAfter(added.From);
        if (index > 0 && all[index - 1] is var around && added.To < around.To)
        {
            // The readings on either side of it are no longer known, and may be a whole gap away.
            var marginMs = around.Region == Region.Inside ? gapMs : 0;
            all[index - 1] = around with { To = Math.Max(around.From, added.From - marginMs) };
            all.Insert(index, around with { From = Math.Min(around.To, added.To + marginMs) });
        }

        all.Insert(index, added);
        JoinToNext(index);
        JoinToNext(index - 1);
    }

    /// <param name="runs">In order, and apart.</param>
    public Measurement Measure(IEnumerable<Window> runs)
    {
        var (insideMs, lostMs, gapsMs, belowMs, rampMs) = (0L, 0L, 0L, 0L, (long?)null);
        void Lose(long ms, Region? region) => (lostMs, belowMs) = (lostMs + ms, belowMs + (region == Region.Below ? ms : 0));
        void Bridge(long ms, Region? before, Region? after)
        {
            gapsMs += ms > gapMs ? ms : 0;
            if (ms > gapMs || (before != Region.Inside && after != Region.Inside && (before ?? after) is not null))
            {
                Lose(ms, ms > gapMs ? null : before ?? after);
            }
        }

        foreach (var run in runs)
        {
            (long At, Region? Region) last = (run.From, null);
            for (var index = Math.Max(0, IndexAfter(run.From) - 1); index < all.Count && all[index].From <= run.To; index++)
            {
                var (from, to, region) = (Math.Max(all[index].From, run.From), Math.Min(all[index].To, run.To), all[index].Region);
                if (from <= to)
                {
                    Bridge(from - last.At, last.Region, region);
                    rampMs ??= region == Region.Inside ? belowMs : null;
                    insideMs += region == Region.Inside ? to - from : 0;
                    Lose(region == Region.Inside ? 0 : to - from, region);
                    last = (to, region);
                }
            }

            Bridge(run.To - last.At, last.Region, null);
        }

        return new(insideMs, lostMs, gapsMs, belowMs, rampMs ?? belowMs);
    }

    /// <summary>Whether it was too hot with lots inside. An oven that is still cooling from its last batch may not have them yet.</summary>
    public bool WasAbove(long loadedFrom, long? burnFrom) => all
        .Where((stretch, index) => stretch.Region == Region.Above
            && (stretch.To >= burnFrom || (stretch.To >= loadedFrom && all.Take(index).Any(IsCooler))))
        .Any();

    private static bool IsCooler(Stretch stretch) => stretch.Region is Region.Inside or Region.Below;

    /// <summary>One way of losing time in place of another.</summary>
    private static bool IsMinor(Region region, Stretch known) => region != Region.Above && known.Region != Region.Inside;

    private void JoinToNext(int index)
    {
        if (index >= 0 && index + 1 < all.Count && all[index].Region == all[index + 1].Region
            && all[index + 1].From - all[index].To <= gapMs)
        {
            all[index] = all[index] with { To = all[index + 1].To };
            all.RemoveAt(index + 1);
        }
    }

    /// <summary>That of the first stretch that begins later.</summary>
    private int IndexAfter(long at)
    {
        var (low, high) = (0, all.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = all[middle].From <= at ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

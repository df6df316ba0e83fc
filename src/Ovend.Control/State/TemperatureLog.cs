using Ovend.Control.Messages;
using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>The readings of one batch. It gathers them into spans, each of which is stored once and never changed.</summary>
internal sealed class TemperatureLog(BatchRecord batch)
{
    /// <summary>Enough to draw the curve across a page.</summary>
    private const int SpansInABurn = 400;

    /// <summary>The open span is written again and again, so it must stay small.</summary>
    private const int MostKept = 200;

    public string BatchId { get; } = batch.Id;

    public Stretches Stretches { get; } = new(batch.GapMs);

    public ReadingSpan? Open { get; private set; }

    /// <summary>Of the spans that are closed.</summary>
    public string? Digest { get; private set; }

    /// <summary>Takes up what was stored. If that has been edited, none of it counts.</summary>
    public void Restore(OvenReadings stored, IReadOnlyList<ReadingSpan> closed)
    {
        var digest = ReadingSpan.DigestOf(closed);
        if ((stored.Open?.DigestAfter(digest) ?? digest) == stored.Digest)
        {
            (Open, Digest) = (stored.Open, digest);
            foreach (var span in closed.Append(Open).OfType<ReadingSpan>())
            {
                Stretches.Add(new(span.From, span.To, span.Region));
            }
        }
    }

    /// <param name="reading">Timed from the batch's command.</param>
    /// <returns>False if it is a repeat.</returns>
    public bool Add(Reading reading, Action<Change> record)
    {
        var region = Band.RegionOf(batch.Band, reading.Temperature);
        if (Stretches.Has(reading.At, region))
        {
            return false;
        }

        if (Open is { } open && open.Region == region && Stretches.Continues(open.To, reading.At, region)
            && open.Kept.Count < MostKept && reading.At - open.From <= Math.Max(batch.BurnMs, reading.At) / SpansInABurn)
        {
            Open = open.With(reading);
        }
        else
        {
            Close(record);
            Open = new(BatchId, region, 1, [reading]);
        }

        Stretches.Add(new(reading.At, reading.At, region));
        return true;
    }

    public void Close(Action<Change> record)
    {
        if (Open is { } span)
        {
            (Open, Digest) = (null, span.DigestAfter(Digest));
            record(new SpanClosed(span));
        }
    }
}

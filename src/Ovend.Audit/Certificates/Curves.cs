using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Certificates;

/// <summary>Turns a batch's spans of readings into a curve, with its excursions and gaps.</summary>
internal static class Curves
{
    /// <summary>So far, if it is still in its oven.</summary>
    /// <exception cref="NotFoundException">The batch is unknown.</exception>
    public static CurveView OfBatch(AuditDatabase database, string id) => database.Journal.Batches([id], Journal.Latest) is [var batch]
        ? Of(batch, new ReadingTables(database.Connection).Of(id, batch.ReadingsDigest).Spans, null, database.Now)
        : throw database.Unknown("batch", id);

    /// <param name="takenOutAt">When the lot left, if that was before the rest of the batch.</param>
    public static CurveView Of(BatchRecord batch, List<ReadingSpan> spans, long? takenOutAt, long now)
    {
        // The curve keeps to the clock as it stood at the start, even if that was set later.
        var origin = batch.CommandedAt + batch.ClockShiftAtStartMs;
        DateTime Instant(long ms) => (origin + ms).ToInstant();

        // A withdrawn batch stays in its oven after its end.
        var end = batch.SinceCommandMs(takenOutAt ?? batch.EndedAt ?? batch.DoneAt ?? now);
        var from = batch.StartedAt - origin ?? 0;
        var isLeftInside = batch.State == BatchStatus.Withdrawn && takenOutAt is null;
        var to = Math.Max(from, isLeftInside ? spans.Select(span => span.To).Append(end).Max() : end);
        List<Stretch> during =
        [
            .. Stretches.Of(spans, batch.GapMs).All.Where(one => one.To >= from && one.From <= to)
                .Select(one => one with { From = Math.Max(from, one.From), To = Math.Min(to, one.To) }),
        ];
        var readings = spans.SelectMany(span => span.Kept)
            .Where(one => one is { Temperature: not null } && one.At >= from && one.At <= to).OrderBy(one => one.At).ToList();
        var gaps = batch.IsMeasured || during is not [] ? Gaps(during, from, to, batch.GapMs) : [];
        return new(
            Instant(from), Instant(to), batch.Band?.Min, batch.Band?.Max, batch.ReadingGapMs.ToSeconds(),
            [.. Excursions(during, spans).Select(one => new ExcursionView(one.Kind, Instant(one.From), Instant(one.To), one.Extreme))],
            [.. gaps.Select(one => new GapView(one.Kind, Instant(one.From), Instant(one.To)))],
            [.. readings.Select(one => new CurvePoint(Instant(one.At), one.Temperature!.Value))]);
    }

    private static IEnumerable<(string Kind, long From, long To, decimal Extreme)> Excursions(List<Stretch> during, List<ReadingSpan> spans)
    {
        var firstInside = during.FindIndex(stretch => stretch.Region == Region.Inside);
        foreach (var (index, (from, to, region)) in during.Index().Where(pair => pair.Item.Region is Region.Above or Region.Below))
        {
            var near = spans.Where(span => span.Region == region && span.To >= from && span.From <= to).SelectMany(span => span.Kept);
            var degrees = near.Where(one => one.At >= from && one.At <= to).Select(one => one.Temperature);
            if ((region == Region.Above ? degrees.Max() : degrees.Min()) is { } extreme)
            {
                yield return (region == Region.Above ? "above" : index < firstInside ? "ramp" : "below", from, to, extreme);
            }
        }
    }

    private static IEnumerable<(string Kind, long From, long To)> Gaps(List<Stretch> during, long from, long to, long gapMs)
    {
        var last = from;
        foreach (var stretch in during.Append(new(to, to, Region.Inside)))
        {
            if (stretch.From - last > gapMs)
            {
                yield return ("no-readings", last, stretch.From);
            }

            if (stretch.Region == Region.NoValue)
            {
                yield return ("no-value", stretch.From, stretch.To);
            }

            last = stretch.To;
        }
    }
}

using Dapper;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model.Text;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>Each oven's latest reading and its batch's count. It reads a row or two an oven, however long the queue is.</summary>
internal static class OvenTemperatures
{
    /// <summary>For an oven whose batch states no gap.</summary>
    private const long UsualStaleMs = 5 * 60_000;

    public static List<OvenTemperature> Read(AuditDatabase database)
    {
        var readings = new ReadingTables(database.Connection).Ovens().ToDictionary(known => known.Oven);
        var batches = database.Connection.Query<BatchRow>("SELECT * FROM batches WHERE state IN ('commanded', 'running')")
            .ToDictionary(row => row.Oven, row => row.ToRecord());
        return
        [
            .. readings.Keys.Union(batches.Keys).Order(StringComparer.Ordinal)
                .Select(oven => Of(oven, readings.GetValueOrDefault(oven), batches.GetValueOrDefault(oven), database.Now)),
        ];
    }

    public static StatusView WithTemperatures(this StatusView status, AuditDatabase database, PlantSnapshot snapshot)
    {
        var at = status.At.ToEpochMs();
        var ovens = (at < database.Now ? snapshot.Plant.Batches.Select(batch => Past(database, batch, at)) : Read(database))
            .ToDictionary(oven => oven.Id);
        OvenView With(OvenView oven) =>
            ovens.GetValueOrDefault(oven.Id) is { } known ? oven with { Reading = known.Reading, Burn = known.Burn } : oven;
        return status with { Ovens = [.. status.Ovens.Select(With)] };
    }

    /// <summary>The spans give the count, but not each reading.</summary>
    private static OvenTemperature Past(AuditDatabase database, BatchRecord batch, long at)
    {
        var spans = batch.IsMeasured ? new ReadingTables(database.Connection).Of(batch.Id, null).Spans : [];
        return new(batch.Oven, null, BurnOf(batch, Stretches.Of(spans, batch.GapMs).Measure(batch.RunsUntil(at)).InsideMs, at));
    }

    private static OvenTemperature Of(string oven, OvenReadings? readings, BatchRecord? batch, long now) => new(
        oven,
        readings is null ? null : ReadingOf(readings.Latest, batch, now),
        batch is null ? null : BurnOf(batch, readings?.BatchId == batch.Id ? readings.MeasuredMs : null, now));

    private static ReadingView ReadingOf(Reading latest, BatchRecord? batch, long now)
    {
        // A reading may wait for half a gap to be stored.
        var (ageMs, staleMs) = (Math.Max(0, now - latest.At), batch?.ReadingGapMs * 3 / 2 ?? UsualStaleMs);
        var region = batch?.Band is null || latest.Temperature is null ? null : Band.RegionOf(batch.Band, latest.Temperature).Name();
        return new(latest.Temperature, latest.At.ToInstant(), ageMs.ToSeconds(), ageMs > staleMs, region);
    }

    private static BurnCount BurnOf(BatchRecord batch, long? measuredMs, long now)
    {
        var countedMs = Math.Min(batch.Burn.Ms(now), batch.IsMeasured ? measuredMs ?? 0 : long.MaxValue);
        return new(batch.Id, countedMs.ToSeconds(), batch.BurnMs.ToSeconds(), batch.IsMeasured, batch.Band?.Min, batch.Band?.Max);
    }
}

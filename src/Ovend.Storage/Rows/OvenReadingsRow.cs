using Ovend.Control.Records;

namespace Ovend.Storage.Rows;

/// <summary>An oven's latest reading and its open span. These names are the file's format.</summary>
internal sealed record OvenReadingsRow
{
    public string Id { get; set; } = "";

    public long At { get; set; }

    /// <summary>Of a degree.</summary>
    public long? Hundredths { get; set; }

    public string? BatchId { get; set; }

    public int Region { get; set; }

    public int Count { get; set; }

    public byte[]? Kept { get; set; }

    public string? Digest { get; set; }

    public long? MeasuredMs { get; set; }

    public static OvenReadingsRow From(OvenReadings readings)
    {
        var open = readings.Open is { } span ? SpanRow.From(span) : null;
        return new()
        {
            Id = readings.Oven,
            At = readings.Latest.At,
            Hundredths = (long?)(readings.Latest.Temperature * 100),
            BatchId = readings.BatchId,
            Region = open?.Region ?? 0,
            Count = open?.Count ?? 0,
            Kept = open?.Kept,
            Digest = readings.Digest,
            MeasuredMs = readings.MeasuredMs,
        };
    }

    public OvenReadings ToRecord() => new(Id, new(At, Hundredths / 100m))
    {
        BatchId = BatchId,
        Open = Kept is null || BatchId is null
            ? null
            : new SpanRow { BatchId = BatchId, Region = Region, Count = Count, Kept = Kept }.ToRecord(),
        Digest = Digest,
        MeasuredMs = MeasuredMs,
    };
}

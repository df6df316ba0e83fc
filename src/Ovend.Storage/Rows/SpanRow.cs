using Ovend.Control.Records;

namespace Ovend.Storage.Rows;

/// <summary>A span of readings as it is stored. These names and the packing are the file's format.</summary>
internal sealed record SpanRow
{
    public string BatchId { get; set; } = "";

    public int Region { get; set; }

    public int Count { get; set; }

    /// <summary>For each reading, its milliseconds and its hundredths of a degree, as zigzag varints of the change from the last.</summary>
    public byte[] Kept { get; set; } = [];

    public static SpanRow From(ReadingSpan span)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Write(long change) => writer.Write7BitEncodedInt64((change << 1) ^ (change >> 63));
        var last = new Reading(0, 0);
        foreach (var reading in span.Kept)
        {
            Write(reading.At - last.At);
            Write((long)((reading.Temperature - last.Temperature ?? 0) * 100));
            last = reading;
        }

        return new() { BatchId = span.BatchId, Region = (int)span.Region, Count = span.Count, Kept = bytes.ToArray() };
    }

    /// <summary>A row that was damaged reads as one that no digest matches.</summary>
    public ReadingSpan ToRecord()
    {
        using var reader = new BinaryReader(new MemoryStream(Kept));
        long Read() => reader.Read7BitEncodedInt64() is var packed ? (packed >>> 1) ^ -(packed & 1) : 0;
        var (kept, at, hundredths, region) = (new List<Reading>(), 0L, 0L, (Region)Region);
        try
        {
            do
            {
                (at, hundredths) = (at + Read(), hundredths + Read());
                kept.Add(new(at, region == Control.Records.Region.NoValue ? null : hundredths / 100m));
            }
            while (reader.BaseStream.Position < Kept.Length);
        }
        catch (Exception fault) when (fault is EndOfStreamException or FormatException)
        {
            return new(BatchId, Control.Records.Region.NoValue, 0, [new(0, null)]);
        }

        return new(BatchId, region, Count, kept);
    }
}

using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Ovend.Control.Records;

/// <param name="Temperature">In °C, to two decimals. Null from a dead sensor.</param>
internal readonly record struct Reading(long At, decimal? Temperature);

/// <summary>Successive readings of a batch that lie in one region, with no gap between them.</summary>
/// <param name="Kept">
/// In order, timed in milliseconds from the batch's command. Below or above the band these are all of them. Otherwise they are the
/// first, the lowest, the highest and the last.
/// </param>
internal sealed record ReadingSpan(string BatchId, Region Region, int Count, IReadOnlyList<Reading> Kept)
{
    public long From => Kept[0].At;

    public long To => Kept[^1].At;

    public ReadingSpan With(Reading next)
    {
        Reading[] all = [.. Kept, next];
        Reading[] shape = [all[0], all.MinBy(one => one.Temperature), all.MaxBy(one => one.Temperature), next];
        return this with { Count = Count + 1, Kept = Region is Region.Below or Region.Above ? all : [.. all.Intersect(shape)] };
    }

    /// <summary>Chains it to the spans before it. The result is stored, so its form must not change.</summary>
    public string DigestAfter(string? before)
    {
        var readings = Kept.Select(one => string.Create(CultureInfo.InvariantCulture, $"{one.At}:{one.Temperature:0.00}"));
        var text = string.Create(CultureInfo.InvariantCulture, $"{before} {(int)Region} {Count} {string.Join(',', readings)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>Null for none.</summary>
    public static string? DigestOf(IEnumerable<ReadingSpan> spans) =>
        spans.Aggregate((string?)null, (before, span) => span.DigestAfter(before));
}

/// <summary>An oven's latest reading, and how far the readings of the batch inside have got.</summary>
/// <param name="Latest">Timed by the daemon's clock.</param>
internal sealed record OvenReadings(string Oven, Reading Latest)
{
    public string? BatchId { get; init; }

    /// <summary>The span that the next reading may join.</summary>
    public ReadingSpan? Open { get; init; }

    /// <summary>Of the batch's spans, the open one included.</summary>
    public string? Digest { get; init; }

    /// <summary>The batch's time at temperature so far, if it is measured.</summary>
    public long? MeasuredMs { get; init; }
}

using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Audit.Views;

/// <summary>A job, with where and when it ran or is expected to.</summary>
/// <param name="DurationSeconds">What it still needs, if an aborted batch was credited.</param>
internal sealed record JobView(string Id, string State, DateTime ReceivedAt, decimal DurationSeconds, DateTime? Due, DateTime? Release)
{
    public int Size { get; init; }

    public decimal Weight { get; init; }

    public string? Family { get; init; }

    public bool Hot { get; init; }

    public string? Board { get; init; }

    public int? Quantity { get; init; }

    /// <summary>In °C.</summary>
    public decimal? Temperature { get; init; }

    /// <summary>The only ones that may take it; null for all.</summary>
    public IReadOnlyList<string>? Ovens { get; init; }

    /// <summary>The split lot that it is a part of.</summary>
    public string? Lot { get; init; }

    /// <summary>The jobs that it was split into. It ends with the last of them.</summary>
    public IReadOnlyList<string> Parts { get; init; } = [];

    public string? HoldCause { get; init; }

    public string? BatchId { get; init; }

    public string? Oven { get; init; }

    public DateTime? Start { get; init; }

    public DateTime? End { get; init; }

    public decimal? LatenessSeconds { get; init; }

    /// <param name="place">In epoch milliseconds; null if it is in no batch.</param>
    public static JobView Of(JobRecord job, Batch? place)
    {
        var (spec, end) = (job.Remaining(), job.CompletedAt ?? place?.End);
        var release = spec.Release > 0 ? spec.Release.ToInstant() : (DateTime?)null;
        return new(job.Id, job.State.Name(), job.ReceivedAt.ToInstant(), spec.Duration.ToSeconds(), spec.Due.ToInstant(), release)
        {
            Size = spec.Size,
            Weight = spec.Weight,
            Family = spec.Family,
            Hot = spec.Hot,
            Board = spec.Board,
            Quantity = spec.Quantity,
            Temperature = spec.Temperature,
            Ovens = spec.Ovens?.ToList(),
            Lot = job.Lot,
            Parts = [.. job.PartIds],
            HoldCause = job.Hold?.Cause,
            BatchId = job.BatchId,
            Oven = place?.Oven,
            Start = place?.Start.ToInstant(),
            End = end.ToInstant(),
            LatenessSeconds = (end - spec.Due).ToSeconds(),
        };
    }
}

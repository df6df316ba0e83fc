namespace Ovend.Model;

/// <summary>Jobs, by id, that start and finish together in one oven.</summary>
internal sealed record Batch(string Oven, long Start, long End, IReadOnlyList<string> Jobs);

internal sealed record UnschedulableJob(string Id, string Reason);

/// <param name="Batches">In order of start.</param>
/// <param name="Value">The objective's value; 0 with no batches.</param>
internal sealed record Plan(IReadOnlyList<Batch> Batches, decimal Value)
{
    /// <summary>Proven: no plan has a lower value.</summary>
    public decimal? LowerBound { get; init; }

    public bool Optimal => LowerBound == Value;

    public IReadOnlyList<UnschedulableJob> Unschedulable { get; init; } = [];
}

using Ovend.Model;

namespace Ovend.Audit.Views;

/// <summary>A stored plan, with the fields that <c>solve</c> gives and those of its origin.</summary>
internal sealed record PlanView
{
    public required long PlanId { get; init; }

    public required string Name { get; init; }

    public required DateTime CreatedAt { get; init; }

    public required string Cause { get; init; }

    public required string Method { get; init; }

    public required string? Note { get; init; }

    public required string Objective { get; init; }

    public required DateTime Now { get; init; }

    public required decimal Value { get; init; }

    public required decimal? LowerBound { get; init; }

    public required bool Optimal { get; init; }

    public required decimal ElapsedSeconds { get; init; }

    public required IReadOnlyList<UnschedulableJob> Unschedulable { get; init; }

    /// <summary>Before paging.</summary>
    public required int BatchCount { get; init; }

    public required IReadOnlyList<BatchView> Batches { get; init; }
}

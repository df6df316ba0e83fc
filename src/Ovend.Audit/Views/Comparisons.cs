using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Audit.Views;

internal sealed record PlanDiff(PlanTotals Before, PlanTotals After, IReadOnlyList<JobChangeView> Changes);

/// <param name="Fits">Every job asked about is planned and on time, and no other job becomes late or drops out.</param>
/// <param name="Jobs">Those asked about.</param>
/// <param name="Changes">What becomes of the others.</param>
internal sealed record WhatIfView(
    bool Fits, PlanTotals Present, PlanTotals WhatIf, IReadOnlyList<JobChangeView> Jobs, IReadOnlyList<JobChangeView> Changes)
{
    public IReadOnlyList<UnschedulableJob> Unschedulable { get; init; } = [];
}

internal sealed record PlanTotals(
    string Objective, decimal Value, int Jobs, int Batches, int LateJobs, decimal TardinessSeconds, DateTime? End)
{
    /// <summary>Null for a plan that was only tried.</summary>
    public long? PlanId { get; init; }
}

internal sealed record Place(string Oven, DateTime Start, DateTime End, decimal? LatenessSeconds);

/// <summary>A job's place in two plans; null in one that lacks it.</summary>
internal sealed record JobChangeView(string Id, Place? Before, Place? After)
{
    public string Change => After is null ? (Before is null ? "unschedulable" : "removed")
        : Before is null ? "added"
        : ShiftSeconds > 0 ? "later"
        : ShiftSeconds < 0 ? "sooner"
        : Before.Oven == After.Oven ? "unchanged"
        : "moved";

    /// <summary>How much later it ends.</summary>
    public decimal? ShiftSeconds => (After?.End.ToEpochMs() - Before?.End.ToEpochMs()).ToSeconds();

    public bool BecomesLate => After?.LatenessSeconds > 0 && Before?.LatenessSeconds <= 0;
}

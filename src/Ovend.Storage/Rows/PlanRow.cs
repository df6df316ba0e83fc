namespace Ovend.Storage.Rows;

/// <summary>A plan as it is stored. Its runs of batches are rows of their own, which <see cref="Layout"/> refers to.</summary>
internal sealed record PlanRow
{
    public long Id { get; set; }
    public long CreatedAt { get; set; }
    public string Cause { get; set; } = "";
    public string Objective { get; set; } = "";
    public decimal Value { get; set; }
    public decimal? LowerBound { get; set; }
    public int JobCount { get; set; }
    public string Method { get; set; } = "";
    public long ElapsedMs { get; set; }
    public string? Note { get; set; }
    public long JournalId { get; set; }
    public long Origin { get; set; }
    public string Ovens { get; set; } = "";
    public string Setups { get; set; } = "";
    public string Unschedulable { get; set; } = "";
    public string Layout { get; set; } = "";
    public long? FloorId { get; set; }
    public string? BoardsInUse { get; set; }
    public string? Pins { get; set; }
}

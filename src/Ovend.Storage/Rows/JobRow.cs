using System.Globalization;
using Ovend.Control.Records;
using Ovend.Model.Text;

namespace Ovend.Storage.Rows;

/// <summary>A job as it is stored: as columns, and as JSON in the journal. These names are the file's format.</summary>
internal sealed record JobRow
{
    public string Id { get; set; } = "";
    public string State { get; set; } = "";
    public long ReceivedAt { get; set; }
    public long DurationMs { get; set; }
    public long? Due { get; set; }
    public long Release { get; set; }
    public int Size { get; set; }
    public string Weight { get; set; } = "";
    public string? Family { get; set; }
    public long? MaxDurationMs { get; set; }
    public bool Hot { get; set; }
    public long? Revision { get; set; }
    public bool Expedited { get; set; }
    public long CreditedMs { get; set; }
    public long ExposedMs { get; set; }
    public string? BatchId { get; set; }
    public long? CompletedAt { get; set; }
    public string? HoldCause { get; set; }
    public string? HoldSubject { get; set; }
    public string? InOven { get; set; }
    public string? RefusedUpdate { get; set; }
    public string? Board { get; set; }
    public int? Quantity { get; set; }
    public bool Split { get; set; }
    public string? Temperature { get; set; }
    public string? Ovens { get; set; }
    public bool FloorFieldsRead { get; set; }
    public string? Lot { get; set; }
    public int Parts { get; set; }

    public static JobRow From(JobRecord job) => new()
    {
        Id = job.Id,
        State = job.State.Name(),
        ReceivedAt = job.ReceivedAt,
        DurationMs = job.Spec.Duration,
        Due = job.Spec.Due,
        Release = job.Spec.Release,
        Size = job.Spec.Size,
        Weight = job.Spec.Weight.ToString(CultureInfo.InvariantCulture),
        Family = job.Spec.Family,
        MaxDurationMs = job.Spec.MaxDuration,
        Hot = job.Spec.Hot,
        Revision = job.Revision,
        Expedited = job.Expedited,
        CreditedMs = job.CreditedMs,
        ExposedMs = job.ExposedMs,
        BatchId = job.BatchId,
        CompletedAt = job.CompletedAt,
        HoldCause = job.Hold?.Cause,
        HoldSubject = job.Hold?.Subject,
        InOven = job.InOven,
        RefusedUpdate = job.RefusedUpdate,
        Board = job.Spec.Board,
        Quantity = job.Spec.Quantity,
        Split = job.Spec.Split,
        Temperature = job.Spec.Temperature?.ToString(CultureInfo.InvariantCulture),
        Ovens = job.Spec.Ovens is { } ovens ? StoredJson.WriteIds([.. ovens]) : null,
        FloorFieldsRead = !job.PredatesFloorFields,
        Lot = job.Lot,
        Parts = job.Parts,
    };

    public JobRecord ToRecord() => new(
        new(Id, DurationMs)
        {
            Due = Due,
            Release = Release,
            Size = Size,
            Weight = decimal.Parse(Weight, CultureInfo.InvariantCulture),
            Family = Family,
            MaxDuration = MaxDurationMs,
            Hot = Hot,
            Board = Board,
            Quantity = Quantity,
            Split = Split,
            Temperature = Temperature is null ? null : decimal.Parse(Temperature, CultureInfo.InvariantCulture),
            Ovens = Ovens is null ? null : [.. StoredJson.ReadIds(Ovens)],
        },
        ReceivedAt)
    {
        State = Names.Parse<JobState>(State),
        Revision = Revision,
        Expedited = Expedited,
        CreditedMs = CreditedMs,
        ExposedMs = ExposedMs,
        BatchId = BatchId,
        CompletedAt = CompletedAt,
        Hold = HoldCause is null ? null : new(HoldCause, HoldSubject),
        InOven = InOven,
        RefusedUpdate = RefusedUpdate,
        PredatesFloorFields = !FloorFieldsRead,
        Lot = Lot,
        Parts = Parts,
    };
}

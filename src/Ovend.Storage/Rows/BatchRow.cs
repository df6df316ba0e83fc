using System.Globalization;
using System.Text.Json;
using Ovend.Control.Records;
using Ovend.Model.Text;

namespace Ovend.Storage.Rows;

/// <summary>A batch as it is stored: as columns, and as JSON in the journal. These names are the file's format.</summary>
internal sealed record BatchRow
{
    public string Id { get; set; } = "";
    public long Number { get; set; }
    public string Oven { get; set; } = "";
    public string State { get; set; } = "";
    public long PlanId { get; set; }
    public string? Family { get; set; }
    public string Jobs { get; set; } = "";
    public string? LeftOut { get; set; }
    public long BurnMs { get; set; }
    public long CommandedAt { get; set; }
    public long? StartedAt { get; set; }
    public long EndsAt { get; set; }
    public long? EndedAt { get; set; }
    public bool HadOutage { get; set; }
    public bool IsOut { get; set; }
    public long ClockShiftMs { get; set; }
    public long ClockShiftAtStartMs { get; set; }
    public string? TakenOut { get; set; }
    public long HandlingMs { get; set; }
    public bool MayHaveRun { get; set; }
    public string? BurnPhase { get; set; }
    public long BurnSince { get; set; }
    public long BurnCountedMs { get; set; }
    public long BurnAssumedMs { get; set; }
    public string? Temperature { get; set; }

    public string? MinTemperature { get; set; }

    public string? MaxTemperature { get; set; }

    public long? ReadingGapMs { get; set; }

    public string? Runs { get; set; }

    public long? MeasuredMs { get; set; }

    public long LostMs { get; set; }

    public long? ReportedMs { get; set; }

    public bool IsOverheated { get; set; }

    public long? DoneAt { get; set; }

    public bool SaidAborted { get; set; }

    public string? ReadingsDigest { get; set; }

    public string? Declared { get; set; }

    public bool IsOwn { get; set; }

    public static BatchRow From(BatchRecord batch) => new()
    {
        Id = batch.Id,
        Number = batch.Number,
        Oven = batch.Oven,
        State = batch.State.Name(),
        PlanId = batch.PlanId,
        IsOwn = batch.IsOwn,
        Family = batch.Family,
        Jobs = StoredJson.WriteIds(batch.Jobs),
        LeftOut = batch.LeftOut.Count == 0 ? null : StoredJson.WriteIds(batch.LeftOut),
        BurnMs = batch.BurnMs,
        CommandedAt = batch.CommandedAt,
        StartedAt = batch.StartedAt,
        EndsAt = batch.EndsAt,
        EndedAt = batch.EndedAt,
        HadOutage = batch.HadOutage,
        IsOut = batch.IsOut,
        ClockShiftMs = batch.ClockShiftMs,
        ClockShiftAtStartMs = batch.ClockShiftAtStartMs,
        TakenOut = batch.TakenOut.Count == 0 ? null : StoredJson.WriteIds(batch.TakenOut),
        HandlingMs = batch.HandlingMs,
        MayHaveRun = batch.MayHaveRun,
        BurnPhase = batch.Burn.Phase.Name(),
        BurnSince = batch.Burn.Since,
        BurnCountedMs = batch.Burn.CountedMs,
        BurnAssumedMs = batch.Burn.AssumedMs,
        Temperature = batch.Temperature?.ToString(CultureInfo.InvariantCulture),
        MinTemperature = batch.Band?.Min?.ToString(CultureInfo.InvariantCulture),
        MaxTemperature = batch.Band?.Max?.ToString(CultureInfo.InvariantCulture),
        ReadingGapMs = batch.ReadingGapMs,
        Runs = OvenSpec.Pairs(batch.Runs) is { } pairs ? JsonSerializer.Serialize(pairs, StoredJson.Types.Int64ArrayArray) : null,
        MeasuredMs = batch.MeasuredMs,
        LostMs = batch.LostMs,
        ReportedMs = batch.ReportedMs,
        IsOverheated = batch.IsOverheated,
        DoneAt = batch.DoneAt,
        SaidAborted = batch.SaidAborted,
        ReadingsDigest = batch.ReadingsDigest,
        Declared = batch.Declared is null ? null : StoredJson.WriteIds(batch.Declared),
    };

    public BatchRecord ToRecord() => new(Id, Number, Oven, StoredJson.ReadIds(Jobs), BurnMs, PlanId)
    {
        State = Names.Parse<BatchStatus>(State),
        IsOwn = IsOwn,
        Family = Family,
        Temperature = Degrees(Temperature),
        Band = Band.Of(Degrees(MinTemperature), Degrees(MaxTemperature)),
        ReadingGapMs = ReadingGapMs,
        Runs = Runs is null ? [] : OvenSpec.Windows(JsonSerializer.Deserialize(Runs, StoredJson.Types.Int64ArrayArray)),
        MeasuredMs = MeasuredMs,
        LostMs = LostMs,
        ReportedMs = ReportedMs,
        IsOverheated = IsOverheated,
        DoneAt = DoneAt,
        SaidAborted = SaidAborted,
        ReadingsDigest = ReadingsDigest,
        Declared = Declared is null ? null : StoredJson.ReadIds(Declared),
        LeftOut = StoredJson.ReadIds(LeftOut ?? "[]"),
        CommandedAt = CommandedAt,
        StartedAt = StartedAt,
        EndsAt = EndsAt,
        EndedAt = EndedAt,
        HadOutage = HadOutage,
        IsOut = IsOut,
        ClockShiftMs = ClockShiftMs,
        ClockShiftAtStartMs = ClockShiftAtStartMs,
        TakenOut = StoredJson.ReadIds(TakenOut ?? "[]"),
        HandlingMs = HandlingMs,
        MayHaveRun = MayHaveRun,

        // Format 1 kept no count: there a batch burnt from its confirmation on.
        Burn = BurnPhase is not null ? new(Names.Parse<BurnPhase>(BurnPhase), BurnSince, BurnCountedMs, BurnAssumedMs)
            : StartedAt is { } startedAt ? new(Control.Records.BurnPhase.Running, startedAt + ClockShiftMs - ClockShiftAtStartMs)
            : new(Control.Records.BurnPhase.Waiting, CommandedAt + ClockShiftMs),
    };

    private static decimal? Degrees(string? text) => text is null ? null : decimal.Parse(text, CultureInfo.InvariantCulture);
}

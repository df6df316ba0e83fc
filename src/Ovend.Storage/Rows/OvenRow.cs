using System.Text.Json;
using Ovend.Control.Records;
using Ovend.Model.Text;

namespace Ovend.Storage.Rows;

/// <summary>The boards of one job, as JSON in an oven's row. These names are the file's format.</summary>
internal sealed record JobBoardsRow(string Job, string Board, int Count);

/// <summary>An oven as it is stored: as columns, and as JSON in the journal. These names are the file's format.</summary>
internal sealed record OvenRow
{
    public string Id { get; set; } = "";
    public string Spec { get; set; } = "";
    public string State { get; set; } = "";
    public long Since { get; set; }
    public long? Until { get; set; }
    public string? Family { get; set; }
    public string? BatchId { get; set; }
    public string? StrayBatchId { get; set; }
    public long? StrayEndsAt { get; set; }
    public bool Paused { get; set; }
    public bool Removed { get; set; }
    public string? AddedDowntime { get; set; }
    public string? LastOutcome { get; set; }
    public long ClockAheadMs { get; set; }
    public string? Pin { get; set; }
    public string? Boards { get; set; }

    public bool IsManual { get; set; }

    public bool IsAdvised { get; set; }

    public string? Alias { get; set; }

    public string? AliasOf { get; set; }

    public static OvenRow From(OvenRecord oven) => new()
    {
        Id = oven.Id,
        Spec = JsonSerializer.Serialize(OvenSpec.From(oven.Spec), StoredJson.Types.OvenSpec),
        State = oven.State.Name(),
        Since = oven.Since,
        Until = oven.Until,
        Family = oven.Family,
        BatchId = oven.BatchId,
        StrayBatchId = oven.StrayBatchId,
        StrayEndsAt = oven.StrayEndsAt,
        IsManual = oven.IsManual,
        IsAdvised = oven.IsAdvised,
        Alias = oven.Alias?.Name,
        AliasOf = oven.Alias?.BatchId,
        Paused = oven.Paused,
        Removed = oven.Removed,
        AddedDowntime = OvenSpec.Pairs(oven.AddedDowntime) is { } pairs
            ? JsonSerializer.Serialize(pairs, StoredJson.Types.Int64ArrayArray)
            : null,
        LastOutcome = oven.LastOutcome?.Name(),
        ClockAheadMs = oven.ClockAheadMs,
        Pin = oven.Pin.Count == 0 ? null : StoredJson.WriteIds(oven.Pin),
        Boards = oven.Boards.Count == 0 ? null : JsonSerializer.Serialize(
            [.. oven.Boards.Select(held => new JobBoardsRow(held.Job, held.Board, held.Count))], StoredJson.Types.JobBoardsRowArray),
    };

    public OvenRecord ToRecord() => new(JsonSerializer.Deserialize(Spec, StoredJson.Types.OvenSpec)!.ToOven(), Since)
    {
        State = Names.Parse<ControllerState>(State),
        Until = Until,
        Family = Family,
        BatchId = BatchId,
        StrayBatchId = StrayBatchId,
        StrayEndsAt = StrayEndsAt,
        IsManual = IsManual,
        IsAdvised = IsAdvised,
        Alias = Alias is null || AliasOf is null ? null : (Alias, AliasOf),
        Paused = Paused,
        Removed = Removed,
        AddedDowntime = OvenSpec.Windows(JsonSerializer.Deserialize(AddedDowntime ?? "[]", StoredJson.Types.Int64ArrayArray)),
        LastOutcome = LastOutcome is null ? null : Names.Parse<ControllerState>(LastOutcome),
        ClockAheadMs = ClockAheadMs,
        Pin = Pin is null ? [] : StoredJson.ReadIds(Pin),
        Boards = Array.ConvertAll(
            JsonSerializer.Deserialize(Boards ?? "[]", StoredJson.Types.JobBoardsRowArray)!,
            held => new JobBoards(held.Job, held.Board, held.Count)),
    };
}

using Ovend.Model;

namespace Ovend.Control.Records;

/// <summary>What a controller can say. <see cref="Unknown"/> is for one that never has.</summary>
internal enum ControllerState
{
    Unknown,
    Idle,
    Loading,
    Running,
    Done,
    Aborted,
    Rejected,
    Down,
    Offline,
}

internal static class ControllerStates
{
    public static bool IsOutcome(this ControllerState state) =>
        state is ControllerState.Done or ControllerState.Aborted or ControllerState.Rejected;

    public static bool IsOutage(this ControllerState state) => state is ControllerState.Down or ControllerState.Offline;
}

/// <summary>The boards of one job.</summary>
internal sealed record JobBoards(string Job, string Board, int Count);

/// <summary>An oven as the daemon knows it.</summary>
/// <param name="Spec">As in the settings, in milliseconds.</param>
internal sealed record OvenRecord(Oven Spec, long Since)
{
    /// <summary>Stands for the id of a batch that an oven runs without naming it.</summary>
    public const string UnnamedBatch = "";

    public string Id => Spec.Id;

    /// <summary>It has no controller. People say what it does.</summary>
    public bool IsManual { get; init; }

    /// <summary>It gets no commands. The plant forms its batches.</summary>
    public bool IsAdvised { get; init; }

    /// <summary>The plant's name for the last batch that it formed here, and that batch's id.</summary>
    public (string Name, string BatchId)? Alias { get; init; }

    /// <summary>What it last said; it has since <see cref="Since"/>.</summary>
    public ControllerState State { get; init; }

    /// <summary>The last <c>done</c>, <c>aborted</c> or <c>rejected</c> that it said, which it may send again.</summary>
    public ControllerState? LastOutcome { get; init; }

    /// <summary>How far its controller's clock is known to be ahead of the daemon's.</summary>
    public long ClockAheadMs { get; init; }

    /// <summary>The end of an outage, if the controller knows it.</summary>
    public long? Until { get; init; }

    /// <summary>The family that it last ran.</summary>
    public string? Family { get; init; }

    /// <summary>Its live batch.</summary>
    public string? BatchId { get; init; }

    /// <summary>A withdrawn or unknown batch that may be inside. The next idle clears it.</summary>
    public string? StrayBatchId { get; init; }

    public long? StrayEndsAt { get; init; }

    public bool Paused { get; init; }

    /// <summary>No longer in the settings. It gets no new batch, but its statuses count until the one that it has is over.</summary>
    public bool Removed { get; init; }

    /// <summary>The windows that a request added to those of the settings.</summary>
    public IReadOnlyList<Window> AddedDowntime { get; init; } = [];

    /// <summary>The pending jobs that a planner has chosen as its next batch, if any.</summary>
    public IReadOnlyList<string> Pin { get; init; } = [];

    /// <summary>Those that are inside or may be: from a batch's command until the oven is known to be empty.</summary>
    public IReadOnlyList<JobBoards> Boards { get; init; } = [];

    public bool IsOut => State.IsOutage();

    public bool AwaitsUnloading => State.IsOutcome();

    public OvenRecord WithBoardsOf(IEnumerable<Job> jobs) =>
        jobs.Where(job => job.Board is not null).ExceptBy(Boards.Select(held => held.Job), job => job.Id).ToList() is [_, ..] added
            ? this with { Boards = [.. Boards, .. added.Select(job => new JobBoards(job.Id, job.Board!, job.Size))] }
            : this;

    public OvenRecord Saying(ControllerState state, long now) => state == State
        ? this
        : this with { State = state, Since = now, Until = null, LastOutcome = state.IsOutcome() ? state : LastOutcome };
}

using Ovend.Model;

namespace Ovend.Control.Records;

internal enum BatchStatus
{
    Commanded,
    Running,
    Completed,
    ShortRun,
    Aborted,
    Rejected,
    Withdrawn,
    NoOutcome,
}

/// <summary>A batch that was commanded. Its id, oven and jobs never change.</summary>
/// <param name="Number">Counts the batches of this database.</param>
/// <param name="BurnMs">The longest time that one of its jobs needs.</param>
internal sealed record BatchRecord(string Id, long Number, string Oven, IReadOnlyList<string> Jobs, long BurnMs, long PlanId)
{
    public BatchStatus State { get; init; }

    public string? Family { get; init; }

    /// <summary>In °C.</summary>
    public decimal? Temperature { get; init; }

    /// <summary>Those of its jobs that the controller said it does not have.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>Those that were inside, until it no longer listed them or another oven did.</summary>
    public IReadOnlyList<string> TakenOut { get; init; } = [];

    /// <summary>The oven's handling and the changeover, which it takes beside its burn.</summary>
    public long HandlingMs { get; init; }

    public Burn Burn { get; init; }

    public long CommandedAt { get; init; }

    /// <summary>When the oven was first known to have it.</summary>
    public long? StartedAt { get; init; }

    /// <summary>When it is expected to end: the controller's word, else an estimate.</summary>
    public long EndsAt { get; init; }

    public long? EndedAt { get; init; }

    /// <summary>While it ran, the oven was down, offline or silent, said nonsense, or spoke of another batch.</summary>
    public bool HadOutage { get; init; }

    /// <summary>It is not confirmed, but the oven gave an outcome that may have been about it.</summary>
    public bool MayHaveRun { get; init; }

    /// <summary>Withdrawn, and the oven has since said that it is over or that it is empty.</summary>
    public bool IsOut { get; init; }

    /// <summary>How far the daemon's clock was moved since the command. That is not time in the oven.</summary>
    public long ClockShiftMs { get; init; }

    /// <summary>The part of <see cref="ClockShiftMs"/> from before <see cref="StartedAt"/>.</summary>
    public long ClockShiftAtStartMs { get; init; }

    public bool IsLive => State is BatchStatus.Commanded or BatchStatus.Running;

    /// <summary>Its jobs, but for those that were left out or taken out.</summary>
    public IEnumerable<string> JobsInside => LeftOut.Count + TakenOut.Count == 0 ? Jobs : Jobs.Except(LeftOut).Except(TakenOut);

    public long SinceCommandMs(long now) => now - CommandedAt - ClockShiftMs;

    public long SinceStartMs(long now) => now - StartedAt - (ClockShiftMs - ClockShiftAtStartMs) ?? 0;

    public bool HasRecipeOf(Job job) => (Family, Temperature) == (job.Family, job.Temperature);
}

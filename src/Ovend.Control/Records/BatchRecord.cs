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
    private const long UnstatedGapMs = 15 * 60_000;

    public BatchStatus State { get; init; }

    /// <summary>The plant formed it, and it was never commanded. <see cref="CommandedAt"/> is then its start.</summary>
    public bool IsOwn { get; init; }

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

    /// <summary>Its family's when it was commanded.</summary>
    public Band? Band { get; init; }

    /// <summary>Its oven's when it was commanded.</summary>
    public long? ReadingGapMs { get; init; }

    /// <summary>The times that <see cref="Burn"/> has counted and closed, from the command. Kept only if it has a band.</summary>
    public IReadOnlyList<Window> Runs { get; init; } = [];

    /// <summary>Its time at temperature, once it has ended.</summary>
    public long? MeasuredMs { get; init; }

    /// <summary>The part of <see cref="Burn"/> that its readings show to be lost. Until it ends, this has some to spare.</summary>
    public long LostMs { get; init; }

    /// <summary>The controller's own count.</summary>
    public long? ReportedMs { get; init; }

    public bool IsOverheated { get; init; }

    /// <summary>When the oven said done or aborted, if its lots are not judged until late readings have had time to come.</summary>
    public long? DoneAt { get; init; }

    /// <summary>Which of the two it said then.</summary>
    public bool SaidAborted { get; init; }

    /// <summary>Of all its spans, once it has ended. Null if it had no readings.</summary>
    public string? ReadingsDigest { get; init; }

    /// <summary>The jobs that were given more time than was counted, by <c>OnShortRun</c>. Null if that was not recorded.</summary>
    public IReadOnlyList<string>? Declared { get; init; }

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

    /// <summary>Only time at temperature counts. With no lower limit a cold oven would pass for that.</summary>
    public bool IsMeasured => Band?.Min is not null && ReadingGapMs is not null;

    /// <summary>Readings further apart than this leave a gap in its curve.</summary>
    public long GapMs => ReadingGapMs ?? UnstatedGapMs;

    /// <summary>The least of the counts that there are.</summary>
    public long CountedMs => Math.Min(Burn.CountedMs, Math.Min(MeasuredMs ?? long.MaxValue, ReportedMs ?? long.MaxValue));

    public IEnumerable<Window> RunsUntil(long at) =>
        Burn.Phase == BurnPhase.Running && at > Burn.Since ? Runs.Append(new(SinceCommandMs(Burn.Since), SinceCommandMs(at))) : Runs;

    public long SinceCommandMs(long now) => now - CommandedAt - ClockShiftMs;

    public long SinceStartMs(long now) => now - StartedAt - (ClockShiftMs - ClockShiftAtStartMs) ?? 0;

    public bool HasRecipeOf(Job job) => (Family, Temperature) == (job.Family, job.Temperature);
}

using Ovend.Control.Messages;

namespace Ovend.Control.State;

/// <summary>
/// What has passed between the daemon and one controller on the present connection. None of it is stored: after a restart or a
/// reconnection nothing is taken for granted. Its times are <see cref="PlantClock.Steady"/>.
/// </summary>
internal sealed class ControllerSession(long since)
{
    public long Since { get; } = since;

    public long? HeardAt { get; set; }

    /// <summary>It has said where it stands, and nothing has put that in doubt.</summary>
    public bool HasAnswered { get; set; }

    /// <summary>It answers polls or has a heartbeat, so that a long quiet means a broken link.</summary>
    public bool RepeatsItself { get; set; }

    /// <summary>A date that it has gone on giving as time passed.</summary>
    public long? StoppedDate { get; set; }

    /// <summary>A status may have been missed: it has said nothing on this connection, or last said offline or nonsense.</summary>
    public bool IsInterrupted { get; set; } = true;

    /// <summary>Its last status was an idle that may be acted on.</summary>
    public bool IsReady { get; set; }

    public long? PolledAt { get; set; }

    public long? CommandedAt { get; set; }

    /// <summary>When it said idle although its batch has no outcome, or gave an outcome that may be a repeat of the last.</summary>
    public long? GraceFrom { get; set; }

    /// <summary>That outcome.</summary>
    public StatusHeard? AmbiguousOutcome { get; set; }

    /// <summary>Since when a batch that is done has waited for late readings, and none has come.</summary>
    public long? ReadingsAwaitedFrom { get; set; }

    /// <summary>The first of a run of statuses that were dated before the last one: when it came, and its date.</summary>
    public (long HeardAt, long Dated)? FirstOutdated { get; set; }

    /// <summary>The same for statuses that came in order, but later than their dates.</summary>
    public (long HeardAt, long Dated)? FirstLagging { get; set; }

    /// <summary>A run of statuses by which it has a finished batch: which, since when, and how many.</summary>
    public (string BatchId, long Since, int Count)? RepeatedBatchReport { get; set; }

    /// <summary>When a batch was last withdrawn from it.</summary>
    public long? WithdrawnAt { get; set; }

    /// <summary>Silent, unconfirmed, overdue or not unloaded, so that no plan should count on it.</summary>
    public bool IsUnreliable { get; set; }

    public void EndGrace() => (GraceFrom, AmbiguousOutcome, ReadingsAwaitedFrom) = (null, null, null);

    /// <summary>Has it polled at once, and until it answers.</summary>
    public void AskAgain() => (HasAnswered, PolledAt) = (false, HasAnswered ? null : PolledAt);
}

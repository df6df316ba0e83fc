using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Model;

namespace Ovend.Control.Messages;

/// <summary>How a message reached the daemon, which says how far it can be trusted to be new.</summary>
internal enum Delivery
{
    Live,

    /// <summary>Sent again after a broken connection. It may have been applied already.</summary>
    Repeated,

    /// <summary>Kept by the broker from some earlier time, and handed over on subscribing.</summary>
    Retained,
}

internal enum RequestAction
{
    Hold,
    Resume,
    Cancel,
    Expedite,
    Requeue,
    Complete,
    Withdraw,
    Pause,
    Unpause,
    Downtime,
    Acknowledge,
    Unexpedite,
    Pin,
    Unpin,
    Boards,
    Reload,
}

/// <summary>Something that happened, for <see cref="PlantStateMachine"/> to apply.</summary>
internal abstract record PlantEvent;

internal sealed record JobArrived(Job Job) : PlantEvent
{
    public long? Revision { get; init; }

    /// <summary>An update keeps these as they were.</summary>
    public Protections LeftOut { get; init; }

    /// <summary>Those that it gives as null.</summary>
    public Protections Cleared { get; init; }

    /// <summary>As it was read while board, quantity, split, temperature and ovens were ignored. Null if it gives none of them.</summary>
    public JobArrived? WithoutFloorFields { get; init; }

    /// <summary>The names of the fields that were not understood.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];
}

internal sealed record StatusHeard(string Oven, ControllerState State) : PlantEvent
{
    public string? BatchId { get; init; }

    public IReadOnlyList<string>? Jobs { get; init; }

    /// <summary>By the controller's clock, like <see cref="EndsAt"/> and <see cref="Until"/>.</summary>
    public long? At { get; init; }

    public long? EndsAt { get; init; }

    public long? Until { get; init; }

    public long? CreditMs { get; init; }

    /// <summary>With <c>done</c>, the controller's own count.</summary>
    public long? BurnMs { get; init; }

    /// <summary>A reading, in °C.</summary>
    public decimal? Temperature { get; init; }

    public string? By { get; init; }

    public string? Reason { get; init; }

    /// <summary>It was put together from fields that came apart, so they may not all be of one batch.</summary>
    public bool IsAssembled { get; init; }

    /// <summary>Its <see cref="Jobs"/> are the last batch's, which the gateway has given again since that ended.</summary>
    public bool HasOldList { get; init; }

    /// <summary>It is an outcome whose <see cref="BurnMs"/> or <see cref="CreditMs"/> may be still to come.</summary>
    public bool AwaitsCount { get; init; }

    /// <summary>A person gave it to the daemon itself, so it is as of now whatever the broker does.</summary>
    public bool IsDirect { get; init; }

    /// <summary>The oven's <see cref="OvenRecord.Since"/> as that person saw it. If it has moved on, the status is out of date.</summary>
    public long? Seen { get; init; }

    public Delivery Delivery { get; init; }
}

/// <param name="Temperature">In °C. Null from a dead sensor.</param>
internal sealed record ReadingHeard(string Oven, decimal? Temperature) : PlantEvent
{
    /// <summary>By its sender's clock.</summary>
    public long? At { get; init; }

    /// <summary>Why some of it could not be read. It then proves no time.</summary>
    public string? Fault { get; init; }

    public Delivery Delivery { get; init; }
}

/// <summary>An oven's gateway has said something else of it, so its state has not changed.</summary>
internal sealed record SignOfLife(string Oven) : PlantEvent;

internal sealed record RequestMade(RequestAction Action, string Id) : PlantEvent
{
    public string? RequestId { get; init; }

    public string? By { get; init; }

    public string? Reason { get; init; }

    /// <summary>False for an asker who may only operate.</summary>
    public bool MayOverrule { get; init; } = true;

    public IReadOnlyList<Window> Windows { get; init; } = [];

    /// <summary>The windows join the present ones, and do not replace them.</summary>
    public bool Adds { get; init; }

    /// <summary>Those to pin.</summary>
    public IReadOnlyList<string> Jobs { get; init; } = [];

    /// <summary>The new stock of a kind of board.</summary>
    public int Count { get; init; }

    /// <summary>For a reload, what the settings were found to be when it came.</summary>
    public SettingsRead? Settings { get; init; }

    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>A digest of the message, by which one that the broker hands over again is known.</summary>
    public string? Digest { get; init; }

    public Delivery Delivery { get; init; }
}

/// <summary>The settings as they were read again: either a plant or a fault.</summary>
internal sealed record SettingsRead(PlantOptions? Plant, string? Fault = null)
{
    /// <summary>The id of a reload, and the subject of its alarm.</summary>
    public const string Subject = "settings";

    /// <summary>The names of those that have changed, and that only a start takes up.</summary>
    public IReadOnlyList<string> NeedRestart { get; init; } = [];
}

/// <summary>A message, or one job of it, that could not be read.</summary>
internal sealed record Unreadable(string? Id, string Reason) : PlantEvent
{
    public string? RequestId { get; init; }

    /// <summary>Whose status it was, if it was one.</summary>
    public string? Oven { get; init; }

    /// <summary>If it was a job, as much of its duration, recipe and revision as could be read. A duration of zero could not.</summary>
    public JobArrived? Job { get; init; }
}

/// <summary>The backlog is worked off: whatever is heard from now on was said in the present.</summary>
internal sealed record WentOnline : PlantEvent;

internal sealed record WentOffline : PlantEvent;

/// <summary>The broker forgot the daemon's session, and with it whatever it had queued.</summary>
internal sealed record SessionLost : PlantEvent;

/// <summary>The broker will not take what the daemon publishes on a topic.</summary>
/// <param name="Message">Null once it takes it again.</param>
internal sealed record BrokerRefusal(string Topic, string? Message) : PlantEvent;

/// <summary>The daemon's own clock was moved.</summary>
internal sealed record ClockSet(long ByMs) : PlantEvent;

/// <summary>The database was put back to a backup, so the daemon knows nothing of what was burnt since.</summary>
internal sealed record Restored : PlantEvent;

internal sealed record PlanFound(CheckedPlan Plan) : PlantEvent;

internal sealed record SearchFailed(PlanRequest Request, string Reason) : PlantEvent;

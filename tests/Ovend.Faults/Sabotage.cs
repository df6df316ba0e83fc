using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Faults.Checks;
using Ovend.Gateways;

namespace Ovend.Faults;

/// <summary>A fault put into the daemon on purpose, from its edges, to show that the checks would catch a real one.</summary>
internal sealed record Sabotage
{
    public Func<PlantOptions, PlantOptions> Options { get; init; } = options => options;

    public Func<Tag, Tag> Tag { get; init; } = tag => tag;

    /// <summary>Changes an event on its way to the state machine; null loses it.</summary>
    public Func<PlantEvent, PlantEvent?> Event { get; init; } = happened => happened;

    /// <summary>Changes a message as the state machine sends it; null loses it.</summary>
    public Func<Message, Message?> Message { get; init; } = message => message;

    /// <summary>Run on the database at every start.</summary>
    public string? Sql { get; init; }

    /// <summary>It shows only where ovens are manual, advised or behind a gateway.</summary>
    public bool NeedsMixedPlant { get; init; }

    public bool AcknowledgesBeforeCommit { get; init; }

    /// <summary>Which checks watch, for one that others would forestall.</summary>
    public Predicate<Check> IsWatchedBy { get; init; } = _ => true;
}

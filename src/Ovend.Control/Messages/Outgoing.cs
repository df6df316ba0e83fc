using Ovend.Control.Plans;
using Ovend.Control.Records;

namespace Ovend.Control.Messages;

/// <summary>A message to publish once its step is committed.</summary>
internal abstract record Outgoing;

internal sealed record Receipt(string? Id, Verdict Verdict) : Outgoing
{
    public string? RequestId { get; init; }

    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>The fields of a job that an update changed.</summary>
    public IReadOnlyList<string> Changed { get; init; } = [];

    /// <summary>Of a split lot: for a job all its parts, and for a request those that it changed.</summary>
    public IReadOnlyList<string> Parts { get; init; } = [];
}

/// <param name="From">Null for a new job.</param>
internal sealed record JobEvent(JobRecord Job, JobState? From, string Cause) : Outgoing;

internal sealed record LoadCommand(BatchRecord Batch, long ExpiresAt) : Outgoing;

internal sealed record CancelCommand(BatchRecord Batch) : Outgoing;

internal sealed record Poll(string Oven) : Outgoing;

/// <summary>The batch to stage at an oven. It has no jobs and no start if nothing is planned there.</summary>
internal sealed record NextBatch(string Oven, IReadOnlyList<string> Jobs, long? Start) : Outgoing
{
    public string? Family { get; init; }

    public decimal? Temperature { get; init; }

    /// <summary>Those of its jobs that are not yet released.</summary>
    public IReadOnlyList<string> WaitingFor { get; init; } = [];

    /// <summary>Why the oven is left empty until the start, if it is.</summary>
    public string? Reason { get; init; }
}

internal sealed record CurrentPlan(AdoptedPlan Plan) : Outgoing;

internal sealed record ActiveAlarms(IReadOnlyList<Alarm> Alarms) : Outgoing;

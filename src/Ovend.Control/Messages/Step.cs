using Ovend.Control.Plans;
using Ovend.Model;

namespace Ovend.Control.Messages;

internal enum Result
{
    Accepted,
    Updated,
    Duplicate,
    Rejected,

    /// <summary>A status that came too late to change anything. It gets no receipt.</summary>
    Ignored,
}

/// <summary>What became of a job, a request or a status.</summary>
internal sealed record Verdict(Result Result, string? Reason = null)
{
    /// <summary>The downtime that a request took away.</summary>
    public IReadOnlyList<Window> Dropped { get; init; } = [];

    public static Verdict Accepted { get; } = new(Result.Accepted);

    public static Verdict Rejected(string reason) => new(Result.Rejected, reason);

    public static Verdict Ignored(string reason) => new(Result.Ignored, reason);
}

/// <summary>All that follows from one event. The changes must be stored before the next event is applied.</summary>
internal sealed class Step
{
    public List<Change> Changes { get; } = [];

    public List<Outgoing> Messages { get; } = [];

    /// <summary>Null unless the event was a message.</summary>
    public Verdict? Verdict { get; set; }

    /// <summary>A search to start, and to answer with <see cref="PlanFound"/> or <see cref="SearchFailed"/>.</summary>
    public PlanRequest? StartSearch { get; set; }

    /// <summary>The running search is to answer now, with the best plan that it has.</summary>
    public bool FinishSearch { get; set; }
}

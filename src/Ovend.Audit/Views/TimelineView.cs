namespace Ovend.Audit.Views;

/// <param name="IsCut">The span has too many batches, and those furthest from the present are left out.</param>
internal sealed record TimelineView(DateTime From, DateTime To, IReadOnlyList<OvenLine> Ovens, bool IsCut)
{
    /// <summary>When nobody is there, by the shifts that hold at the moment shown.</summary>
    public IReadOnlyList<WindowView> Unstaffed { get; init; } = [];
}

internal sealed record OvenLine(string Id, IReadOnlyList<BatchView> Batches, IReadOnlyList<Outage> Downtime);

/// <param name="Kind"><c>downtime</c> for a planned window; else <c>down</c>, <c>offline</c> or <c>paused</c>.</param>
/// <param name="To">Null while its end is unknown.</param>
internal sealed record Outage(string Kind, DateTime From, DateTime? To);

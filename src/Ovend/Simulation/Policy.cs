using Ovend.Planning.Parameters;
using Ovend.Scheduling.Dispatching;

namespace Ovend.Simulation;

/// <summary>Who chooses the batches in a simulation.</summary>
/// <param name="Rule">Null for ovend's own planner.</param>
internal sealed record Policy(string Name, DispatchingRule? Rule)
{
    public static Policy Ovend { get; } = new("ovend", null);

    public static IReadOnlyList<Policy> All { get; } = [Ovend, .. Enum.GetValues<DispatchingRule>().Select(Of)];

    /// <summary>The setting <c>Planning:LookAhead</c>. The rules take no notice of it.</summary>
    public bool LookAhead { get; init; } = true;

    /// <summary>For tuning the look-ahead. Null for its defaults.</summary>
    public LookAheadParameters? Parameters { get; init; }

    public static Policy Of(DispatchingRule rule) => new(rule.Name(), rule);
}

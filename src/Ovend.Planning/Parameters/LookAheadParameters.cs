using Ovend.Model;

namespace Ovend.Planning.Parameters;

/// <summary>The numbers that steer the look-ahead. Only the benchmarks plan with others than those of <see cref="For"/>.</summary>
internal sealed record LookAheadParameters(PriorityRuleParameters Rule, SelectionParameters Selection)
{
    public RolloutCostParameters Cost { get; init; } = new();

    public EffortParameters Effort { get; init; } = new();

    public static LookAheadParameters For(Objective objective) =>
        new(PriorityRuleParameters.For(objective), SelectionParameters.For(objective));
}

using Ovend.Model;

namespace Ovend.Planning.Parameters;

/// <summary>The numbers that steer the look-ahead. Only the benchmarks plan with others than those of <see cref="For"/>.</summary>
internal sealed record LookAheadParameters(PriorityRuleParameters Rule, SelectionParameters Selection)
{
    public RolloutCostParameters Cost { get; init; } = new();

    public EffortParameters Effort { get; init; } = new();

    public static LookAheadParameters For(Objective objective) =>
        new(PriorityRuleParameters.For(objective), SelectionParameters.For(objective));

    /// <summary>
    /// The priority rule puts no price on boards, weekends or energy, and the solver does. With any of those, the myopic plan's batch is
    /// therefore the one to beat, and an oven that is free later is left to the solver.
    /// </summary>
    public LookAheadParameters AdaptedTo(Problem problem, Criterion leading)
    {
        var hasShifts = problem.Floor.Staffing is not null;
        var hasRunningCosts = problem.Objective.Has(Criterion.BurnTime) || problem.Objective.Has(Criterion.ChangeoverCost);
        return !hasShifts && !hasRunningCosts && problem.Floor.Boards.Count == 0 ? this : this with
        {
            Selection = Selection with { LightLoad = double.PositiveInfinity },
            Cost = leading == Criterion.MaxLateness ? Cost : Cost with { Horizon = 2 * Cost.Horizon },

            // A short wait can cost a night, so with shifts an oven waits only where its batch ends no later.
            Effort = Effort with { LaterOvenWeight = 0, WaitingShare = hasShifts ? 0 : Effort.WaitingShare },
        };
    }
}

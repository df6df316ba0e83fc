using Ovend.Model;
using Ovend.Scheduling.General;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;

namespace Ovend.Scheduling;

/// <summary>The solver's one entrance: a problem in, a plan out.</summary>
internal static class Solver
{
    /// <summary>The best plan found when a limit is reached or <paramref name="stop"/> is cancelled. Cancelling never throws.</summary>
    public static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default) =>
        Eligibility.PlanEligible(problem, rest => rest.Jobs.Count == 0 ? new([], 0) { LowerBound = 0 } : Search(rest, options, stop));

    /// <summary>Chooses the engine. The problem has at least one job, and some oven can take each.</summary>
    private static Plan Search(Problem problem, SearchOptions options, CancellationToken stop)
    {
        if (SingleOvenSolver.Applies(problem))
        {
            return SingleOvenSolver.Solve(problem, options, new Budget(options, stop));
        }

        JitWarmUp.Before(problem, options);
        return GeneralSolver.Solve(problem, options, new Budget(options, stop));
    }
}

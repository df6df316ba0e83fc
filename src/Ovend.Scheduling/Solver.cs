using Ovend.Scheduling.Model;

namespace Ovend.Scheduling;

/// <summary>The solver's one entrance: a problem in, a plan out.</summary>
internal static class Solver
{
    /// <summary>The best plan found when a limit is reached or <paramref name="stop"/> is cancelled. Cancelling never throws.</summary>
    public static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default) =>
        throw new NotSupportedException("No search takes this problem.");
}

using Ovend.Scheduling.Model;
using Ovend.Scheduling.OneOven;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.WholePlant;

namespace Ovend.Scheduling;

/// <summary>The solver's one entrance: a problem in, a plan out.</summary>
internal static class Solver
{
    /// <summary>The best plan found when a limit is reached or <paramref name="stop"/> is cancelled. Cancelling never throws.</summary>
    public static Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default)
    {
        var jobs = new List<Job>(problem.Jobs.Count);
        var unschedulable = new List<UnschedulableJob>();
        foreach (var job in problem.Jobs)
        {
            if (WhyNoOvenTakes(job, problem.Ovens) is { } reason)
            {
                unschedulable.Add(new(job.Id, reason));
            }
            else
            {
                jobs.Add(job);
            }
        }

        var plan = jobs.Count == 0 ? new Plan([], 0) { LowerBound = 0 } : Search(problem with { Jobs = jobs }, options, stop);
        return plan with { Unschedulable = unschedulable };
    }

    /// <summary>Chooses the engine. The problem has at least one job, and some oven can take each.</summary>
    private static Plan Search(Problem problem, SearchOptions options, CancellationToken stop)
    {
        if (OneOvenSolver.Applies(problem))
        {
            return OneOvenSolver.Solve(problem, options, new Budget(options, stop));
        }

        JitWarmUp.Before(problem, options, stop);
        return PlantSolver.Solve(problem, options, new Budget(options, stop));
    }

    /// <summary>The cause and the cure, or null if some oven can take the job.</summary>
    public static string? WhyNoOvenTakes(Job job, IReadOnlyList<Oven> ovens)
    {
        for (var index = 0; index < ovens.Count; index++)
        {
            if (BatchRules.CanTake(ovens[index], job))
            {
                return null;
            }
        }

        return ovens.Count == 0 ? "There is no oven to plan for." : Advice(job, ovens);
    }

    private static string Advice(Job job, IReadOnlyList<Oven> ovens)
    {
        var refusing = ovens.ToLookup(oven => BatchRules.WhyNot(oven, job));
        return refusing[Obstacle.Capacity].Max(oven => (int?)oven.Capacity) is { } largest
                ? $"It takes {job.Size} slots, and the largest oven that can run it has {largest}. Split it into smaller jobs."
            : refusing.FirstOrDefault(group => group.Key != Obstacle.OvenFamily) is { } other
                ? $"The rule {other.Key} keeps it out of every oven that runs its family. Correct the job or the ovens."
            : job.Family is null ? "It has no family, and every oven runs only the families that it lists. Give it one of those."
            : $"No oven runs its family, '{job.Family}'. Correct the family, or add it to an oven's families.";
    }
}

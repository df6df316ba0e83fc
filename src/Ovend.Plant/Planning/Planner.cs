using Ovend.Plant.LookAhead;
using Ovend.Scheduling;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Model;

namespace Ovend.Plant.Planning;

/// <summary>The three ways from a request to a plan.</summary>
internal static class Planner
{
    /// <summary>The best plan that can be found within the limits of <paramref name="options"/>.</summary>
    public static CheckedPlan Search(PlanRequest request, SearchOptions options, CancellationToken stop)
    {
        var started = options.TimeLimit?.Clock.GetTimestamp();
        options = options with { Previous = request.Previous };
        var (plan, note) = RolloutPlanner.Expect(request) is { } pattern
            ? RolloutPlanner.Plan(request, pattern, options, stop)
            : (Plain(request.Problem, options, stop), null);
        return new(request, plan) { Elapsed = options.TimeLimit?.Clock.GetElapsedTime(started ?? 0) ?? TimeSpan.Zero, Note = note };
    }

    /// <summary>The previous plan, mended to fit the request with no search.</summary>
    public static CheckedPlan Repair(PlanRequest request) =>
        new(request, Plain(request.Problem, new() { Iterations = 0, Previous = request.Previous }, default)) { Method = "repair" };

    /// <summary>Batches by due time: what keeps the ovens running when the search has failed.</summary>
    public static CheckedPlan Fallback(PlanRequest request)
    {
        var problem = request.Problem;
        var byReason = problem.Jobs.ToLookup(job => Solver.WhyNoOvenTakes(job, problem.Ovens));
        var plan = Dispatcher.Plan(DispatchingRule.Edd, problem with { Jobs = [.. byReason[null]] }) with
        {
            Unschedulable =
            [
                .. byReason.Where(jobs => jobs.Key is not null)
                    .SelectMany(jobs => jobs, (jobs, job) => new UnschedulableJob(job.Id, jobs.Key!)),
            ],
        };
        return new(request, plan) { Method = "fallback" };
    }

    /// <summary>The best plan for the waiting jobs alone.</summary>
    public static Plan Plain(Problem problem, SearchOptions options, CancellationToken stop) =>
        IdleOvens.PutToWork(problem, Solver.Solve(problem, options, stop));
}

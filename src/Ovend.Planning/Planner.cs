using Ovend.Control.Plans;
using Ovend.Planning.LookAhead;
using Ovend.Planning.Myopic;
using Ovend.Planning.Parameters;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Planning;

/// <summary>Answers a request for a plan by the method that it names.</summary>
internal static class Planner
{
    public static CheckedPlan Plan(PlanRequest request, SearchOptions options, CancellationToken stop) =>
        Plan(request, null, options, stop);

    /// <param name="parameters">Null for the defaults.</param>
    public static CheckedPlan Plan(PlanRequest request, LookAheadParameters? parameters, SearchOptions options, CancellationToken stop) =>
        request.Method switch
        {
            PlanMethod.Repair => Repair(request),
            PlanMethod.Fallback => Fallback(request),
            _ => Search(request, parameters ?? LookAheadParameters.For(request.Problem.Objective), options, stop),
        };

    public static CheckedPlan Repair(PlanRequest request) =>
        new(request, MyopicPlanner.Plan(request.Problem, new() { Iterations = 0, Previous = request.Previous }, default));

    private static CheckedPlan Search(PlanRequest request, LookAheadParameters parameters, SearchOptions options, CancellationToken stop)
    {
        var started = options.TimeLimit?.Clock.GetTimestamp();
        options = options with { Previous = request.Previous };
        var (plan, note) = RolloutPlanner.Expect(request) is { } pattern
            ? RolloutPlanner.Plan(request, pattern, parameters, options, stop)
            : (MyopicPlanner.Plan(request.Problem, options, stop), null);
        return new(request, plan) { Elapsed = options.TimeLimit?.Clock.GetElapsedTime(started ?? 0) ?? TimeSpan.Zero, Note = note };
    }

    private static CheckedPlan Fallback(PlanRequest request)
    {
        var (rest, unschedulable) = Eligibility.Partition(request.Problem);
        var plan = Dispatcher.Plan(DispatchingRule.Edd, rest);
        return new(request, plan with { Unschedulable = [.. unschedulable, .. plan.Unschedulable] });
    }
}

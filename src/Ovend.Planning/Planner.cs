using Ovend.Control.Plans;
using Ovend.Planning.LookAhead;
using Ovend.Planning.Myopic;
using Ovend.Planning.Parameters;
using Ovend.Scheduling;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Planning;

/// <summary>Answers a request for a plan by the method that it names.</summary>
internal static class Planner
{
    /// <summary>The share of a search that goes into finding what the pins cost.</summary>
    private const double UnpinnedShare = 0.2;

    public static CheckedPlan Plan(PlanRequest request, SearchOptions options, CancellationToken stop) =>
        Plan(request, null, options, stop);

    /// <param name="parameters">Null for the defaults.</param>
    public static CheckedPlan Plan(PlanRequest request, LookAheadParameters? parameters, SearchOptions options, CancellationToken stop) =>
        request.Method switch
        {
            PlanMethod.Repair => Repair(request),
            PlanMethod.Fallback => Fallback(request),
            _ => Search(request, RolloutPlanner.Expect(request), parameters, options, stop),
        };

    public static CheckedPlan Repair(PlanRequest request) => Search(request, null, null, new() { Iterations = 0 }, default);

    /// <param name="pattern">Null to plan for the waiting jobs alone.</param>
    private static CheckedPlan Search(
        PlanRequest request, ArrivalPattern? pattern, LookAheadParameters? parameters, SearchOptions options, CancellationToken stop)
    {
        options = options with { Previous = request.Previous };
        var shares = new SearchShares(options);
        var pinned = request.Pins.Count > 0 ? Pins.Fix(request.Problem, request.Pins) : null;
        var problem = pinned?.Rest() ?? request.Problem;
        options = pinned is null ? options : shares.Until(1 - UnpinnedShare, 1 - UnpinnedShare);
        var (myopic, chosen) = pattern is not null
            ? RolloutPlanner.Plan(request, problem, pattern, parameters, options, stop)
            : (MyopicPlanner.Plan(problem, options, stop), null);
        var notes = new List<string>();
        if (pinned is not null)
        {
            var previous = pinned.Join(myopic, null).Batches;
            var free = Solver.Solve(request.Problem, shares.Until(1, UnpinnedShare) with { Previous = previous }, stop);
            (myopic, chosen) = (pinned.Join(myopic, free), chosen is null ? null : pinned.Join(chosen, free));
            notes.Add(PlanNotes.OnPins(request.Pins.Keys, pinned, myopic, free));
        }

        if (chosen is not null && PlanNotes.OnLookingAhead(new(request.Problem), myopic, chosen) is { } note)
        {
            notes.Add(note);
        }

        return new(request, chosen ?? myopic) { Elapsed = shares.Elapsed, Note = notes.Count > 0 ? string.Join(' ', notes) : null };
    }

    private static CheckedPlan Fallback(PlanRequest request)
    {
        var pinned = Pins.Fix(request.Problem, request.Pins);
        var plan = Eligibility.PlanEligible(pinned.Rest(), rest => Dispatcher.Plan(DispatchingRule.Edd, rest));
        return new(request, pinned.Join(plan, null));
    }
}

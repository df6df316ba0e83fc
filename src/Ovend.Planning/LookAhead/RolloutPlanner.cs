using Ovend.Control.Plans;
using Ovend.Model;
using Ovend.Planning.Myopic;
using Ovend.Planning.Parameters;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Planning.LookAhead;

/// <summary>Plans with the jobs to come in mind. docs/look-ahead.md explains it.</summary>
internal static class RolloutPlanner
{
    /// <summary>With more jobs on hand than this, they are the scenario, and rollouts would be too few to tell anything.</summary>
    private const int LongestQueue = 1000;

    /// <summary>What to expect, or null if the request is to be planned as <c>solve</c> would.</summary>
    public static ArrivalPattern? Expect(PlanRequest request) =>
        request.Arrivals.Count > 0
        && request.Problem.Jobs.Count is > 0 and <= LongestQueue
        && ArrivalPattern.Learn(request) is { } pattern
        && LeadingTerm.Of(request.Problem.Objective, pattern) is not null
            ? pattern
            : null;

    /// <summary>Solves the problem as it stands, lets drawn scenarios choose each oven's first batch, and solves the rest.</summary>
    /// <param name="problem">The request's, or what is left of it behind the pins.</param>
    /// <param name="parameters">Null for the defaults.</param>
    /// <returns>The plan for the waiting jobs alone, and the one to follow in its place, if any.</returns>
    public static (Plan Myopic, Plan? Chosen) Plan(
        PlanRequest request, Problem problem, ArrivalPattern pattern, LookAheadParameters? parameters, SearchOptions options,
        CancellationToken stop)
    {
        var leading = LeadingTerm.Of(problem.Objective, pattern)!;
        parameters ??= LookAheadParameters.For(Objective.Plain[(int)leading.Criterion]).AdaptedTo(problem, leading.Criterion);
        var shares = new SearchShares(options);
        var (myopicShare, firstShare) = (parameters.Effort.MyopicShare, parameters.Effort.FirstBatchShare);
        var myopic = MyopicPlanner.Plan(problem, shares.Until(myopicShare, myopicShare), stop);
        if (myopic.Batches.Count == 0)
        {
            return (myopic, null);
        }

        var trustsMyopic = pattern.Load(problem.Ovens) < parameters.Selection.LightLoad;
        var (first, evaluator) = (new FixedBatches(problem), new RolloutEvaluator(problem, pattern, leading, parameters, options.Seed));
        new FirstBatchSelector(request, myopic, first, evaluator, parameters, trustsMyopic)
            .Choose(shares.Until(myopicShare + firstShare, 1), stop);
        var behind = Solver.Solve(first.Rest(), shares.Until(1, 1 - myopicShare - firstShare) with { Previous = myopic.Batches }, stop);

        // No gain for jobs that may come is worth a job that is here.
        var leavesMoreOut = behind.Unschedulable.Count > myopic.Unschedulable.Count;
        return (myopic, leavesMoreOut ? null : IdleOvens.FillGaps(problem, first.Join(behind, myopic)));
    }
}

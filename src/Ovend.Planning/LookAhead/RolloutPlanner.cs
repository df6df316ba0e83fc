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
        && RolloutCost.Supports(request.Problem.Objective)
        && request.Problem.Jobs.Count is > 0 and <= LongestQueue
            ? ArrivalPattern.Learn(request)
            : null;

    /// <summary>
    /// Solves the problem as it stands, lets drawn scenarios choose each oven's first batch, and solves the rest behind those. The note
    /// is null unless that changed some oven's first batch.
    /// </summary>
    public static (Plan Plan, string? Note) Plan(
        PlanRequest request, ArrivalPattern pattern, LookAheadParameters parameters, SearchOptions options, CancellationToken stop)
    {
        var (problem, started) = (request.Problem, options.TimeLimit?.Clock.GetTimestamp() ?? 0);
        SearchOptions Until(double timeShare, double iterationShare) => options with
        {
            TimeLimit = options.TimeLimit is { } limit
                ? limit with { Length = (limit.Length * timeShare) - limit.Clock.GetElapsedTime(started) }
                : null,
            Iterations = (long?)(options.Iterations * iterationShare),
        };

        var (myopicShare, firstBatchShare) = (parameters.Effort.MyopicShare, parameters.Effort.FirstBatchShare);
        var myopic = MyopicPlanner.Plan(problem, Until(myopicShare, myopicShare), stop);
        if (myopic.Batches.Count == 0)
        {
            return (myopic, null);
        }

        var trustsMyopic = pattern.Load(problem.Ovens) < parameters.Selection.LightLoad;
        var timetable = new Timetable(problem);
        var evaluator = new RolloutEvaluator(problem, pattern, parameters, options.Seed);
        var (firstBatches, ovens) = new FirstBatchSelector(request, myopic, timetable, evaluator, parameters, trustsMyopic)
            .Choose(Until(myopicShare + firstBatchShare, 1), stop);
        var loaded = firstBatches.SelectMany(batch => batch.Jobs);
        var rest = problem with { Jobs = [.. problem.Jobs.ExceptBy(loaded, job => job.Id)], Ovens = ovens };
        var behind = Solver.Solve(rest, Until(1, 1 - myopicShare - firstBatchShare) with { Previous = myopic.Batches }, stop);
        var plan = IdleOvens.FillGaps(problem, timetable.Replace(myopic, [.. firstBatches, .. behind.Batches]));
        return (plan, LookAheadNote.Describe(problem, timetable, myopic, plan));
    }
}

using Ovend.Control.Plans;
using Ovend.Model;
using Ovend.Planning.Myopic;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Planning.LookAhead;

/// <summary>Plans with the jobs to come in mind. docs/look-ahead.md explains it.</summary>
internal static class RolloutPlanner
{
    /// <summary>With more jobs on hand than this, they are the future, and rollouts would be too few to tell anything.</summary>
    private const int LongestQueue = 1000;

    /// <summary>The share of the limits for the plain plan, and the most that the choice of the first batches may take.</summary>
    private const double PlainShare = 0.25;
    private const double OpeningsShare = 0.5;

    /// <summary>Below this load oven time is not scarce, and the plain plan is a better guide than the rule.</summary>
    private const double LightLoad = 0.5;

    /// <summary>What to expect, or null if the request is to be planned as <c>solve</c> would.</summary>
    public static ArrivalPattern? Expect(PlanRequest request) =>
        request.Arrivals.Count > 0 && RolloutCost.Exist(request.Problem.Objective) && request.Problem.Jobs.Count is > 0 and <= LongestQueue
            ? ArrivalPattern.Learn(request)
            : null;

    /// <summary>
    /// Solves the problem as it stands, lets drawn futures choose each oven's first batch, and solves the rest behind those. The note
    /// is null unless that changed some oven's first batch.
    /// </summary>
    public static (Plan Plan, string? Note) Plan(PlanRequest request, ArrivalPattern pattern, SearchOptions options, CancellationToken stop)
    {
        var (problem, started) = (request.Problem, options.TimeLimit?.Clock.GetTimestamp() ?? 0);
        SearchOptions Until(double timeShare, double iterationShare) => options with
        {
            TimeLimit = options.TimeLimit is { } limit
                ? limit with { Length = (limit.Length * timeShare) - limit.Clock.GetElapsedTime(started) }
                : null,
            Iterations = (long?)(options.Iterations * iterationShare),
        };

        var plain = MyopicPlanner.Plan(problem, Until(PlainShare, PlainShare), stop);
        if (plain.Batches.Count == 0)
        {
            return (plain, null);
        }

        var trustsPlain = pattern.Load(problem.Ovens) < LightLoad;
        var timetable = new Timetable(problem);
        var (firstBatches, ovens) = new FirstBatchSelector(request, plain, timetable, new(problem, pattern, options.Seed), trustsPlain)
            .Choose(Until(PlainShare + OpeningsShare, 1), stop);
        var loaded = firstBatches.SelectMany(batch => batch.Jobs);
        var rest = problem with { Jobs = [.. problem.Jobs.ExceptBy(loaded, job => job.Id)], Ovens = ovens };
        var behind = Solver.Solve(rest, Until(1, 1 - PlainShare - OpeningsShare) with { Previous = plain.Batches }, stop);
        var plan = IdleOvens.PutToWork(problem, timetable.Replace(plain, [.. firstBatches, .. behind.Batches]));
        return (plan, LookAheadNote.Describe(problem, timetable, plain, plan));
    }
}

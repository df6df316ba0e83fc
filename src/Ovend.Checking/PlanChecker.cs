using Ovend.Model;

namespace Ovend.Checking;

/// <summary>
/// Judges a plan by the rules alone. It shares no code with the rulebook or the search, not even the model's helpers, so that one
/// mistake cannot hide in both. The search must not call it.
/// </summary>
internal static class PlanChecker
{
    /// <exception cref="InvalidPlanException">The plan breaks a rule, or claims a wrong value or bound.</exception>
    public static void Check(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        foreach (var left in plan.Unschedulable)
        {
            Require(jobs.Remove(left.Id, out var job), Violation.UnknownJob, "an unknown or repeated job is called unschedulable", left.Id);

            // An oven with no last usable time could have run it last.
            var mayBeLeft = problem.Ovens.All(oven => oven.AvailableUntil is not null || !BatchChecker.CanTake(oven, problem.Floor, job!));
            Require(mayBeLeft, Violation.WronglyUnschedulable, "an oven can take it", left.Id);
        }

        var value = Value(problem with { Jobs = [.. jobs.Values] }, plan.Batches);
        Require(value == plan.Value, Violation.WrongValue, $"it is {value}, not {plan.Value}", "value");
        Require(!(plan.LowerBound > value), Violation.WrongBound, $"{plan.LowerBound} is above the value {value}", "lower bound");
    }

    /// <summary>The objective's value for batches that hold every job of the problem.</summary>
    /// <exception cref="InvalidPlanException">The batches break a rule.</exception>
    public static decimal Value(Problem problem, IReadOnlyList<Batch> batches)
    {
        var (ends, burnTime, changeoverCost) = Follow(problem, batches);
        if (ends.Count == 0)
        {
            return 0;
        }

        decimal Lateness(Job job) =>
            ends[job.Id] - job.Due ?? throw new InvalidPlanException(Violation.NoDueTime, $"{job.Id}: no due time");
        var jobs = problem.Jobs;
        return problem.Objective.Terms.Sum(term => term.Weight * term.Criterion switch
        {
            Criterion.MaxLateness => jobs.Max(Lateness),
            Criterion.LateJobs => jobs.Sum(job => Lateness(job) > 0 ? job.Weight : 0),
            Criterion.WeightedTardiness => jobs.Sum(job => job.Weight * Math.Max(0, Lateness(job))),
            Criterion.WeightedCompletion => jobs.Sum(job => job.Weight * ends[job.Id]),
            Criterion.EarlinessTardiness => jobs.Sum(job => job.Weight * Math.Abs(Lateness(job))),
            Criterion.Makespan => ends.Values.Max(),
            Criterion.BurnTime => burnTime,
            Criterion.ChangeoverCost => changeoverCost,
            _ => throw new ArgumentOutOfRangeException(nameof(problem), term.Criterion, "Unknown criterion."),
        });
    }

    private static (Dictionary<string, long> Ends, decimal BurnTime, decimal ChangeoverCost) Follow(
        Problem problem, IReadOnlyList<Batch> batches)
    {
        var unplanned = problem.Jobs.ToDictionary(job => job.Id);
        var ovens = problem.Ovens.ToDictionary(oven => oven.Id);
        var ends = new Dictionary<string, long>(unplanned.Count);
        var (previousStart, burnTime, changeoverCost, boards) = (0L, 0m, 0m, problem.BoardsInUse.ToList());
        foreach (var batch in batches)
        {
            Require(ovens.TryGetValue(batch.Oven, out var oven), Violation.UnknownOven, "unknown oven", batch.Oven);
            Require(batch.Start >= previousStart, Violation.OutOfOrder, "the batches are not in order of start, from 0 on", batch.Oven);
            Require(batch.Jobs.Count > 0, Violation.EmptyBatch, "an empty batch", batch.Oven);
            var jobs = new List<Job>(batch.Jobs.Count);
            foreach (var id in batch.Jobs)
            {
                Require(unplanned.Remove(id, out var job), Violation.UnknownJob, "unknown, or planned twice", id);
                jobs.Add(job!);
                ends.Add(id, batch.End);
            }

            boards.RemoveAll(use => use.To <= batch.Start);
            BatchChecker.Check(oven!, problem.Floor, batch, jobs, boards);
            boards.AddRange(BatchChecker.BoardsOf(problem.Floor, batch.Start, batch.End, jobs));
            burnTime += jobs.Max(job => job.Duration);
            changeoverCost += BatchChecker.ChangeoverOf(problem.Floor, oven!.Family, jobs[0].Family).Cost;
            ovens[batch.Oven] = oven with { AvailableFrom = batch.End, Family = jobs[0].Family };
            previousStart = batch.Start;
        }

        Require(unplanned.Count == 0, Violation.UnplannedJob, "not planned", unplanned.Keys.FirstOrDefault());
        return (ends, burnTime, changeoverCost);
    }

    private static void Require(bool holds, Violation violation, string fault, string? subject)
    {
        if (!holds)
        {
            throw new InvalidPlanException(violation, $"{subject}: {fault}");
        }
    }
}

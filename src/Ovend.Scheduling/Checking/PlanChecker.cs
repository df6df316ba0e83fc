using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.Checking;

/// <summary>
/// Judges a plan by the rules alone. It shares no code with the search, not even the model's helpers, so that one mistake cannot
/// hide in both. The search must not call it.
/// </summary>
internal static class PlanChecker
{
    /// <exception cref="InvalidPlanException">The plan breaks a rule, or claims a wrong value or bound.</exception>
    public static void Check(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        foreach (var left in plan.Unschedulable)
        {
            Require(jobs.Remove(left.Id, out var job), "an unknown or repeated job is called unschedulable", left.Id);
            Require(!problem.Ovens.Any(oven => job!.Size <= oven.Capacity && IsAllowed(oven, job.Family)), "an oven can take it", left.Id);
        }

        var value = Value(problem with { Jobs = [.. jobs.Values] }, plan.Batches);
        Require(value == plan.Value, $"it is {value}, not {plan.Value}", "value");
        Require(!(plan.LowerBound > value), $"{plan.LowerBound} is above the value {value}", "lower bound");
    }

    /// <summary>The objective's value for batches that hold every job of the problem.</summary>
    /// <exception cref="InvalidPlanException">The batches break a rule.</exception>
    public static decimal Value(Problem problem, IReadOnlyList<Batch> batches)
    {
        var ends = Ends(problem, batches);
        if (ends.Count == 0)
        {
            return 0;
        }

        decimal Lateness(Job job) => ends[job.Id] - job.Due ?? throw new InvalidPlanException($"{job.Id}: no due time");
        var jobs = problem.Jobs;
        return problem.Objective switch
        {
            Objective.MaxLateness => jobs.Max(Lateness),
            Objective.LateJobs => jobs.Sum(job => Lateness(job) > 0 ? job.Weight : 0),
            Objective.WeightedTardiness => jobs.Sum(job => job.Weight * Math.Max(0, Lateness(job))),
            Objective.WeightedCompletion => jobs.Sum(job => job.Weight * ends[job.Id]),
            Objective.EarlinessTardiness => jobs.Sum(job => job.Weight * Math.Abs(Lateness(job))),
            Objective.Makespan => ends.Values.Max(),
            _ => throw new ArgumentOutOfRangeException(nameof(problem), problem.Objective, "Unknown objective."),
        };
    }

    private static Dictionary<string, long> Ends(Problem problem, IReadOnlyList<Batch> batches)
    {
        var unplanned = problem.Jobs.ToDictionary(job => job.Id);
        var ovens = problem.Ovens.ToDictionary(oven => oven.Id);
        var ends = new Dictionary<string, long>(unplanned.Count);
        long previousStart = 0;
        foreach (var batch in batches)
        {
            Require(ovens.TryGetValue(batch.Oven, out var oven), "unknown oven", batch.Oven);
            Require(batch.Start >= previousStart, "the batches are not in order of start, from 0 on", batch.Oven);
            Require(batch.Jobs.Count > 0, "an empty batch", batch.Oven);
            var load = new List<Job>(batch.Jobs.Count);
            foreach (var id in batch.Jobs)
            {
                Require(unplanned.Remove(id, out var job), "unknown, or planned twice", id);
                load.Add(job!);
                ends.Add(id, batch.End);
            }

            CheckBatch(problem, oven!, batch, load);
            ovens[batch.Oven] = oven! with { AvailableFrom = batch.End, Family = load[0].Family };
            previousStart = batch.Start;
        }

        Require(unplanned.Count == 0, "not planned", unplanned.Keys.FirstOrDefault());
        return ends;
    }

    private static void CheckBatch(Problem problem, Oven oven, Batch batch, List<Job> load)
    {
        var family = load[0].Family;
        var longest = load.Max(job => job.Duration);
        var setup = family is null || family == oven.Family ? 0 : problem.Setups.GetValueOrDefault(family);
        var fault =
            load.Exists(job => job.Family != family) ? "mixed families"
            : !IsAllowed(oven, family) ? "a family that the oven does not run"
            : load.Sum(job => (long)job.Size) > oven.Capacity ? "over capacity"
            : load.Exists(job => longest > job.MaxDuration) ? "over-burn"
            : load.Exists(job => batch.Start < job.Release) ? "starts before a release"
            : batch.Start < oven.AvailableFrom ? "the oven is not free"
            : batch.End != batch.Start + oven.Handling + setup + longest ? "wrong end"
            : oven.Downtime.Any(window => batch.End > window.From && batch.Start < window.To) ? "in downtime"
            : null;
        if (fault is not null)
        {
            throw new InvalidPlanException($"{oven.Id} at {batch.Start}: {fault}");
        }
    }

    private static bool IsAllowed(Oven oven, string? family) => oven.Families?.Any(allowed => allowed == family) ?? true;

    private static void Require(bool holds, string fault, string? subject)
    {
        if (!holds)
        {
            throw new InvalidPlanException($"{subject}: {fault}");
        }
    }
}

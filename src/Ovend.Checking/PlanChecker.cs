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
            var fitsNowhere = problem.Ovens.All(oven => ContentsFault(oven, [job!]) is not null);
            Require(fitsNowhere, Violation.WronglyUnschedulable, "an oven can take it", left.Id);
        }

        var value = Value(problem with { Jobs = [.. jobs.Values] }, plan.Batches);
        Require(value == plan.Value, Violation.WrongValue, $"it is {value}, not {plan.Value}", "value");
        Require(!(plan.LowerBound > value), Violation.WrongBound, $"{plan.LowerBound} is above the value {value}", "lower bound");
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
            _ => throw new ArgumentOutOfRangeException(nameof(problem), term.Criterion, "Unknown criterion."),
        });
    }

    /// <summary>Judges one batch, such as a command, in any unit of time.</summary>
    /// <param name="oven">As the batch finds it.</param>
    /// <param name="jobs">Those of the batch; at least one.</param>
    /// <exception cref="InvalidPlanException">It breaks a rule.</exception>
    public static void CheckBatch(Oven oven, IReadOnlyDictionary<string, long> setups, Batch batch, IReadOnlyList<Job> jobs)
    {
        if ((ContentsFault(oven, jobs) ?? TimingFault(oven, setups, batch, jobs)) is { } fault)
        {
            throw new InvalidPlanException(fault.Violation, $"{oven.Id} at {batch.Start}: {fault.Text}");
        }
    }

    private static Dictionary<string, long> Ends(Problem problem, IReadOnlyList<Batch> batches)
    {
        var unplanned = problem.Jobs.ToDictionary(job => job.Id);
        var ovens = problem.Ovens.ToDictionary(oven => oven.Id);
        var ends = new Dictionary<string, long>(unplanned.Count);
        long previousStart = 0;
        foreach (var batch in batches)
        {
            Require(ovens.TryGetValue(batch.Oven, out var oven), Violation.UnknownOven, "unknown oven", batch.Oven);
            Require(batch.Start >= previousStart, Violation.OutOfOrder, "the batches are not in order of start, from 0 on", batch.Oven);
            Require(batch.Jobs.Count > 0, Violation.EmptyBatch, "an empty batch", batch.Oven);
            var load = new List<Job>(batch.Jobs.Count);
            foreach (var id in batch.Jobs)
            {
                Require(unplanned.Remove(id, out var job), Violation.UnknownJob, "unknown, or planned twice", id);
                load.Add(job!);
                ends.Add(id, batch.End);
            }

            CheckBatch(oven!, problem.Setups, batch, load);
            ovens[batch.Oven] = oven! with { AvailableFrom = batch.End, Family = load[0].Family };
            previousStart = batch.Start;
        }

        Require(unplanned.Count == 0, Violation.UnplannedJob, "not planned", unplanned.Keys.FirstOrDefault());
        return ends;
    }

    private static Fault? ContentsFault(Oven oven, IReadOnlyList<Job> jobs)
    {
        var (family, longest) = (jobs[0].Family, jobs.Max(job => job.Duration));
        return jobs.Any(job => job.Family != family) ? new(Violation.MixedFamilies, "mixed families")
            : oven.Families?.Any(allowed => allowed == family) == false ? new(Violation.OvenFamily, "a family that the oven does not run")
            : jobs.Sum(job => (long)job.Size) > oven.Capacity ? new(Violation.OverCapacity, "over capacity")
            : jobs.Any(job => longest > job.MaxDuration) ? new(Violation.OverBurn, "over-burn")
            : null;
    }

    private static Fault? TimingFault(Oven oven, IReadOnlyDictionary<string, long> setups, Batch batch, IReadOnlyList<Job> jobs)
    {
        var setup = jobs[0].Family is { } family && family != oven.Family ? setups.GetValueOrDefault(family) : 0;
        return jobs.Any(job => batch.Start < job.Release) ? new(Violation.BeforeRelease, "starts before a release")
            : batch.Start < oven.AvailableFrom ? new(Violation.OvenNotFree, "the oven is not free")
            : batch.End != batch.Start + oven.Handling + setup + jobs.Max(job => job.Duration) ? new(Violation.WrongEnd, "wrong end")
            : oven.Downtime.Any(window => batch.End > window.From && batch.Start < window.To) ? new(Violation.InDowntime, "in downtime")
            : null;
    }

    private static void Require(bool holds, Violation violation, string fault, string? subject)
    {
        if (!holds)
        {
            throw new InvalidPlanException(violation, $"{subject}: {fault}");
        }
    }

    private sealed record Fault(Violation Violation, string Text);
}

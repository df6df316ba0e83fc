using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Literature.Common;

/// <summary>The part of ovend's model that a paper treats.</summary>
/// <param name="Supported">A problem with any other feature is outside it, whether or not one of the rules has words for that.</param>
/// <param name="Rules">Each says how a problem breaks it, or null.</param>
internal sealed record PaperModel(Objective Objective, string Summary, Features Supported, params Func<Problem, string?>[] Rules)
{
    /// <summary>These change nothing in a problem that meets a model's rules.</summary>
    private const Features Harmless = Features.OvenFamilies | Features.LastFamily;

    public static PaperModel Lateness { get; } = new(
        Objective.MaxLateness,
        "max-lateness on one oven, with jobs of size 1 and one family, all on hand",
        Features.Weights,
        OneOven, OneFamily, NoSetups, NoReleases, UnitSizes);

    public static PaperModel Unlimited { get; } = new(
        Objective.MaxLateness,
        "max-lateness on one oven that holds all the jobs at once, of one family and all on hand",
        Features.Weights | Features.Sizes,
        OneOven, OneFamily, NoSetups, NoReleases, RoomForAll);

    public static PaperModel LateJobs { get; } = new(
        Objective.LateJobs,
        "late-jobs on one oven of capacity 1, with family setups, and jobs of weight 1, all on hand",
        Features.SeveralFamilies | Features.Setups,
        OneOven, OneSlot, ColdStart, NoReleases, UnitWeights);

    public static PaperModel Completion { get; } = new(
        Objective.WeightedCompletion,
        "weighted-completion on identical ovens, with sizes, releases and one duration for each family",
        Features.SeveralOvens | Features.SeveralFamilies | Features.Releases | Features.Sizes | Features.Weights,
        IdenticalOvens, NoSetups, OneDurationPerFamily);

    public static PaperModel Earliness { get; } = new(
        Objective.EarlinessTardiness,
        "earliness-tardiness on one oven, with jobs of weight 1 and one family, all on hand, and one loose due time",
        Features.Sizes,
        OneOven, OneFamily, NoSetups, NoReleases, UnitWeights, LooseCommonDue);

    /// <summary>The first thing that puts a problem outside the model, or null. Jobs that no oven takes do not count.</summary>
    public string? WhyNot(Problem problem)
    {
        var placeable = problem.Placeable();
        return problem.Objective != Objective
            ? $"its objective is {problem.Objective.Name()}"
            : Rules.Prepend(NoFloorRules).Append(NoPlantRules).Append(NoOtherFeature).Select(rule => rule(placeable))
                .FirstOrDefault(reason => reason is not null);
    }

    private string? NoOtherFeature(Problem problem) =>
        (problem.Features & ~(Supported | Harmless)) is not Features.None and var others ? $"it uses {others}" : null;

    private static string? NoPlantRules(Problem problem) =>
        AnyOven(problem, oven => oven.Handling > 0, "has a handling time")
        ?? AnyOven(problem, oven => oven.AvailableFrom > 0, "is not free at the start")
        ?? AnyOven(problem, oven => oven.Downtime.Count > 0, "has downtime")
        ?? AnyJob(problem, job => job.MaxDuration is not null, "has a maxDuration")
        ?? AnyJob(problem, job => job.Hot, "is hot");

    private static string? NoFloorRules(Problem problem) =>
        Uses(problem, Features.Staffing, "it has staffed hours")
        ?? Uses(problem, Features.Boards, "its jobs share a stock of boards")
        ?? Uses(problem, Features.ChangeoverPairs, "it lists changeovers between pairs of families")
        ?? Uses(problem, Features.SetupAhead, "it has setupAhead")
        ?? AnyJob(problem, job => job.Temperature != problem.Jobs[0].Temperature, "differs from the first in temperature")
        ?? AnyJob(problem, job => job.Ovens is not null, "lists its ovens")
        ?? AnyOven(problem, oven => oven.AvailableUntil is not null, "has an availableUntil");

    private static string? Uses(Problem problem, Features feature, string fault) => problem.Features.HasFlag(feature) ? fault : null;

    private static string? OneOven(Problem problem) => problem.Ovens.Count == 1 ? null : $"it has {problem.Ovens.Count} ovens";

    private static string? OneSlot(Problem problem) => AnyOven(problem, oven => oven.Capacity > 1, "has a capacity above 1");

    private static string? ColdStart(Problem problem) =>
        AnyOven(problem, oven => problem.SetupOf(oven.Family) > 0, "starts set up for a family");

    private static string? RoomForAll(Problem problem) =>
        AnyOven(problem, oven => oven.Capacity < problem.Jobs.Sum(job => (long)job.Size), "has too small a capacity for all the jobs");

    private static string? IdenticalOvens(Problem problem) =>
        AnyOven(problem, oven => oven.Capacity != problem.Ovens[0].Capacity, "differs from the first in capacity")
        ?? AnyOven(problem, oven => !problem.Jobs.All(job => BatchRules.CanTake(oven, job)), "does not run every family");

    private static string? OneFamily(Problem problem) =>
        AnyJob(problem, job => job.Family != problem.Jobs[0].Family, "differs from the first in family");

    private static string? NoSetups(Problem problem) => AnyJob(problem, job => problem.SetupOf(job.Family) > 0, "needs a setup");

    private static string? NoReleases(Problem problem) => AnyJob(problem, job => job.Release > 0, "has a release time");

    private static string? UnitSizes(Problem problem) => AnyJob(problem, job => job.Size != 1, "has a size above 1");

    private static string? UnitWeights(Problem problem) => AnyJob(problem, job => job.Weight != 1, "has a weight other than 1");

    private static string? OneDurationPerFamily(Problem problem)
    {
        var families = problem.Jobs.ToLookup(job => job.Family);
        return AnyJob(
            problem, job => job.Duration != families[job.Family].First().Duration, "differs in duration from others of its family");
    }

    private static string? LooseCommonDue(Problem problem)
    {
        var work = problem.Jobs.Sum(job => job.Duration);
        return AnyJob(problem, job => job.Due != problem.Jobs[0].Due, "differs from the first in its due time")
            ?? AnyJob(problem, job => job.Due < work, "is due sooner than the sum of all durations")
            ?? (work > long.MaxValue / 4 / Math.Max(1, problem.Jobs.Count) ? "its durations have too many digits to add up exactly" : null);
    }

    private static string? AnyJob(Problem problem, Func<Job, bool> breaks, string fault) =>
        problem.Jobs.FirstOrDefault(breaks) is { } job ? $"job '{job.Id}' {fault}" : null;

    private static string? AnyOven(Problem problem, Func<Oven, bool> breaks, string fault) =>
        problem.Ovens.FirstOrDefault(breaks) is { } oven ? $"oven '{oven.Id}' {fault}" : null;
}

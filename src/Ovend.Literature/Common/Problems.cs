using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Literature.Common;

internal static class Problems
{
    public static bool CanPlace(this Problem problem, Job job) => Eligibility.WhyNoOvenTakes(job, problem.Ovens, problem.Floor) is null;

    /// <summary>The problem without the jobs that no oven takes.</summary>
    public static Problem Placeable(this Problem problem) => problem with { Jobs = [.. problem.Jobs.Where(problem.CanPlace)] };

    public static long SetupOf(this Problem problem, string? family) => family is null ? 0 : problem.Floor.Setups.GetValueOrDefault(family);

    /// <summary>For each job, the number of its family, counted from 0 in order of first appearance.</summary>
    public static int[] FamilyNumbers(this IEnumerable<Job> jobs)
    {
        List<string?> families = [.. jobs.Select(job => job.Family).Distinct()];
        return [.. jobs.Select(job => families.IndexOf(job.Family))];
    }
}

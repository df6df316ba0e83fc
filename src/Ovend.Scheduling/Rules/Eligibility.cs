using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>Whether a plant can run a job at all.</summary>
internal static class Eligibility
{
    private const string SplitIt = "Split it into smaller jobs, or set its field split to true.";

    /// <summary>Has the jobs planned that some oven can take, and lists the others as unschedulable.</summary>
    public static Plan PlanEligible(Problem problem, Func<Problem, Plan> planner)
    {
        var (jobs, unschedulable) = (new List<Job>(problem.Jobs.Count), new List<UnschedulableJob>());
        foreach (var job in problem.Jobs)
        {
            if (WhyNoOvenTakes(job, problem.Ovens, problem.Floor) is { } reason)
            {
                unschedulable.Add(new(job.Id, reason));
            }
            else
            {
                jobs.Add(job);
            }
        }

        var plan = planner(problem with { Jobs = jobs });
        return plan with { Unschedulable = [.. unschedulable, .. plan.Unschedulable] };
    }

    /// <summary>The cause and the cure, or null if some oven can take the job.</summary>
    public static string? WhyNoOvenTakes(Job job, IReadOnlyList<Oven> ovens, ShopFloor floor)
    {
        if (BoardsFor(job, floor) is var stock && stock < job.Size)
        {
            return floor.Boards.Any(kind => kind.Id == job.Board)
                ? $"It needs {job.Size} {job.Board} boards, and the plant has {stock}. {SplitIt}"
                : $"The plant has no board '{job.Board}'. Correct the board, or add it to the plant's boards.";
        }

        for (var index = 0; index < ovens.Count; index++)
        {
            if (BatchRules.CanTake(ovens[index], job))
            {
                return null;
            }
        }

        return ovens.Count == 0 ? "There is no oven to plan for." : Advice(job, ovens);
    }

    /// <summary>The stock of the job's kind of board; <see cref="int.MaxValue"/> if it needs none.</summary>
    public static int BoardsFor(Job job, ShopFloor floor) =>
        job.Board is null || floor.Boards.Count == 0 ? int.MaxValue : floor.Boards.FirstOrDefault(kind => kind.Id == job.Board)?.Count ?? 0;

    /// <summary>For a job that an oven could take, but for which the plan has no time.</summary>
    public static UnschedulableJob OutOfTime(string job) =>
        new(job, "No oven that can run it has room for it before its availableUntil. Extend that, or add an oven.");

    private static string Advice(Job job, IReadOnlyList<Oven> ovens)
    {
        var refusing = ovens.ToLookup(oven => BatchRules.WhyNot(oven, job));
        return refusing[Obstacle.Capacity].Max(oven => (int?)oven.Capacity) is { } largest
                ? $"It takes {job.Size} slots, and the largest oven that can run it has {largest}. {SplitIt}"
            : refusing.Contains(Obstacle.JobOvens)
                ? $"It may use only {job.Ovens}, and none of those is an oven that runs its family. Correct its ovens or its family."
            : refusing.FirstOrDefault(group => group.Key != Obstacle.OvenFamily) is { } other
                ? $"The rule {other.Key} keeps it out of every oven that runs its family. Correct the job or the ovens."
            : job.Family is null ? "It has no family, and every oven runs only the families that it lists. Give it one of those."
            : $"No oven runs its family, '{job.Family}'. Correct the family, or add it to an oven's families.";
    }
}

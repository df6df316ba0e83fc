using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Formats.Plans;

/// <summary>A planned batch with its jobs, and the parts of its time in which nothing burns.</summary>
/// <param name="Setup">The ticks at its start that go to a changeover.</param>
/// <param name="Wait">The ticks at its end in which it waits for someone to unload it.</param>
internal sealed record BatchDetails(Batch Batch, IReadOnlyList<Job> Jobs, long Setup, long Wait)
{
    /// <summary>Its family, with its temperature unless that names the family. Empty if it has neither.</summary>
    public string Recipe => Jobs[0] is { Temperature: { } degrees } job && job.Family != Job.FamilyOf(degrees)
        ? $"{job.Family} {degrees} °C".TrimStart()
        : Jobs[0].Family ?? "";

    /// <summary>Like <c>3 BGA, 8 QFP</c>.</summary>
    public string Boards => string.Join(", ", Jobs.Where(job => job.Board is not null).GroupBy(job => job.Board)
        .OrderBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => $"{kind.Sum(job => job.Size)} {kind.Key}"));

    /// <summary>In the plan's order.</summary>
    public static List<BatchDetails> Of(Problem problem, Plan plan)
    {
        var (jobs, floor) = (problem.Jobs.ToDictionary(job => job.Id), new FloorRules(problem.Floor, problem.Jobs));
        var ovens = problem.Ovens.ToDictionary(oven => oven.Id, oven => (oven.Handling, oven.Family));
        var all = new List<BatchDetails>();
        foreach (var batch in plan.Batches)
        {
            var (load, (handling, previous)) = (batch.Jobs.Select(id => jobs[id]).ToList(), ovens.GetValueOrDefault(batch.Oven));
            var rest = Math.Max(0, batch.End - batch.Start - handling - load.Max(job => job.Duration));
            var changeover = floor.Changeovers.Time(floor.Changeovers.NumberOf(previous), floor.Families[load[0]]);
            var setup = problem.Floor.Staffing is null ? rest : Math.Min(rest, changeover);
            all.Add(new(batch, load, setup, rest - setup));
            ovens[batch.Oven] = (handling, load[0].Family);
        }

        return all;
    }
}

using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.Myopic;

/// <summary>Gives times and a value to batches that were not put together by the solver.</summary>
internal sealed class Timetable
{
    private readonly Problem problem;
    private readonly Dictionary<string, Job> jobs;
    private readonly Dictionary<string, BatchRules> rules;

    public Timetable(Problem problem)
    {
        (this.problem, jobs) = (problem, problem.Jobs.ToDictionary(job => job.Id));
        var floor = new FloorRules(problem.Floor, problem.Jobs, isForSearch: true);
        rules = problem.Ovens.ToDictionary(oven => oven.Id, oven => new BatchRules(oven, floor));
    }

    public Job this[string id] => jobs[id];

    public BatchRules RulesOf(Oven oven) => rules[oven.Id];

    /// <summary>The batch at its earliest start in the oven as it stands.</summary>
    public Batch Place(Oven oven, IReadOnlyList<string> ids, long notBefore = 0)
    {
        var (start, end) = RulesOf(oven).Place([.. ids.Select(id => jobs[id])], Math.Max(notBefore, oven.AvailableFrom), oven.Family, null);
        return new(oven.Id, start, end, ids);
    }

    /// <summary>The oven as the batch leaves it.</summary>
    public Oven After(Oven oven, Batch batch) => oven with { AvailableFrom = batch.End, Family = jobs[batch.Jobs[0]].Family };

    /// <summary>The plan with other batches for the same jobs. Its bound still holds.</summary>
    public Plan Replace(Plan plan, IEnumerable<Batch> batches)
    {
        List<Batch> ordered = [.. batches.OrderBy(batch => batch.Start)];
        return plan with { Batches = ordered, Value = PlanValue.Of(problem, ordered) };
    }

    public decimal Tardiness(IEnumerable<Batch> batches) =>
        batches.Sum(batch => batch.Jobs.Sum(id => (decimal)Math.Max(0, batch.End - jobs[id].Due ?? 0)));
}

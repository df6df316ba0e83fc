using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.Myopic;

/// <summary>Gives times and a value to batches that were not put together by the solver.</summary>
internal sealed class Timetable
{
    private readonly Problem problem;
    private readonly Dictionary<string, Job> jobs;
    private readonly FamilyNumbers families;
    private readonly Dictionary<string, BatchRules> rules;

    public Timetable(Problem problem)
    {
        (this.problem, jobs, families) = (problem, problem.Jobs.ToDictionary(job => job.Id), new(problem.Jobs));
        rules = problem.Ovens.ToDictionary(oven => oven.Id, oven => new BatchRules(oven, problem.Setups, families));
    }

    public Job this[string id] => jobs[id];

    public BatchRules RulesOf(Oven oven) => rules[oven.Id];

    /// <summary>The batch at its earliest start in the oven as it stands.</summary>
    public Batch Place(Oven oven, IReadOnlyList<string> ids, long notBefore = 0)
    {
        var rulebook = RulesOf(oven);
        var batch = rulebook.TotalsOf(ids.Select(id => jobs[id]));
        var length = rulebook.Length(batch.Longest, batch.Family, families[oven.Family]);
        var start = rulebook.EarliestStart(Math.Max(notBefore, oven.AvailableFrom), batch.Release, length);
        return new(oven.Id, start, start + length, ids);
    }

    /// <summary>The oven as the batch leaves it.</summary>
    public Oven After(Oven oven, Batch batch) => oven with { AvailableFrom = batch.End, Family = jobs[batch.Jobs[0]].Family };

    /// <summary>The plan with other batches for the same jobs. Its bound still holds.</summary>
    public Plan Replace(Plan plan, IEnumerable<Batch> batches)
    {
        List<Batch> ordered = [.. batches.OrderBy(batch => batch.Start)];
        var planned = problem with { Jobs = [.. ordered.SelectMany(batch => batch.Jobs, (_, id) => jobs[id])] };
        long[] ends = [.. ordered.SelectMany(batch => batch.Jobs, (batch, _) => batch.End)];
        return plan with { Batches = ordered, Value = new Cost(new(planned)).ExactValue(ends) };
    }

    public decimal Tardiness(IEnumerable<Batch> batches) =>
        batches.Sum(batch => batch.Jobs.Sum(id => (decimal)Math.Max(0, batch.End - jobs[id].Due ?? 0)));
}

using Ovend.Plant.Rules;
using Ovend.Scheduling.Model;
using Ovend.Scheduling.WholePlant.Costs;

namespace Ovend.Plant.Planning;

/// <summary>Gives times and a value to batches that were not put together by the solver.</summary>
internal sealed class Timetable(Problem problem)
{
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);

    public Job this[string id] => jobs[id];

    /// <summary>The batch at its earliest start in the oven as it stands.</summary>
    public Batch Place(Oven oven, IReadOnlyList<string> ids, long notBefore = 0)
    {
        var family = jobs[ids[0]].Family;
        var setup = family is null || family == oven.Family ? 0 : problem.Setups.GetValueOrDefault(family);
        var length = oven.Handling + setup + ids.Max(id => jobs[id].Duration);
        var start = Availability.EarliestStart(oven, Math.Max(notBefore, ids.Max(id => jobs[id].Release)), length);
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

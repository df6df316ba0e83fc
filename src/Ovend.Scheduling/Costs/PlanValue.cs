using Ovend.Model;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Costs;

/// <summary>The objective's exact value, in the problem's own weights. The search's sums are only for comparing.</summary>
internal static class PlanValue
{
    /// <summary>The plan of those batches that end in time. The jobs of the others are unschedulable.</summary>
    /// <param name="batches">In order of start.</param>
    public static Plan PlanOf(Problem problem, IReadOnlyList<Batch> batches)
    {
        var until = problem.Ovens.ToDictionary(oven => oven.Id, oven => oven.AvailableUntil);
        var byLateness = batches.ToLookup(batch => batch.End > until[batch.Oven]);
        List<Batch> inTime = [.. byLateness[false]];
        return new(inTime, Of(problem, inTime))
        {
            Unschedulable = [.. byLateness[true].SelectMany(batch => batch.Jobs).Select(Eligibility.OutOfTime)],
        };
    }

    /// <param name="batches">In order of start. The jobs that they leave out cost nothing.</param>
    public static decimal Of(Problem problem, IReadOnlyList<Batch> batches)
    {
        var jobs = new Lazy<Dictionary<string, Job>>(() => problem.Jobs.ToDictionary(job => job.Id));
        var endOf = batches.SelectMany(batch => batch.Jobs, (batch, id) => (id, batch.End)).ToDictionary();

        // In the problem's order, so that a sum with too many digits is always rounded alike.
        var ends = problem.Jobs.Where(job => endOf.ContainsKey(job.Id)).Select(job => (job, endOf[job.Id]));
        return batches.Count == 0 ? 0 : problem.Objective.Terms.Sum(term => term.Weight * term.Criterion switch
        {
            Criterion.BurnTime => batches.Sum(batch => (decimal)batch.Jobs.Max(id => jobs.Value[id].Duration)),
            Criterion.ChangeoverCost => ChangeoverCost(problem, batches.Select(batch => (batch.Oven, jobs.Value[batch.Jobs[0]]))),
            _ => Of(CostTerm.Of(term.Criterion), ends),
        });
    }

    /// <summary>A term that charges jobs for their ends, before its weight.</summary>
    public static decimal Of(CostTerm term, IEnumerable<(Job Job, long End)> ends)
    {
        var (worst, sum) = (long.MinValue, 0m);
        foreach (var (job, end) in ends)
        {
            var charge = term.Charge(end - term.ReferenceTime(job.Due ?? JobData.NoDue));
            worst = Math.Max(worst, charge);
            sum += !term.UsesWeights || charge == 0 ? 0 : job.Weight * charge;
        }

        return term.Shape == Shape.Worst ? worst : sum;
    }

    private static decimal ChangeoverCost(Problem problem, IEnumerable<(string Oven, Job First)> batches)
    {
        var floor = new FloorRules(problem.Floor, problem.Jobs);
        var (last, total) = (problem.Ovens.ToDictionary(oven => oven.Id, oven => floor.Changeovers.NumberOf(oven.Family)), 0m);
        foreach (var (oven, first) in batches)
        {
            total += floor.Changeovers.Cost(last[oven], last[oven] = floor.Families[first]);
        }

        return total;
    }
}

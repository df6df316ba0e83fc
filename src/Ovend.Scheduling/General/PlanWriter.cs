using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General;

/// <summary>Turns the search's numbers back into the model's names.</summary>
internal static class PlanWriter
{
    public static Plan Plan(Schedule schedule)
    {
        var instance = schedule.Cost.Instance;
        var order = new Ranked[schedule.Sequences.Sum(sequence => sequence.Count)];
        var count = 0;
        foreach (var sequence in schedule.Sequences)
        {
            foreach (var batch in sequence.Batches)
            {
                order[count++] = new(sequence.StartOf(batch.Position), batch.Oven, batch.Position);
            }
        }

        Ranked.Sort(order);
        var plan = PlanValue.PlanOf(instance.Problem, Array.ConvertAll(order, place =>
        {
            var sequence = schedule.Sequences[place.SecondKey];
            return instance.ToBatch(sequence.Oven, sequence[place.Index].Jobs, place.Key, sequence.EndOf(place.Index));
        }));
        return plan.Unschedulable.Count == 0 ? plan : WithLeftovers(instance.Problem, plan);
    }

    /// <summary>A search that is cut short may leave out jobs which an oven with no last usable time can take. They go in last.</summary>
    private static Plan WithLeftovers(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var end = plan.Batches.Select(batch => batch.End).Append(0).Max();
        Oven[] ovens =
        [
            .. problem.Ovens.Where(oven => oven.AvailableUntil is null).Select(oven => oven with
            {
                AvailableFrom = Math.Max(oven.AvailableFrom, end),
                Family = plan.Batches.LastOrDefault(batch => batch.Oven == oven.Id) is { } last ? jobs[last.Jobs[0]].Family : oven.Family,
            }),
        ];
        var left = plan.Unschedulable.ToLookup(job => Array.Exists(ovens, oven => BatchRules.CanTake(oven, jobs[job.Id])));
        var rest = problem with { Jobs = [.. left[true].Select(job => jobs[job.Id])], Ovens = ovens };
        Batch[] all = [.. plan.Batches, .. Dispatcher.Plan(DispatchingRule.EddFit, rest).Batches];
        return new(all, PlanValue.Of(problem, all)) { Unschedulable = [.. left[false]] };
    }
}

using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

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
        return PlanValue.PlanOf(instance.Problem, Array.ConvertAll(order, place =>
        {
            var sequence = schedule.Sequences[place.SecondKey];
            return instance.ToBatch(sequence.Oven, sequence[place.Index].Jobs, place.Key, sequence.EndOf(place.Index));
        }));
    }
}

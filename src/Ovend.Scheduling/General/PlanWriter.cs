using Ovend.Model;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General;

/// <summary>Turns the search's numbers back into the model's names.</summary>
internal static class PlanWriter
{
    public static Plan Plan(Schedule schedule)
    {
        var instance = schedule.Cost.Instance;
        var ends = new long[instance.Jobs.Length];
        var order = new Ranked[schedule.Sequences.Sum(sequence => sequence.Count)];
        var count = 0;
        foreach (var sequence in schedule.Sequences)
        {
            foreach (var batch in sequence.Batches)
            {
                order[count++] = new(sequence.StartOf(batch.Position), batch.Oven, batch.Position);
                foreach (var job in batch.Jobs)
                {
                    ends[job] = sequence.EndOf(batch.Position);
                }
            }
        }

        Ranked.Sort(order);
        var written = Array.ConvertAll(order, place =>
        {
            var sequence = schedule.Sequences[place.SecondKey];
            return instance.ToBatch(sequence.Oven, sequence[place.Index].Jobs, place.Key, sequence.EndOf(place.Index));
        });
        return new(written, schedule.Cost.ExactValue(ends));
    }
}

using Ovend.Scheduling.Model;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.WholePlant.Facts;
using Ovend.Scheduling.WholePlant.Schedules;

namespace Ovend.Scheduling.WholePlant;

/// <summary>Turns the search's numbers back into the model's names.</summary>
internal static class PlanWriter
{
    /// <summary>The jobs are in the problem's order, so that one batch always reads the same.</summary>
    public static Batch Batch(Instance instance, BatchRules oven, Load load, long start, long end)
    {
        var jobs = load.Jobs.ToArray();
        Array.Sort(jobs);
        return new(instance.Problem.Ovens[oven.Index].Id, start, end, Array.ConvertAll(jobs, job => instance.Problem.Jobs[job].Id));
    }

    public static Plan Plan(Schedule schedule)
    {
        var instance = schedule.Cost.Instance;
        var ends = new long[instance.Jobs.Length];
        var order = new Ranked[schedule.Sequences.Sum(sequence => sequence.Count)];
        var count = 0;
        foreach (var sequence in schedule.Sequences)
        {
            foreach (var load in sequence.Loads)
            {
                order[count++] = new(sequence.StartOf(load.Position), load.Oven, load.Position);
                foreach (var job in load.Jobs)
                {
                    ends[job] = sequence.EndOf(load.Position);
                }
            }
        }

        Ranked.Sort(order);
        var batches = Array.ConvertAll(order, place =>
        {
            var sequence = schedule.Sequences[place.SecondKey];
            return Batch(instance, sequence.Oven, sequence[place.Index], place.Key, sequence.EndOf(place.Index));
        });
        return new(batches, schedule.Cost.ExactValue(ends));
    }
}

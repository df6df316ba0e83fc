using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.Costs;

/// <summary>The previous plan without the jobs that have left, and the count of changes to it.</summary>
internal sealed class PreviousPlan
{
    private readonly Place[] places;

    private PreviousPlan(List<(int Oven, int[] Jobs)> batches, Place[] places) => (Batches, this.places) = (batches, places);

    /// <summary>In order. The oven is -1 if it has gone. No job comes twice, but a batch may break any other rule.</summary>
    public IReadOnlyList<(int Oven, int[] Jobs)> Batches { get; }

    /// <summary>Null if the batches hold none of the problem's jobs.</summary>
    public static PreviousPlan? Of(Problem problem, IReadOnlyList<Batch> batches)
    {
        if (batches.Count == 0)
        {
            return null;
        }

        var jobs = new Dictionary<string, int>(problem.Jobs.Count);
        for (var job = 0; job < problem.Jobs.Count; job++)
        {
            jobs[problem.Jobs[job].Id] = job;
        }

        var ovens = problem.Ovens.Index().ToDictionary(oven => oven.Item.Id, oven => oven.Index);
        var counts = new int[ovens.Count];
        var places = new Place[problem.Jobs.Count];
        var kept = new List<(int, int[])>(batches.Count);
        var known = new List<int>();
        foreach (var batch in batches)
        {
            known.Clear();
            foreach (var id in batch.Jobs)
            {
                if (jobs.Remove(id, out var job))
                {
                    known.Add(job);
                }
            }

            if (known.Count > 0)
            {
                var oven = ovens.GetValueOrDefault(batch.Oven, -1);
                kept.Add((oven, [.. known]));
                var place = new Place(kept.Count, known.Count, oven, oven < 0 ? -1 : counts[oven]++);
                known.ForEach(job => places[job] = place);
            }
        }

        return kept.Count == 0 ? null : new(kept, places);
    }

    /// <summary>
    /// A job of the previous plan counts one change if it has lost any of the jobs it was with, one if its oven is another, and one
    /// unless it has the same turn in the same oven.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Changes(BatchState batch, int oven, int position)
    {
        var changes = 0;
        var (counted, together) = (0, 0);
        foreach (var job in batch.Jobs)
        {
            ref readonly var place = ref places[job];
            if (place.Batch == 0)
            {
                continue;
            }

            if (place.Batch != counted)
            {
                (counted, together) = (place.Batch, 0);
                foreach (var other in batch.Count < place.Count ? [] : batch.Jobs)
                {
                    together += places[other].Batch == counted ? 1 : 0;
                }
            }

            changes += (together == place.Count ? 0 : 1) + (place.Oven != oven ? 2 : place.Position != position ? 1 : 0);
        }

        return changes;
    }

    /// <param name="Batch">From 1; 0 for a new job.</param>
    private readonly record struct Place(int Batch, int Count, int Oven, int Position);
}

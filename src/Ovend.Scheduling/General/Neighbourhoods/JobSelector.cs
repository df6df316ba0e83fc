using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>Draws the job that a change starts from: in a long plan where few batches cost, mostly one in or just before those.</summary>
internal sealed class JobSelector(Schedule schedule, SeededRandom random)
{
    /// <summary>With fewer jobs, each is drawn often enough anyway.</summary>
    private const int FewestJobs = 400;

    /// <summary>The work, for each job, after which the costly batches are listed afresh.</summary>
    private const int Staleness = 10;

    private readonly int jobCount = schedule.Cost.Instance.Jobs.Length;

    /// <summary>The job that is due first in each batch that costs. Empty if too many do.</summary>
    private readonly List<int> costly = [];
    private long listAt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Job() => jobCount >= FewestJobs && random.Next(4) > 0 ? NearCost() : random.Next(jobCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NearCost()
    {
        if (schedule.Work >= listAt)
        {
            List();
        }

        if (costly.Count == 0)
        {
            return random.Next(jobCount);
        }

        var job = costly[random.Next(costly.Count)];
        if (random.Next(2) == 0)
        {
            return job;
        }

        var batch = schedule.Members[job].Batch;
        var ahead = schedule.Sequences[batch.Oven][Math.Max(0, batch.Position + 1 - Math.Abs(NeighbourLists.Step(random, 8)))];
        return ahead[random.Next(ahead.Count)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List()
    {
        var (jobs, batchCount) = (schedule.Cost.Instance.Jobs, 0);
        costly.Clear();
        foreach (var sequence in schedule.Sequences)
        {
            for (var position = 0; position < sequence.Count; position++, batchCount++)
            {
                var (batch, index) = (sequence[position], 0);
                if (schedule.Surrogate.OfJobs(batch, batch.Oven, sequence.EndOf(position)) > 0)
                {
                    while (jobs[batch[index]].Due != batch.FirstDue)
                    {
                        index++;
                    }

                    costly.Add(batch[index]);
                }
            }
        }

        // Where every hour of every late job counts, room gained anywhere pays, so the bias is worth less.
        if (costly.Count * (schedule.Cost.Instance.Terms[0].Shape == Shape.Hinge ? 25 : 4) > batchCount)
        {
            costly.Clear();
        }

        schedule.Work += batchCount;
        listAt = schedule.Work + ((long)Staleness * jobCount);
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>What an oven is paid for a job in the <see cref="LagrangianBound"/>, over the least that the job can cost.</summary>
internal sealed class JobPrices
{
    private readonly JobData[] jobs;
    private readonly CostTerm[] terms;
    private readonly bool isWorstCase;
    private readonly Entry[] entries;

    public JobPrices(Instance instance)
    {
        (jobs, isWorstCase) = (instance.Jobs, instance.Terms[0].Shape == Shape.Worst);
        terms = [.. instance.Terms.Where(term => term.ChargesJobs).Select(term => term.WithoutEarliness())];
        entries =
            Array.ConvertAll(jobs, job => new Entry { EarliestEnd = LowerBound.EarliestEnd(instance, job), PerSlot = 1.0 / job.Size });
        for (var job = 0; job < jobs.Length && !isWorstCase; job++)
        {
            Least += entries[job].Least = ExtraCost(job, entries[job].EarliestEnd);
        }
    }

    /// <summary>What the jobs cost if each has the plant to itself. Under a worst case it is 0.</summary>
    public double Least { get; }

    /// <summary>Under a worst case, the most that a job may be past its reference time. Later, it costs more than any price.</summary>
    public long Allowed { get; set; }

    public ref Multiplier this[int job] => ref entries[job].Price;

    /// <summary>What the job costs at this end, over its least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExtraCost(int job, long end)
    {
        ref readonly var data = ref jobs[job];
        end = Math.Max(end, entries[job].EarliestEnd);
        if (isWorstCase)
        {
            return end - terms[0].ReferenceTime(data.Due) > Allowed ? double.MaxValue : 0;
        }

        var total = -entries[job].Least;
        foreach (ref readonly var term in terms.AsSpan())
        {
            total += term.Weight * data.Weight * term.Charge(end - term.ReferenceTime(data.Due));
        }

        return total;
    }

    /// <summary>The most that the job earns for each slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RateOf(int job) => entries[job].Price.Value * entries[job].PerSlot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RateAt(int job, long end) => (entries[job].Price.Value - ExtraCost(job, end)) * entries[job].PerSlot;

    /// <summary>By falling <see cref="RateOf"/>. It is quick where they were in order before the prices moved a little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(int[] order)
    {
        for (var next = 1; next < order.Length; next++)
        {
            var (job, at) = (order[next], next);
            for (var rate = RateOf(job); at > 0 && RateOf(order[at - 1]) < rate; at--)
            {
                order[at] = order[at - 1];
            }

            order[at] = job;
        }
    }

    private struct Entry
    {
        public Multiplier Price;
        public double PerSlot, Least;
        public long EarliestEnd;
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;

namespace Ovend.Scheduling.General.Searching;

/// <summary>
/// A sum is content to leave a hard job late for the sake of many easy ones, and the walk then stays where that job cannot be saved. So a
/// job weighs more each time that it is found to cost, and slowly less while it does not.
/// </summary>
internal sealed class JobWeighting(Schedule schedule)
{
    /// <summary>For each job, the work between two looks.</summary>
    private const int Interval = 120;

    private const double Growth = 1.1;
    private const double Decay = 0.99;

    private long next;

    /// <summary>By job, from 1 up.</summary>
    public double[] Factors { get; } = [.. Enumerable.Repeat(1.0, schedule.Members.Length)];

    /// <summary>Gives the surrogate the factors, cut down to this. The schedule is yet to be repriced.</summary>
    public void Apply(double mostFactor)
    {
        for (var job = 0; job < Factors.Length; job++)
        {
            schedule.Surrogate.Leading.Emphasise(job, Factors[job] = Math.Min(Factors[job], mostFactor));
        }

        next = schedule.Work + ((long)Interval * Factors.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdjustIfDue(double mostFactor)
    {
        if (schedule.Work < next)
        {
            return;
        }

        foreach (var sequence in schedule.Sequences)
        {
            foreach (var batch in sequence.Batches)
            {
                foreach (var job in batch.Jobs)
                {
                    var isPast = schedule.Surrogate.Leading.Charges(job, sequence.EndOf(batch.Position));
                    Factors[job] = Math.Max(1, Factors[job] * (isPast ? Growth : Decay));
                }
            }
        }

        Apply(mostFactor);
        schedule.Reprice();
    }
}

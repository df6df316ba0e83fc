using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>One term of the objective as the <see cref="SurrogateObjective"/> charges it. A struct, to be read in place.</summary>
internal struct SurrogateTerm
{
    private readonly CostTerm term;
    private readonly JobTerm[] jobs;
    private readonly double unit;
    private readonly double jump;
    private readonly double rampLength;
    private double price;
    private double rampSlope;
    private long allowed;

    public SurrogateTerm(Instance instance, CostTerm term, AnnealingParameters parameters)
    {
        (this.term, jump, rampLength) = (term, parameters.LateJump, parameters.LateRamp * instance.MeanLength);
        unit = term.Weight / instance.Terms[0].Weight * LeadingUnit(instance);

        // Where all share one reference time, what is past it has to be fitted in elsewhere, and that is harder the larger it is.
        // Beside other terms, a batch should cost about what its worst job does, or they would never be traded against each other.
        double WorstCaseWeight(JobData job) => instance.Terms.Length > 1 ? 1 / instance.JobsPerBatch
            : term.FromDue ? 1
            : parameters.OvenfulWeight * job.Size / instance.MeanCapacity;
        jobs = Array.ConvertAll(
            instance.Jobs, job => new JobTerm(term.ReferenceTime(job.Due), term.UsesWeights ? job.Weight : WorstCaseWeight(job)));
    }

    /// <summary>What one unit of the leading term, before its weight, comes to in time.</summary>
    public static double LeadingUnit(Instance instance) => instance.Terms[0] switch
    {
        { ChargesJobs: false } leading => leading.Weight / instance.TickCost(leading) / instance.JobsPerBatch,
        var leading => (leading.Shape == Shape.Step ? instance.MeanLength : 1) / (leading.UsesWeights ? instance.MeanWeight : 1),
    };

    /// <summary>A worst-case term charges each job for passing a target: its value in <paramref name="best"/>, less the margin.</summary>
    public void Aim(double levelPrice, in Score best, double margin, bool isSmoothed)
    {
        price = levelPrice * unit;
        var worst = (term.FromDue ? best.Lateness : best.Makespan) / term.Weight;
        allowed = term.Shape == Shape.Worst && double.IsFinite(worst) ? (long)(worst - margin) : 0;
        rampSlope = isSmoothed ? 1 / rampLength : 1;
    }

    /// <summary>The cost of the batch's jobs, and the least that each tick of delay would add to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (double Cost, double Slope) Of(BatchState batch, long end)
    {
        double total = 0, rate = 0;
        if (term.Shape >= Shape.Step)
        {
            (total, rate) = term.Shape == Shape.Absolute ? OnAbsolute(batch, end) : (end > batch.FirstDue ? OnRamp(batch, end) : 0, 0);
        }
        else if (end - allowed >= term.ReferenceTime(batch.FirstDue))
        {
            double time = end - allowed;
            foreach (var index in batch.Jobs)
            {
                var job = jobs[index];
                var weight = Branchless.IfAtLeast(time, job.ReferenceTime, job.Weight);
                total += weight * (time - job.ReferenceTime);
                rate += weight;
            }
        }

        return (total * price, rate * price);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (double Cost, double Slope) OnAbsolute(BatchState batch, long end)
    {
        if (end < batch.FirstDue && batch.FirstDue == batch.LastDue)
        {
            return (batch.Weight * (batch.FirstDue - end), -batch.Weight);
        }

        if (batch.FirstDue == batch.LastDue)
        {
            return (batch.Weight * (end - batch.FirstDue), batch.Weight);
        }

        double total = 0, rate = 0, time = end;
        foreach (var index in batch.Jobs)
        {
            var job = jobs[index];
            var weight = Branchless.IfAtLeast(time, job.ReferenceTime, 2 * job.Weight) - job.Weight;
            total += weight * (time - job.ReferenceTime);
            rate += weight;
        }

        return (total, rate);
    }

    /// <summary>A job that is only just late costs less than its weight, so that the search is drawn to saving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double OnRamp(BatchState batch, long end)
    {
        double total = 0, time = end;
        foreach (var index in batch.Jobs)
        {
            var job = jobs[index];
            var share = double.MinNative(1, jump + ((time - job.ReferenceTime) * rampSlope));
            total += Branchless.IfAtLeast(time - 1, job.ReferenceTime, job.Weight * share);
        }

        return total;
    }

    private readonly record struct JobTerm(double ReferenceTime, double Weight);
}

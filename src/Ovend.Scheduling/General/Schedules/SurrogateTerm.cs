using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>One term of the objective as the <see cref="SurrogateObjective"/> charges it. A struct, to be read in place.</summary>
internal struct SurrogateTerm
{
    private readonly CostTerm term;
    private readonly JobTerm[] usual = [];
    private readonly JobTerm[] jobs;
    private readonly double unit;
    private readonly double jump;
    private readonly double leastWeight;
    private readonly long longestRamp;
    private double price;
    private long ramp;
    private double rampRate;
    private long allowed;

    public SurrogateTerm(Instance instance, CostTerm term, AnnealingParameters parameters)
    {
        // Beside lighter terms, the slope of a ramp would outweigh them.
        (this.term, jump) = (term, parameters.LateJump);
        longestRamp = instance.Terms.Length > 1 ? 0 : (long)(parameters.LateRamp * instance.MeanLength);
        unit = term.Weight / instance.Terms[0].Weight * LeadingUnit(instance);

        // Where all share one reference time, what is past it has to be fitted in elsewhere, and that is harder the larger it is.
        // Beside other terms, a batch should cost about what its worst job does, or they would never be traded against each other.
        double WorstCaseWeight(JobData job) => instance.Terms.Length > 1 ? 1 / instance.JobsPerBatch
            : term.FromDue ? 1
            : parameters.OvenfulWeight * job.Size / instance.MeanCapacity;

        // A job that is late in every plan should not seem worth hurrying.
        jobs = Array.ConvertAll(instance.Jobs, job => term.Shape == Shape.Step && LowerBound.EarliestEnd(instance, job) > job.Due
            ? new JobTerm(JobData.NoDue, 0)
            : new JobTerm(term.ReferenceTime(job.Due), term.UsesWeights ? job.Weight : WorstCaseWeight(job)));
        usual = [.. jobs];
        leastWeight = jobs.Select(job => job.Sums.ToScalar()).Where(weight => weight > 0).DefaultIfEmpty().Min();
    }

    /// <summary>The tie-break on tardiness, in which all jobs weigh the same.</summary>
    public SurrogateTerm(Instance instance) =>
        (term, unit, jobs) = (new(default, Shape.Worst, FromDue: true), 1, Array.ConvertAll(instance.Jobs, job => new JobTerm(job.Due, 1)));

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
        ramp = isSmoothed ? longestRamp : 0;
        rampRate = ramp > 0 ? (1 - jump) / ramp : 1;
    }

    /// <summary>Whether the job costs anything at this end.</summary>
    public readonly bool Charges(int job, long end) => end - allowed > jobs[job].Times.ToScalar();

    /// <summary>Makes the job weigh so many times what it usually does.</summary>
    public readonly void Emphasise(int job, double factor) =>
        jobs[job] = new(usual[job].Times.ToScalar(), factor * usual[job].Sums.ToScalar());

    /// <summary>What passing a job's reference time costs at the least: for each tick, and in all.</summary>
    public readonly (double Rate, double Most) LeastKink() => term.Shape == Shape.Step
        ? (price * leastWeight, price * leastWeight * (ramp > 0 ? jump : 1))
        : (term is { Shape: Shape.Hinge, FromDue: false } ? 0 : price * leastWeight, double.MaxValue);

    /// <summary>Adds what the batch's jobs cost around this end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(ref LinearCost cost, BatchState batch, long end)
    {
        var first = term.ReferenceTime(batch.FirstDue) + allowed;
        if (term.Shape == Shape.Absolute)
        {
            var (late, all) = (Passed(batch, end, 0, ref cost), Passed(batch, LinearCost.Endless));
            Add(ref cost, late + late - all, price, 0);
        }
        else if (end < first)
        {
            cost.Narrow(-LinearCost.Endless, first);
        }
        else if (term.Shape == Shape.Step)
        {
            AddStep(ref cost, batch, end);
        }
        else if (term is { Shape: Shape.Hinge, FromDue: false })
        {
            cost.Slope += price * batch.Weight;
        }
        else
        {
            Add(ref cost, Passed(batch, end, allowed, ref cost), price, allowed);
        }
    }

    /// <summary>What one job costs at this end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Of(int index, long end)
    {
        ref readonly var job = ref jobs[index];
        var past = end - allowed - job.Times.ToScalar();
        var charge = term.Shape switch
        {
            Shape.Absolute => Math.Abs(past),
            Shape.Step => Branchless.IfAtLeast(past, 1, double.MinNative(1, jump + (past * rampRate))),
            _ => double.MaxNative(0, past),
        };
        return price * job.Sums.ToScalar() * charge;
    }

    /// <summary>A job that is only just late costs less than its weight, so that the search is drawn to saving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void AddStep(ref LinearCost cost, BatchState batch, long end)
    {
        var late = Passed(batch, end, 1, ref cost);
        cost.Base += price * late.ToScalar();
        if (ramp > 0 && late.ToScalar() > 0)
        {
            var nearly = late - Passed(batch, end, ramp + 1, ref cost);
            cost.Base -= price * (1 - jump) * nearly.ToScalar();
            Add(ref cost, nearly, price * rampRate, 0);
        }
    }

    /// <summary>Adds a rate for each tick from the jobs' reference times and the offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref LinearCost cost, Vector128<double> sums, double rate, long offset)
    {
        cost.Slope += rate * sums.ToScalar();
        cost.Base -= rate * (sums[1] + (offset * sums.ToScalar()));
    }

    /// <summary>Sums the jobs whose reference time and the offset are past at this end, and narrows the cost to match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector128<double> Passed(BatchState batch, long end, long offset, ref LinearCost cost)
    {
        var (sums, time) = (Vector128<double>.Zero, Vector128.Create((double)(end - offset)));
        var (limits, none) = (Vector128.Create((double)-LinearCost.Endless), Vector128.Create((double)-LinearCost.Endless));
        var (second, negative) = (Vector128.Create(0, -1L).AsDouble(), Vector128.Create(0, -0.0));
        var all = jobs;
        foreach (var index in batch.Jobs)
        {
            // The first lane keeps the last time that is past, and the second the first that is not, negated.
            ref readonly var job = ref all[index];
            var isPast = Vector128.GreaterThanOrEqual(time, job.Times);
            sums += isPast & job.Sums;
            limits = Vector128.MaxNative(limits, Vector128.ConditionalSelect(isPast ^ second, job.Times ^ negative, none));
        }

        var (last, next) = (double.ConvertToIntegerNative<long>(limits[0]), -double.ConvertToIntegerNative<long>(limits[1]));
        cost.Narrow(last + offset, next + offset - 1);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector128<double> Passed(BatchState batch, long end)
    {
        var ignored = LinearCost.Zero;
        return Passed(batch, end, 0, ref ignored);
    }

    private readonly struct JobTerm(double time, double weight)
    {
        /// <summary>The reference time, twice.</summary>
        public readonly Vector128<double> Times = Vector128.Create(time);

        /// <summary>The weight, and the weight times the reference time.</summary>
        public readonly Vector128<double> Sums = Vector128.Create(weight, weight * time);
    }
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// What the search descends: a stand-in for <see cref="Cost"/> that is a sum over the jobs and the batches, and has slopes where the
/// objective has plateaus. Its unit is time. Plans are never ranked by it.
/// </summary>
internal sealed class SurrogateObjective
{
    /// <summary>How much dearer each level is than the next, when none may be traded for another.</summary>
    public const double Strict = 256;

    /// <summary>Under <see cref="Shape.Step"/>, the share of its weight that a job costs when it is only just late.</summary>
    private const double Jump = 0.3;

    /// <summary>How many mean batch lengths later it costs all its weight.</summary>
    private const double Ramp = 4;

    /// <summary>A surcharge on room that is highest for a half-full batch, and so draws jobs out of the emptier of two.</summary>
    private const double HalfFull = 0.7;

    /// <summary>What an ovenful of jobs weighs when all are measured from the present.</summary>
    private const double OvenfulWeight = 3;

    private readonly Cost cost;
    private readonly ObjectiveTerm objective;
    private readonly JobData[] jobs;
    private readonly Term[] terms;
    private readonly double valueUnit;
    private readonly Tariff[] tariffs;
    private double hotPrice;
    private double valuePrice;
    private double tardinessPrice;
    private double changePrice;
    private double endPrice;
    private double rampSlope;
    private long allowed;
    private bool hasExtras;

    public SurrogateObjective(Cost cost)
    {
        var instance = cost.Instance;
        (this.cost, objective, jobs) = (cost, instance.Term, instance.Jobs);
        tariffs = new Tariff[instance.Ovens.Length];
        valueUnit = objective.Shape == Shape.Worst ? 1 : (objective.Shape == Shape.Step ? instance.MeanLength : 1) / instance.MeanWeight;
        terms = new Term[jobs.Length];
        for (var job = 0; job < terms.Length; job++)
        {
            // Where all share one reference time, what is past it has to be fitted in elsewhere, and that is harder the larger it is.
            var weight = objective.Shape != Shape.Worst ? jobs[job].Weight
                : objective.FromDue ? 1
                : OvenfulWeight * jobs[job].Size / instance.MeanCapacity;
            terms[job] = new(objective.ReferenceTime(jobs[job].Due), weight);
        }

        Aim(Level.Objective, Strict, 0, 0);
    }

    /// <summary>Whether a batch costs more or less for its turn in the oven alone.</summary>
    public bool CountsTurns => changePrice > 0;

    /// <summary>Whether a job costs more for ending later, even in good time.</summary>
    public bool CountsEnds => endPrice > 0;

    /// <summary>Prices <paramref name="level"/> at one, and each level above it <paramref name="strictness"/> times the next.</summary>
    /// <param name="target">Under a worst-case objective, the value that each job is charged for exceeding.</param>
    /// <param name="smoothing">From 0 to 1, how much the objective's plateaus are tilted.</param>
    public void Aim(Level level, double strictness, double target, double smoothing)
    {
        var instance = cost.Instance;
        var price = 1.0;
        double Next(Level priced) => priced > level ? 0 : priced == level ? price : price *= strictness;
        endPrice = Next(Level.Ends);
        changePrice = cost.Previous is null ? 0 : Next(Level.Changes) * instance.MeanLength;
        var ovenTimePrice = Next(Level.OvenTime);
        tardinessPrice = Next(Level.Tardiness);
        valuePrice = Next(Level.Objective) * valueUnit;
        hotPrice = Next(Level.Hot) * (strictness < Strict ? 1 : jobs.Length);
        allowed = objective.Shape == Shape.Worst ? (long)target : 0;
        rampSlope = smoothing > 0 ? 1 / (Ramp * instance.MeanLength) : 1;
        hasExtras = tardinessPrice > 0 || instance.HotCount > 0;

        // A large oven's time is worth more.
        foreach (var oven in instance.Ovens)
        {
            var slotPrice = smoothing * objective.RoomPrice / instance.MeanCapacity;
            tariffs[oven.Index] = new(ovenTimePrice + (slotPrice * oven.Capacity), slotPrice * HalfFull / oven.Capacity, oven.Capacity);
        }
    }

    /// <summary>For each tick of a batch of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OvenTimePrice(int oven, long size)
    {
        ref readonly var tariff = ref tariffs[oven];
        return tariff.Base + (tariff.Bend * (size * (tariff.Capacity - size)));
    }

    /// <summary>A batch at its turn in an oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState load, int oven, int position, long end, long length, out double slope) =>
        Of(load, end, out slope) + (OvenTimePrice(oven, load.Size) * length)
        + (CountsTurns ? changePrice * cost.Previous!.Changes(load, oven, position) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState load, int oven, int position, long end, long length) => Of(load, oven, position, end, length, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState load, long end) => Of(load, end, out _);

    /// <summary>The jobs alone.</summary>
    /// <param name="slope">No delay costs less than this for each tick.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState load, long end, out double slope)
    {
        double total = 0, rate = 0;
        if (objective.Shape >= Shape.Step)
        {
            (total, rate) = objective.Shape == Shape.Absolute ? OnAbsolute(load, end) : (end > load.FirstDue ? OnRamp(load, end) : 0, 0);
        }
        else if (end - allowed >= objective.ReferenceTime(load.FirstDue))
        {
            double time = end - allowed;
            foreach (var job in load.Jobs)
            {
                var term = terms[job];
                var weight = Branchless.IfAtLeast(time, term.ReferenceTime, term.Weight);
                total += weight * (time - term.ReferenceTime);
                rate += weight;
            }
        }

        (total, rate) = (total * valuePrice, rate * valuePrice);
        if (hasExtras)
        {
            var extras = Extras(load, end);
            (total, rate) = (total + extras.Cost, rate + extras.Slope);
        }

        slope = rate;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Cost, double Slope) Extras(BatchState load, long end)
    {
        double tardiness = 0, late = 0;
        if (tardinessPrice > 0 && end >= load.FirstDue)
        {
            foreach (var job in load.Jobs)
            {
                var past = end - jobs[job].Due;
                tardiness += Branchless.Positive(past);
                late += ~past >>> 63;
            }
        }

        var tickPrice = (hotPrice * load.HotCount) + (endPrice * load.Count);
        return ((tardinessPrice * tardiness) + (tickPrice * end), (tardinessPrice * late) + tickPrice);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Cost, double Slope) OnAbsolute(BatchState load, long end)
    {
        if (end < load.FirstDue && load.FirstDue == load.LastDue)
        {
            return (load.Weight * (load.FirstDue - end), -load.Weight);
        }

        if (load.FirstDue == load.LastDue)
        {
            return (load.Weight * (end - load.FirstDue), load.Weight);
        }

        double total = 0, rate = 0, time = end;
        foreach (var job in load.Jobs)
        {
            var term = terms[job];
            var weight = Branchless.IfAtLeast(time, term.ReferenceTime, 2 * term.Weight) - term.Weight;
            total += weight * (time - term.ReferenceTime);
            rate += weight;
        }

        return (total, rate);
    }

    /// <summary>A job that is only just late costs less than its weight, so that the search is drawn to saving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OnRamp(BatchState load, long end)
    {
        double total = 0, time = end;
        foreach (var job in load.Jobs)
        {
            var term = terms[job];
            var share = double.MinNative(1, Jump + ((time - term.ReferenceTime) * rampSlope));
            total += Branchless.IfAtLeast(time - 1, term.ReferenceTime, term.Weight * share);
        }

        return total;
    }

    private readonly record struct Tariff(double Base, double Bend, int Capacity);

    private readonly record struct Term(double ReferenceTime, double Weight);
}

using System.Runtime.CompilerServices;
using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.WholePlant;

/// <summary>
/// What the annealer descends: a stand-in for <see cref="Cost"/> that is a sum over the batches and has slopes where the objective has
/// plateaus. Its unit is time. Plans are never ranked by it.
/// </summary>
internal sealed class Guide
{
    /// <summary>How much dearer each level is than the next, when none may be traded for another.</summary>
    public const double Strict = 256;

    private readonly Cost cost;
    private readonly JobFacts[] jobs;
    private readonly double valueUnit;
    private readonly double[] ovenTimePrices;
    private double hotPrice;
    private double valuePrice;
    private double tardinessPrice;
    private double changePrice;
    private double allowed;
    private double rampSlope;

    public Guide(Cost cost)
    {
        var instance = cost.Instance;
        this.cost = cost;
        jobs = instance.Jobs;
        ovenTimePrices = new double[instance.Ovens.Length];
        valueUnit = cost.IsWorstCase ? 1 : (instance.Objective.IsTime() ? 1 : instance.MeanLength) / instance.MeanWeight;
        Aim(Level.Objective, Strict, 0, 0);
    }

    /// <summary>Whether a batch costs more or less for its turn in the oven alone.</summary>
    public bool CountsTurns => changePrice > 0;

    /// <summary>Prices <paramref name="level"/> at one, and each level above it <paramref name="strictness"/> times the next.</summary>
    /// <param name="target">Under a worst-case objective, the value that each batch is charged for exceeding.</param>
    /// <param name="smoothing">From 0 to 1, how much the objective's plateaus are tilted.</param>
    public void Aim(Level level, double strictness, double target, double smoothing)
    {
        var instance = cost.Instance;
        var price = 1.0;
        double Next(Level priced) => priced > level ? 0 : priced == level ? price : price *= strictness;
        changePrice = Next(Level.Changes) * instance.MeanLength;
        var ovenTimePrice = Next(Level.OvenTime);
        tardinessPrice = Next(Level.Tardiness);
        valuePrice = Next(Level.Objective) * valueUnit;
        hotPrice = Next(Level.Hot) * (strictness < Strict ? 1 : jobs.Length);
        tardinessPrice += valuePrice * cost.Prices.Tardiness;
        ovenTimePrice += valuePrice * cost.Prices.OvenTime;
        allowed = target;
        rampSlope = instance.Objective == Objective.LateJobs && smoothing > 0 ? 1 / (4 * instance.MeanLength) : 0;

        // Oven time that is saved anywhere is room for the batches that set the value, and a large oven's is worth more.
        var roomPrice = smoothing * instance.Objective switch
        {
            Objective.MaxLateness => 0.1,
            Objective.Makespan => 0.3,
            Objective.LateJobs => 0.05,
            Objective.WeightedTardiness => 0.1,
            _ => 0,
        };
        foreach (var oven in instance.Ovens)
        {
            ovenTimePrices[oven.Index] = ovenTimePrice + (roomPrice * oven.Capacity / instance.MeanCapacity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(Load load, int oven, int position, long end, long length)
    {
        double value;
        if (rampSlope > 0)
        {
            value = end <= load.FirstDue ? 0 : LateWeightOnRamp(load, end);
        }
        else
        {
            value = cost.Value(load, end);
            value = cost.IsWorstCase ? double.MaxNative(value - allowed, 0) : value;
        }

        var total = (valuePrice * value) + (ovenTimePrices[oven] * length);
        if (load.HotCount > 0)
        {
            total += hotPrice * load.HotCount * end;
        }

        return tardinessPrice > 0 ? total + TieBreaks(load, oven, position, end) : total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TieBreaks(Load load, int oven, int position, long end) =>
        (tardinessPrice * cost.Tardiness(load, end)) + (CountsTurns ? changePrice * cost.Previous!.Changes(load, oven, position) : 0);

    /// <summary>A job that is only just late costs less than its weight, so that the search is drawn to saving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LateWeightOnRamp(Load load, long end)
    {
        if ((end - load.LastDue) * rampSlope >= 1)
        {
            return load.Weight;
        }

        double total = 0;
        foreach (var index in load.Jobs)
        {
            ref readonly var job = ref jobs[index];
            total += end > job.Due ? job.Weight * double.MinNative(1, 0.3 + ((end - job.Due) * rampSlope)) : 0;
        }

        return total;
    }
}

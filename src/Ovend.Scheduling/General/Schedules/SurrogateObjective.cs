using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// What the search descends: a stand-in for <see cref="Cost"/> that is a sum over the jobs and the batches, and has slopes where the
/// objective has plateaus. Its unit is time. Plans are never ranked by it.
/// </summary>
internal sealed class SurrogateObjective
{
    /// <summary>How much dearer each level is than the next, when none may be traded for another.</summary>
    public const double Strict = 256;

    private readonly Cost cost;
    private readonly AnnealingParameters parameters;
    private readonly JobData[] jobs;
    private readonly Tariff[] tariffs;
    private readonly SurrogateTerm[] others;
    private readonly bool chargesBatches;
    private SurrogateTerm leading;
    private double unplannedPrice;
    private double batchPrice;
    private double hotPrice;
    private double tardinessPrice;
    private double changePrice;
    private double endPrice;
    private bool hasExtras;

    /// <summary>Only the leading term and the oven time cost anything. The hot loops then make no call.</summary>
    private bool isPlain;

    public SurrogateObjective(Cost cost, AnnealingParameters parameters)
    {
        var instance = cost.Instance;
        (this.cost, this.parameters, jobs, tariffs) = (cost, parameters, instance.Jobs, new Tariff[instance.Ovens.Length]);

        // If no term charges the jobs, one of no weight stands in, so that the first needs no test.
        var ofJobs = instance.Terms.Where(term => term.ChargesJobs).DefaultIfEmpty(CostTerm.Of(Criterion.WeightedCompletion));
        SurrogateTerm[] terms = [.. ofJobs.Select(term => new SurrogateTerm(instance, term, parameters))];
        (leading, others, chargesBatches) = (terms[0], terms[1..], cost.ChargesBatches);
        Aim(Level.Objective, Strict, default, 0, 0);
    }

    /// <summary>Whether a batch costs more or less for its turn in the oven alone.</summary>
    public bool CountsTurns => changePrice > 0;

    /// <summary>Whether a job costs more for ending later, even in good time.</summary>
    public bool CountsEnds => endPrice > 0;

    /// <summary>Prices <paramref name="level"/> at one, and each level above it <paramref name="strictness"/> times the next.</summary>
    /// <param name="margin">How far under its value in <paramref name="best"/> a worst-case term aims.</param>
    /// <param name="smoothing">From 0 to 1, how much the objective's plateaus are tilted.</param>
    public void Aim(Level level, double strictness, in Score best, double margin, double smoothing)
    {
        var instance = cost.Instance;
        var price = 1.0;
        double Next(Level priced) => priced > level ? 0 : priced == level ? price : price *= strictness;
        endPrice = Next(Level.Ends);
        changePrice = cost.Previous is null ? 0 : Next(Level.Changes) * instance.MeanLength;
        var ovenTimePrice = Next(Level.OvenTime);
        tardinessPrice = Next(Level.Tardiness);
        var valuePrice = Next(Level.Objective);
        hotPrice = Next(Level.Hot) * (strictness < Strict ? 1 : jobs.Length);
        unplannedPrice = instance.HotCount > 0 ? hotPrice * strictness : hotPrice;
        batchPrice = valuePrice * SurrogateTerm.LeadingUnit(instance) / instance.Terms[0].Weight;
        hasExtras = tardinessPrice > 0 || instance.HotCount > 0 || others.Length > 0 || instance.HasLastTimes;
        isPlain = !hasExtras && !chargesBatches && !CountsTurns;
        leading.Aim(valuePrice, best, margin, smoothing > 0);
        foreach (ref var term in others.AsSpan())
        {
            term.Aim(valuePrice, best, margin, smoothing > 0);
        }

        // A large oven's time is worth more.
        foreach (var oven in instance.Ovens)
        {
            var slotPrice = smoothing * parameters.For(instance.Terms[0].Criterion).RoomPrice / instance.MeanCapacity;
            var bend = slotPrice * parameters.HalfFullSurcharge / oven.Capacity;
            tariffs[oven.Index] = new(ovenTimePrice + (slotPrice * oven.Capacity), bend, oven.Capacity);
        }
    }

    /// <summary>For each tick of a batch of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OvenTimePrice(int oven, long size)
    {
        ref readonly var tariff = ref tariffs[oven];
        return tariff.Base + (tariff.Bend * (size * (tariff.Capacity - size)));
    }

    /// <summary>A batch itself, whenever it runs: its oven time, and what the objective charges for its burn and its changeover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfBatch(int oven, long size, long length, long longest, int family, int previousFamily) =>
        (OvenTimePrice(oven, size) * length) + (chargesBatches ? batchPrice * cost.OfBatch(longest, family, previousFamily) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfBatch(BatchState batch, int oven, long length, int previousFamily) =>
        OfBatch(oven, batch.Size, length, batch.Longest, batch.Family, previousFamily);

    /// <summary>A batch and its jobs, at its turn in an oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState batch, int oven, int position, long end, long length, int previousFamily, out double slope)
    {
        (var total, slope) = isPlain ? leading.Of(batch, end) : InFull(batch, oven, position, end, length, previousFamily);
        return isPlain ? total + (OvenTimePrice(oven, batch.Size) * length) : total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState batch, int oven, int position, long end, long length, int previousFamily) =>
        Of(batch, oven, position, end, length, previousFamily, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfJobs(BatchState batch, int oven, long end) => OfJobs(batch, oven, end, out _);

    /// <param name="slope">No delay costs less than this for each tick.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfJobs(BatchState batch, int oven, long end, out double slope)
    {
        var (total, rate) = leading.Of(batch, end);
        if (hasExtras)
        {
            var extras = Extras(batch, oven, end);
            (total, rate) = (total + extras.Cost, rate + extras.Slope);
        }

        slope = rate;
        return total;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private (double Cost, double Slope) InFull(BatchState batch, int oven, int position, long end, long length, int previousFamily) => (
        OfJobs(batch, oven, end, out var slope) + OfBatch(batch, oven, length, previousFamily)
            + (CountsTurns ? changePrice * cost.Previous!.Changes(batch, oven, position) : 0),
        slope);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Cost, double Slope) Extras(BatchState batch, int oven, long end)
    {
        double tardiness = 0, late = 0;
        if (tardinessPrice > 0 && end >= batch.FirstDue)
        {
            foreach (var job in batch.Jobs)
            {
                var past = end - jobs[job].Due;
                tardiness += Branchless.Positive(past);
                late += ~past >>> 63;
            }
        }

        var tickPrice = (hotPrice * batch.HotCount) + (endPrice * batch.Count);
        var (total, rate) = ((tardinessPrice * tardiness) + (tickPrice * end), (tardinessPrice * late) + tickPrice);
        foreach (ref readonly var term in others.AsSpan())
        {
            var (more, slope) = term.Of(batch, end);
            (total, rate) = (total + more, rate + slope);
        }

        // The slope draws a batch that is out of time back towards the limit.
        var over = end - Math.Min(end, cost.Instance.Ovens[oven].AvailableUntil);
        return (over == 0 ? total : total + (unplannedPrice * batch.Count * (cost.Instance.MeanLength + over)), rate);
    }

    private readonly record struct Tariff(double Base, double Bend, int Capacity);
}

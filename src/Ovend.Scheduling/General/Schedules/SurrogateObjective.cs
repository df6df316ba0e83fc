using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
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

    /// <summary>The last is the tie-break on tardiness.</summary>
    private readonly SurrogateTerm[] others;
    private readonly bool chargesBatches;
    private SurrogateTerm leading;
    private double unplannedPrice;
    private double batchPrice;
    private double hotPrice;
    private double changePrice;
    private double endPrice;
    private double burnPrice;
    private int otherCount;

    /// <summary>If not, only the leading term charges the jobs, and the inner loops make no call.</summary>
    private bool hasExtras;

    public SurrogateObjective(Cost cost, AnnealingParameters parameters)
    {
        var instance = cost.Instance;
        (this.cost, this.parameters, jobs, tariffs) = (cost, parameters, instance.Jobs, new Tariff[instance.Ovens.Length]);

        // If no term charges the jobs, one of no weight stands in, so that the first needs no test.
        var ofJobs = instance.Terms.Where(term => term.ChargesJobs).DefaultIfEmpty(CostTerm.Of(Criterion.WeightedCompletion));
        SurrogateTerm[] terms = [.. ofJobs.Select(term => new SurrogateTerm(instance, term, parameters))];
        (leading, others, chargesBatches) = (terms[0], [.. terms[1..], new(instance)], cost.ChargesBatches);
        Aim(new(Level.Objective, Strict, default, 0, 0));
    }

    /// <summary>Whether a batch costs more or less for its turn in the oven alone.</summary>
    public bool CountsTurns => changePrice > 0;

    /// <summary>Whether a job costs more for ending later, even in good time.</summary>
    public bool CountsEnds => endPrice > 0;

    public ShiftEstimate Shifts { get; private set; }

    /// <summary>The term that weighs most, of those that charge the jobs.</summary>
    public ref readonly SurrogateTerm Leading => ref leading;

    public void Aim(Aim aim)
    {
        var (instance, (level, strictness, best, margin, smoothing)) = (cost.Instance, aim);
        var price = 1.0;
        double Next(Level priced) => priced > level ? 0 : priced == level ? price : price *= strictness;
        endPrice = Next(Level.Ends);
        changePrice = cost.Previous is null ? 0 : Next(Level.Changes) * instance.MeanLength;
        var ovenTimePrice = Next(Level.OvenTime);
        var tardinessPrice = Next(Level.Tardiness);
        var valuePrice = Next(Level.Objective);
        hotPrice = Next(Level.Hot) * (strictness < Strict ? 1 : jobs.Length);
        unplannedPrice = instance.HotCount > 0 ? hotPrice * strictness : hotPrice;
        batchPrice = valuePrice * SurrogateTerm.LeadingUnit(instance) / instance.Terms[0].Weight;
        otherCount = others.Length - (tardinessPrice > 0 ? 0 : 1);
        hasExtras = otherCount > 0 || instance.HotCount > 0;
        others[^1].Aim(tardinessPrice, default, 0, isSmoothed: false);
        leading.Aim(valuePrice, best, margin, smoothing > 0);
        foreach (ref var term in others.AsSpan(..^1))
        {
            term.Aim(valuePrice, best, margin, smoothing > 0);
        }

        // With shifts a delay may be taken up whole, and an advance may gain days.
        var hasShifts = instance.Floor.StaffedHours is not null;
        var (rate, jump) = hasShifts || hasExtras || cost.RewardsWaiting ? (0, 0) : leading.LeastKink();
        var hasSteps = hasShifts || Array.Exists(instance.Terms, term => term.Shape == Shape.Step);
        Shifts = new(rate, jump, hasSteps ? valuePrice * instance.MeanLength : 0);
        burnPrice = batchPrice * instance.WeightOf(Criterion.BurnTime);

        // A large oven's time is worth more.
        foreach (var oven in instance.Ovens)
        {
            var slotPrice = smoothing * parameters.For(instance.Terms[0].Criterion).RoomPrice / instance.MeanCapacity;
            var bend = slotPrice * parameters.HalfFullSurcharge / oven.Capacity;
            var until = Math.Min(oven.AvailableUntil, LinearCost.Endless);
            tariffs[oven.Index] = new(ovenTimePrice + (slotPrice * oven.Capacity), bend, oven.Capacity, until);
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

    /// <summary>What a batch itself costs more if it takes more slots and burns longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfGrowth(BatchState batch, int oven, long length, long slots, long longer) =>
        (OvenTimePrice(oven, batch.Size + slots) * (length + longer)) - (OvenTimePrice(oven, batch.Size) * length) + (burnPrice * longer);

    /// <summary>A batch and its jobs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(BatchState batch, int oven, long end, long length, int previousFamily) =>
        OfJobs(batch, oven, end) + OfBatch(batch, oven, length, previousFamily);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfJobs(BatchState batch, int oven, long end)
    {
        if (batch.Count == 1)
        {
            return OfJob(batch[0], oven, end);
        }

        Around(batch, oven, end, out var line);
        return line.At(end);
    }

    /// <param name="known">What they cost around some end.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfJobs(BatchState batch, int oven, long end, in LinearCost known) =>
        known.Covers(end) ? known.At(end) : OfJobs(batch, oven, end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfJob(int job, int oven, long end) =>
        leading.Of(job, end) + (hasExtras | (end > tariffs[oven].Until) ? ExtrasOf(job, oven, end) : 0);

    /// <summary>What the batch's jobs cost at this end, and at those around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Around(BatchState batch, int oven, long end, out LinearCost line)
    {
        var until = tariffs[oven].Until;
        var sum = LinearCost.Zero with { Until = until };
        if (end > until)
        {
            // The slope draws a batch that is out of time back towards the limit.
            var rate = unplannedPrice * batch.Count;
            sum = new() { Base = rate * (cost.Instance.MeanLength - until), Slope = rate, From = until + 1, Until = LinearCost.Endless };
        }

        leading.AddTo(ref sum, batch, end);
        line = sum;
        if (hasExtras)
        {
            AddExtras(ref line, batch, end);
        }
    }

    /// <summary>What the sequence costs for its changes to the previous plan.</summary>
    public double OfChanges(OvenSequence sequence) => CountsTurns ? changePrice * sequence.Changes(cost.Previous!) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExtras(ref LinearCost line, BatchState batch, long end)
    {
        line.Slope += (hotPrice * batch.HotCount) + (endPrice * batch.Count);
        foreach (ref readonly var term in others.AsSpan(0, otherCount))
        {
            term.AddTo(ref line, batch, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ExtrasOf(int job, int oven, long end)
    {
        var total = ((jobs[job].Hot ? hotPrice : 0) + endPrice) * end;
        foreach (ref readonly var term in others.AsSpan(0, otherCount))
        {
            total += term.Of(job, end);
        }

        return end > tariffs[oven].Until ? total + (unplannedPrice * (cost.Instance.MeanLength + (end - tariffs[oven].Until))) : total;
    }

    /// <param name="Until">The oven's last usable time.</param>
    private readonly record struct Tariff(double Base, double Bend, int Capacity, long Until);
}

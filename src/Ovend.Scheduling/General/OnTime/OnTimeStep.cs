using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.OnTime;

/// <summary>
/// Takes a few batches out of a plan, and fills the room with whichever of their jobs and of the late ones add the least oven time
/// for their weight.
/// </summary>
internal sealed class OnTimeStep(Instance instance, OnTimePlan plan, SeededRandom random)
{
    /// <summary>The most late jobs that one step tries to save.</summary>
    private const int MostTried = 12;

    /// <summary>The most jobs that one step takes out.</summary>
    private const int MostFreed = 5;

    /// <summary>The share of the steps that put a late job in unasked. Greed alone never pays a setup for several jobs.</summary>
    private const double Forced = 0.4;

    /// <summary>Chance raises a bid by up to this many times itself.</summary>
    private const double Noise = 4;

    /// <summary>One family's bids are cut, to no less than this share, so that its jobs come to share a changeover.</summary>
    private const double Favour = 0.2;

    private readonly BatchState[] singles =
        [.. Enumerable.Range(0, instance.Jobs.Length).Select(job => new BatchState(instance).With([job]))];
    private readonly List<int> freed = [];
    private Bid[] bids = [];

    /// <summary>Changes the plan, in which some job must be late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take()
    {
        plan.Work += 20 + (plan.Late.Count >> 2) + plan.Sequences.Length;
        freed.Clear();
        Array.Clear(plan.Touched);
        FreeStretch();
        if (random.NextDouble() < Forced)
        {
            ForceIn(DrawLate());
        }

        for (var tried = 0; tried < MostTried && plan.Late.Count > 0; tried++)
        {
            freed.Add(DrawLate());
        }

        if (freed.Count > 0)
        {
            Refill();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawLate()
    {
        var (late, drawn) = (plan.Late, random.Next(plan.Late.Count));
        var job = late[drawn];
        late[drawn] = late[^1];
        late.RemoveAt(late.Count - 1);
        return job;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FreeStretch()
    {
        var (oven, length) = (random.Next(plan.Sequences.Length), 1 + random.Next(MostFreed));
        var sequence = plan.Sequences[oven];

        // It may hang over either end, or the first and last batches would seldom be drawn.
        var from = random.Next(1 - length, sequence.Count);
        var (first, last) = (Math.Max(0, from), Math.Min(sequence.Count, from + length));
        foreach (var batch in sequence.Batches[first..last])
        {
            freed.AddRange(batch.Jobs);
        }

        plan.Replace(oven, first, last - first, null, freed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForceIn(int job)
    {
        var (single, oven) = (singles[job], random.Next(plan.Sequences.Length));
        if (!instance.Ovens[oven].CanRun(single.Totals))
        {
            freed.Add(job);
            return;
        }

        var sequence = plan.Sequences[oven];
        var position = random.Next(sequence.CountBy(single.FirstDue - single.Longest) + 1);
        plan.Replace(oven, sequence.ChangeoverBefore(position), 0, single, freed);
    }

    /// <summary>The lowest bid goes first. A job bids as if it needed no changeover, and again, higher, on finding that it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill()
    {
        for (var count = OpenBids(); count > 0;)
        {
            var lowest = 0;
            for (var index = 1; index < count; index++)
            {
                lowest = bids[index].Price < bids[lowest].Price ? index : lowest;
            }

            ref var bid = ref bids[lowest];
            var single = singles[bid.Job];
            var opening = plan.CheapestPlace(single);
            plan.Work += count >> 2;
            var time = opening.Oven < 0 ? 0 : opening.Time - instance.Ovens[opening.Oven].Handling;
            if (time > bid.Time)
            {
                bid.Time = time;
                continue;
            }

            bid = bids[--count];
            plan.Place(single, opening);

            // Now that their changeover is paid for, others of its family may be cheap again.
            for (var index = 0; index < count && time > single.Longest; index++)
            {
                ref readonly var kin = ref instance.Jobs[bids[index].Job];
                bids[index].Time = kin.Family == single.Family ? kin.Duration : bids[index].Time;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OpenBids()
    {
        bids = bids.Length < freed.Count ? new Bid[2 * freed.Count] : bids;
        var (noise, favour) = (Noise * random.NextDouble(), Favour + ((1 - Favour) * random.NextDouble()));
        var favoured = instance.Jobs[freed[random.Next(freed.Count)]].Family;
        for (var index = 0; index < freed.Count; index++)
        {
            ref readonly var job = ref instance.Jobs[freed[index]];
            var rate = (1 + (noise * random.NextDouble())) * (job.Family == favoured ? favour : 1) / job.Weight;
            bids[index] = new(freed[index], rate, job.Duration);
        }

        return freed.Count;
    }

    /// <param name="Rate">The price of a tick of <paramref name="Time"/>.</param>
    private record struct Bid(int Job, double Rate, long Time)
    {
        public readonly double Price => Rate * Time;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Planning.Parameters;

namespace Ovend.Planning.LookAhead;

/// <summary>A way to fill an oven: with the lots of one family, in the rule's order, that are no longer than the ceiling.</summary>
internal readonly record struct BatchCandidate(int Family, float Ceiling, float Merit);

/// <summary>
/// The dispatching rule that plays out the futures. A lot is worth its urgency, plus the oven time that it would cost later, priced by
/// how pressed the whole queue is. Of a batch for each family and length, the rule takes the most worth for its oven time.
/// </summary>
internal sealed class RolloutBasePolicy(NormalizedInstance instance, PriorityRuleParameters parameters)
{
    private readonly Lanes[] byFamily = new Lanes[instance.FamilyCount];
    private readonly int[] seenIn = new int[instance.FamilyCount];
    private readonly int[] seen = new int[instance.FamilyCount];
    private int round;

    /// <summary>Puts the queue in order of worth for its room. That order changes little from one batch to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rank(Span<NormalizedJob> queue, float now)
    {
        var (rule, pressure) = (parameters, 0f);
        foreach (ref var lot in queue)
        {
            pressure += lot.Worth = lot.Weight * rule.Urgency(lot.Due - now - lot.Duration);
        }

        var (price, perSize) = (rule.OvenTimePrice * pressure / instance.JobsAtOnce, 1 / instance.MeanSize);
        for (var index = 0; index < queue.Length; index++)
        {
            var lot = queue[index];
            var size = lot.Size * perSize;
            lot.Worth = (lot.Worth * (1 + (rule.LongJobBonus * lot.Duration))) + (price * size * lot.Duration);
            lot.Density = (lot.Worth + (rule.DurationMatchBonus * size * lot.Duration)) / (size + rule.SizeOffset);
            var place = index;
            for (; place > 0 && queue[place - 1].Density < lot.Density; place--)
            {
                queue[place] = queue[place - 1];
            }

            queue[place] = lot;
        }
    }

    /// <summary>The best candidate for a ranked queue. Its family is -1 if the oven can take nothing.</summary>
    /// <param name="availability">The oven as it is to be loaded.</param>
    /// <param name="relief">The time until another oven is free.</param>
    /// <param name="all">Gets every candidate that takes a lot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchCandidate Choose(
        ReadOnlySpan<NormalizedJob> queue, NormalizedOven oven, OvenAvailability availability, float relief,
        List<BatchCandidate>? all = null)
    {
        var (lastFamily, gap) = (availability.Family, oven.NextDowntime(availability.Free).From - availability.Free);
        Vector256<float> Ceilings(int family) => float.IsFinite(oven.Setups[family])
            ? Vector256.MinNative(instance.Lengths, Vector256.Create(gap - oven.Handling - oven.Setup(family, lastFamily)))
            : Vector256<float>.Zero;

        var (capacity, families) = (Vector256.Create(oven.Capacity), 0);
        round++;
        foreach (ref readonly var lot in queue)
        {
            if (seenIn[lot.Family] != round)
            {
                (seenIn[lot.Family], seen[families++]) = (round, lot.Family);
                byFamily[lot.Family] = new() { Room = capacity, Ceiling = Ceilings(lot.Family) };
            }

            byFamily[lot.Family].Offer(lot);
        }

        var best = new BatchCandidate(-1, 0, float.NegativeInfinity);
        foreach (var family in seen.AsSpan(0, families))
        {
            ref readonly var lanes = ref byFamily[family];
            var length = lanes.Longest + Vector256.Create(oven.Handling + (parameters.SetupPenaltyFactor * oven.Setup(family, lastFamily)));
            var blocked = Vector256.MinNative(length, Vector256.Create(relief));
            var use = lanes.Work / (capacity * length);
            var merits = lanes.Worth * (Vector256<float>.One + (parameters.UtilizationBonus * use))
                / (length + (parameters.BlockingPenalty * blocked * blocked));
            var ceilings = Ceilings(family);
            for (var lane = 0; lane < Vector256<float>.Count; lane++)
            {
                if (lanes.Longest[lane] > 0)
                {
                    var candidate = new BatchCandidate(family, ceilings[lane], merits[lane]);
                    best = candidate.Merit > best.Merit || best.Family < 0 ? candidate : best;
                    all?.Add(candidate);
                }
            }
        }

        return best;
    }

    /// <summary>A <see cref="Filling"/> for each of <see cref="NormalizedInstance.Lengths"/>, side by side.</summary>
    private struct Lanes
    {
        public Vector256<float> Room;
        public Vector256<float> Ceiling;
        public Vector256<float> Longest;
        public Vector256<float> Worth;
        public Vector256<float> Work;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(in NormalizedJob lot)
        {
            var (size, duration, limit) = (Vector256.Create(lot.Size), Vector256.Create(lot.Duration), Vector256.Create(lot.Limit));
            var takes = Vector256.LessThanOrEqual(size, Room)
                & Vector256.LessThanOrEqual(duration, Ceiling)
                & Vector256.LessThanOrEqual(Longest, limit);
            Room -= takes & size;
            Ceiling = Vector256.ConditionalSelect(takes, Vector256.MinNative(Ceiling, limit), Ceiling);
            Longest = Vector256.MaxNative(Longest, takes & duration);
            Worth += takes & Vector256.Create(lot.Worth);
            Work += takes & (size * duration);
        }
    }
}

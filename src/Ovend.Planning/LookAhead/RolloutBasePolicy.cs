using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Planning.Parameters;

namespace Ovend.Planning.LookAhead;

/// <summary>A way to fill an oven: with the jobs of one family, in the rule's order, that are no longer than the cutoff.</summary>
internal readonly record struct BatchCandidate(int Family, float Cutoff, float Priority);

/// <summary>
/// The priority rule that plays out the scenarios. A job's value is its urgency, plus the oven time that it would cost later, priced by
/// the urgency of the whole queue. Of a batch for each family and length, the rule takes the one of most value for its oven time.
/// </summary>
internal sealed class RolloutBasePolicy(NormalizedInstance instance, PriorityRuleParameters parameters)
{
    private readonly Lanes[] byFamily = new Lanes[instance.FamilyCount];
    private readonly int[] seenIn = new int[instance.FamilyCount];
    private readonly int[] seen = new int[instance.FamilyCount];

    /// <summary>By family and kind, the boards that each lane has left.</summary>
    private readonly Vector256<float>[] boardsLeft = new Vector256<float>[instance.FamilyCount * instance.Floor.Stock.Length];
    private readonly float[] waits = new float[Vector256<float>.Count];
    private int round;

    /// <summary>Puts the queue in order of value for its room. That order changes little from one batch to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rank(Span<NormalizedJob> queue, float now)
    {
        var (rule, totalUrgency) = (parameters, 0f);
        foreach (ref var job in queue)
        {
            totalUrgency += job.Value = job.Weight * rule.Urgency(job.Due - now - job.Duration);
        }

        var (price, perSize) = (rule.OvenTimePrice * totalUrgency / instance.JobsAtOnce, 1 / instance.MeanSize);
        for (var index = 0; index < queue.Length; index++)
        {
            var job = queue[index];
            var size = job.Size * perSize;
            job.Value = (job.Value * (1 + (rule.LongJobBonus * job.Duration))) + (price * size * job.Duration);
            job.Density = (job.Value + (rule.DurationMatchBonus * size * job.Duration)) / (size + rule.SizeOffset);
            var place = index;
            for (; place > 0 && queue[place - 1].Density < job.Density; place--)
            {
                queue[place] = queue[place - 1];
            }

            queue[place] = job;
        }
    }

    /// <summary>The best candidate for a ranked queue. Its family is -1 if the oven can take nothing.</summary>
    /// <param name="availability">The oven as it is to be loaded.</param>
    /// <param name="untilOtherFree">The time until another oven is free.</param>
    /// <param name="boards">By kind, those that are free. Empty will do if no job has needs.</param>
    /// <param name="all">Gets every candidate that takes a job.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchCandidate Choose(
        ReadOnlySpan<NormalizedJob> queue, NormalizedOven oven, OvenAvailability availability, float untilOtherFree, float[] boards,
        List<BatchCandidate>? all = null)
    {
        var (lastFamily, gap) = (availability.Family, oven.NextDowntime(availability.Free).From - availability.Free);
        Vector256<float> Cutoffs(int family) => float.IsFinite(oven.Setups[family])
            ? Vector256.MinNative(instance.Lengths, Vector256.Create(gap - oven.Handling - oven.Setup(family, lastFamily)))
            : Vector256<float>.Zero;

        var (capacity, families) = (Vector256.Create(oven.Capacity), 0);
        round++;
        foreach (ref readonly var job in queue)
        {
            if (seenIn[job.Family] != round)
            {
                (seenIn[job.Family], seen[families++]) = (round, job.Family);
                byFamily[job.Family] = new() { Room = capacity, Cutoff = Cutoffs(job.Family) };
                for (var index = 0; index < boards.Length; index++)
                {
                    boardsLeft[(job.Family * boards.Length) + index] = Vector256.Create(boards[index]);
                }
            }

            if (oven.BoardKindOf(job) is >= 0 and var kind)
            {
                ref var left = ref boardsLeft[(job.Family * boards.Length) + kind];
                var size = Vector256.Create(job.Size);
                left -= byFamily[job.Family].Offer(job, Vector256.LessThanOrEqual(size, left)) & size;
            }
            else
            {
                byFamily[job.Family].Offer(job, Vector256<float>.AllBitsSet);
            }
        }

        var best = new BatchCandidate(-1, 0, float.NegativeInfinity);
        foreach (var family in seen.AsSpan(0, families))
        {
            ref readonly var lanes = ref byFamily[family];
            var setup = oven.Setup(family, lastFamily);
            var length = lanes.Longest + Vector256.Create(oven.Handling + (parameters.SetupPenaltyFactor * setup));
            if (instance.HasShifts)
            {
                length += WaitsForUnloading(availability.Free + oven.Handling + setup, lanes.Longest);
            }

            var blocked = Vector256.MinNative(length, Vector256.Create(untilOtherFree));
            var use = lanes.Work / (capacity * length);
            var priorities = lanes.Value * (Vector256<float>.One + (parameters.UtilizationBonus * use))
                / (length + (parameters.BlockingPenalty * blocked * blocked));
            var cutoffs = Cutoffs(family);
            for (var lane = 0; lane < Vector256<float>.Count; lane++)
            {
                if (lanes.Longest[lane] > 0)
                {
                    var candidate = new BatchCandidate(family, cutoffs[lane], priorities[lane]);
                    best = candidate.Priority > best.Priority || best.Family < 0 ? candidate : best;
                    all?.Add(candidate);
                }
            }
        }

        return best;
    }

    /// <summary>How long each lane's batch would stay in the oven after its burn. That favours long lots before a weekend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> WaitsForUnloading(float burnStart, Vector256<float> burns)
    {
        for (var lane = 0; lane < waits.Length; lane++)
        {
            var end = burnStart + burns[lane];
            waits[lane] = lane > 0 && burns[lane] == burns[lane - 1] ? waits[lane - 1] : instance.Staffed(end) - end;
        }

        return Vector256.Create(waits);
    }

    /// <summary>A <see cref="PartialBatch"/> for each of <see cref="NormalizedInstance.Lengths"/>, side by side.</summary>
    private struct Lanes
    {
        public Vector256<float> Room;
        public Vector256<float> Cutoff;
        public Vector256<float> Longest;
        public Vector256<float> Value;
        public Vector256<float> Work;

        /// <summary>Of the lanes that have boards for the job, those that take it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Offer(in NormalizedJob job, Vector256<float> hasBoards)
        {
            var (size, duration, limit) = (Vector256.Create(job.Size), Vector256.Create(job.Duration), Vector256.Create(job.Limit));
            var takes = hasBoards
                & Vector256.LessThanOrEqual(size, Room)
                & Vector256.LessThanOrEqual(duration, Cutoff)
                & Vector256.LessThanOrEqual(Longest, limit);
            Room -= takes & size;
            Cutoff = Vector256.ConditionalSelect(takes, Vector256.MinNative(Cutoff, limit), Cutoff);
            Longest = Vector256.MaxNative(Longest, takes & duration);
            Value += takes & Vector256.Create(job.Value);
            Work += takes & (size * duration);
            return takes;
        }
    }
}

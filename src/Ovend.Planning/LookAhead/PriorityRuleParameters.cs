using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Planning.LookAhead;

/// <summary>
/// The constants of <see cref="RolloutBasePolicy"/> for one objective, in the scale of <see cref="NormalizedInstance"/>. They were fitted
/// on drawn streams of eight kinds of plant, and rounded.
/// </summary>
internal readonly record struct PriorityRuleParameters
{
    private static readonly PriorityRuleParameters ForTheWorst = new()
    {
        SlackOffset = -0.15f,
        UrgencyDecay = 0.28f,
        LinearUrgency = 0.05f,
        QuadraticUrgency = 0.6f,
        OvenTimePrice = 0.6f,
        LongFirst = 0.25f,
        LargeFirst = 0.25f,
        DurationMatchBonus = 0.11f,
        SetupPenaltyFactor = 2.5f,
        FullUse = 0.1f,
        Blocking = 0.02f,
    };

    private static readonly PriorityRuleParameters ForTheSum = new()
    {
        SlackOffset = 0.35f,
        UrgencyDecay = 0.35f,
        LinearUrgency = 0.015f,
        QuadraticUrgency = 0.004f,
        OvenTimePrice = 0.3f,
        LongFirst = 0.1f,
        LargeFirst = 0.12f,
        DurationMatchBonus = 0.45f,
        SetupPenaltyFactor = 3,
        FullUse = 0.4f,
        Blocking = 0.08f,
    };

    /// <summary>The slack at which a lot's urgency is 1.</summary>
    public float SlackOffset { get; init; }

    /// <summary>How fast urgency falls with more slack than that.</summary>
    public float UrgencyDecay { get; init; }

    /// <summary>How fast urgency grows with less, in proportion and as the square.</summary>
    public float LinearUrgency { get; init; }

    public float QuadraticUrgency { get; init; }

    /// <summary>The share of its urgency that a lot loses once it cannot be on time.</summary>
    public float LateJobDiscount { get; init; }

    /// <summary>The worth of the oven time that a lot takes, for each unit of urgency that waits for a place in the ovens.</summary>
    public float OvenTimePrice { get; init; }

    /// <summary>Long lots seldom find a ride, and large ones seldom find room.</summary>
    public float LongFirst { get; init; }

    public float LargeFirst { get; init; }

    /// <summary>The preference for riders that use most of the batch's length.</summary>
    public float DurationMatchBonus { get; init; }

    /// <summary>How many times a changeover counts.</summary>
    public float SetupPenaltyFactor { get; init; }

    /// <summary>The bonus for a batch that wastes no slot and no hour.</summary>
    public float FullUse { get; init; }

    /// <summary>The charge on the square of the time for which no oven at all would be free.</summary>
    public float Blocking { get; init; }

    public static PriorityRuleParameters For(Objective objective) => objective switch
    {
        Objective.MaxLateness => ForTheWorst,
        Objective.LateJobs => ForTheSum with { LateJobDiscount = 0.9f, OvenTimePrice = 0.05f, DurationMatchBonus = 0.05f },
        _ => ForTheSum,
    };

    /// <summary>It grows without bound as a lot gets later, so the rule starves none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Urgency(float slack)
    {
        var (ahead, behind) = (float.MaxNative(slack - SlackOffset, 0), float.MaxNative(SlackOffset - slack, 0));
        var ease = 1 + (UrgencyDecay * ahead);
        ease *= ease;
        return (1 + (behind * (LinearUrgency + (QuadraticUrgency * behind)))) / (ease * ease)
            * (LateJobDiscount > 0 && slack < 0 ? 1 - LateJobDiscount : 1);
    }
}

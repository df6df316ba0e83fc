using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using Ovend.Model;

namespace Ovend.Planning.Parameters;

/// <summary>
/// The weights of the priority rule for one objective. Times are in batch lengths, and the mean job has size and weight 1. Fitted by an
/// evolution strategy on generated streams of eight kinds of plant, and rounded. The benchmark <c>tune priority-rule</c> makes such a fit.
/// </summary>
internal readonly record struct PriorityRuleParameters
{
    private static readonly PriorityRuleParameters ForMaximum = new()
    {
        SlackOffset = -0.15f,
        UrgencyDecay = 0.28f,
        LinearUrgency = 0.05f,
        QuadraticUrgency = 0.6f,
        OvenTimePrice = 0.6f,
        LongJobBonus = 0.25f,
        SizeOffset = 0.25f,
        DurationMatchBonus = 0.11f,
        SetupPenaltyFactor = 2.5f,
        UtilizationBonus = 0.1f,
        BlockingPenalty = 0.02f,
    };

    private static readonly PriorityRuleParameters ForSum = new()
    {
        SlackOffset = 0.35f,
        UrgencyDecay = 0.35f,
        LinearUrgency = 0.015f,
        QuadraticUrgency = 0.004f,
        OvenTimePrice = 0.3f,
        LongJobBonus = 0.1f,
        SizeOffset = 0.12f,
        DurationMatchBonus = 0.45f,
        SetupPenaltyFactor = 3,
        UtilizationBonus = 0.4f,
        BlockingPenalty = 0.08f,
    };

    /// <summary>The slack at which a job's urgency is 1.</summary>
    public float SlackOffset { get; init; }

    /// <summary>How fast urgency falls with more slack than that.</summary>
    public float UrgencyDecay { get; init; }

    /// <summary>How fast urgency grows in proportion to the slack that is missing.</summary>
    public float LinearUrgency { get; init; }

    /// <summary>How fast urgency grows with the square of the slack that is missing.</summary>
    public float QuadraticUrgency { get; init; }

    /// <summary>The share of its urgency that a job loses once it cannot be on time.</summary>
    [Range(0.0, 1.0)]
    public float LateJobDiscount { get; init; }

    /// <summary>The value of the oven time that a job takes, for each unit of urgency that waits for a place in the ovens.</summary>
    public float OvenTimePrice { get; init; }

    /// <summary>The gain in a job's value for each batch length that it lasts, since a long job fits few batches.</summary>
    public float LongJobBonus { get; init; }

    /// <summary>Added to a job's size before its value is divided by that. It favours large jobs, which seldom find room.</summary>
    public float SizeOffset { get; init; }

    /// <summary>The preference for jobs that use most of the batch's length.</summary>
    public float DurationMatchBonus { get; init; }

    /// <summary>How many times a changeover counts.</summary>
    public float SetupPenaltyFactor { get; init; }

    /// <summary>The bonus for a batch that wastes no slot and no hour.</summary>
    public float UtilizationBonus { get; init; }

    /// <summary>The charge on the square of the time for which no oven at all would be free.</summary>
    public float BlockingPenalty { get; init; }

    public static PriorityRuleParameters For(Objective objective) => objective.Terms[0].Criterion switch
    {
        Criterion.MaxLateness => ForMaximum,
        Criterion.LateJobs => ForSum with { LateJobDiscount = 0.9f, OvenTimePrice = 0.05f, DurationMatchBonus = 0.05f },
        _ => ForSum,
    };

    /// <summary>It grows without bound as a job gets later, so the rule starves none.</summary>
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

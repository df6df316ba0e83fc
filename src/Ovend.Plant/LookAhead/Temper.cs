using System.Runtime.CompilerServices;
using Ovend.Scheduling.Model;

namespace Ovend.Plant.LookAhead;

/// <summary>
/// The constants of <see cref="WorthRule"/> for one objective, in the scale of <see cref="Sketch"/>. They were fitted on drawn streams
/// of eight kinds of plant, and rounded.
/// </summary>
internal readonly record struct Temper
{
    private static readonly Temper ForTheWorst = new()
    {
        Lead = -0.15f,
        Calm = 0.28f,
        Rise = 0.05f,
        Alarm = 0.6f,
        OvenTimePrice = 0.6f,
        LongFirst = 0.25f,
        LargeFirst = 0.25f,
        SnugFit = 0.11f,
        SetupDread = 2.5f,
        FullUse = 0.1f,
        Blocking = 0.02f,
    };

    private static readonly Temper ForTheSum = new()
    {
        Lead = 0.35f,
        Calm = 0.35f,
        Rise = 0.015f,
        Alarm = 0.004f,
        OvenTimePrice = 0.3f,
        LongFirst = 0.1f,
        LargeFirst = 0.12f,
        SnugFit = 0.45f,
        SetupDread = 3,
        FullUse = 0.4f,
        Blocking = 0.08f,
    };

    /// <summary>The slack at which a lot's urgency is 1.</summary>
    public float Lead { get; init; }

    /// <summary>How fast urgency falls with more slack than that.</summary>
    public float Calm { get; init; }

    /// <summary>How fast urgency grows with less, in proportion and as the square.</summary>
    public float Rise { get; init; }

    public float Alarm { get; init; }

    /// <summary>The share of its urgency that a lot loses once it cannot be on time.</summary>
    public float Resignation { get; init; }

    /// <summary>The worth of the oven time that a lot takes, for each unit of urgency that waits for a place in the ovens.</summary>
    public float OvenTimePrice { get; init; }

    /// <summary>Long lots seldom find a ride, and large ones seldom find room.</summary>
    public float LongFirst { get; init; }

    public float LargeFirst { get; init; }

    /// <summary>The preference for riders that use most of the batch's length.</summary>
    public float SnugFit { get; init; }

    /// <summary>How many times a changeover counts.</summary>
    public float SetupDread { get; init; }

    /// <summary>The bonus for a batch that wastes no slot and no hour.</summary>
    public float FullUse { get; init; }

    /// <summary>The charge on the square of the time for which no oven at all would be free.</summary>
    public float Blocking { get; init; }

    public static Temper For(Objective objective) => objective switch
    {
        Objective.MaxLateness => ForTheWorst,
        Objective.LateJobs => ForTheSum with { Resignation = 0.9f, OvenTimePrice = 0.05f, SnugFit = 0.05f },
        _ => ForTheSum,
    };

    /// <summary>It grows without bound as a lot gets later, so the rule starves none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Urgency(float slack)
    {
        var (ahead, behind) = (float.MaxNative(slack - Lead, 0), float.MaxNative(Lead - slack, 0));
        var ease = 1 + (Calm * ahead);
        ease *= ease;
        return (1 + (behind * (Rise + (Alarm * behind)))) / (ease * ease) * (Resignation > 0 && slack < 0 ? 1 - Resignation : 1);
    }
}

using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Instances;

/// <summary>How a job's cost grows as its end passes its reference time, or else what a batch costs.</summary>
internal enum Shape
{
    /// <summary>Only the job that is furthest past its reference time counts, whatever its weight.</summary>
    Worst,

    /// <summary>Its weight for each tick past the reference time.</summary>
    Hinge,

    /// <summary>Its weight once, if it is past the reference time.</summary>
    Step,

    /// <summary>Its weight for each tick on either side of the reference time.</summary>
    Absolute,

    /// <summary>Each batch costs its longest duration, whenever it ends.</summary>
    Burn,

    /// <summary>Each batch costs its changeover, whenever it ends.</summary>
    Changeover,
}

/// <summary>A term of the objective as the engine knows it. The costs, the surrogate and the bounds all follow from this row.</summary>
/// <param name="FromDue">Whether a job's reference time is its due time. If not, it is the present.</param>
internal readonly record struct CostTerm(Criterion Criterion, Shape Shape, bool FromDue)
{
    /// <summary>Scaled so that the term comes to its part of the objective's value, times <see cref="Instance.ValueScale"/>.</summary>
    public double Weight { get; init; }

    /// <summary>Whether the jobs' own weights count.</summary>
    public bool UsesWeights => Shape is Shape.Hinge or Shape.Step or Shape.Absolute;

    /// <summary>Whether it depends on when the jobs end.</summary>
    public bool ChargesJobs => Shape < Shape.Burn;

    public CostTerm WithoutEarliness() => Shape == Shape.Absolute ? this with { Shape = Shape.Hinge } : this;

    public static CostTerm Of(Criterion criterion) => criterion switch
    {
        Criterion.MaxLateness => new(criterion, Shape.Worst, FromDue: true),
        Criterion.Makespan => new(criterion, Shape.Worst, FromDue: false),
        Criterion.LateJobs => new(criterion, Shape.Step, FromDue: true),
        Criterion.WeightedTardiness => new(criterion, Shape.Hinge, FromDue: true),
        Criterion.WeightedCompletion => new(criterion, Shape.Hinge, FromDue: false),
        Criterion.EarlinessTardiness => new(criterion, Shape.Absolute, FromDue: true),
        Criterion.BurnTime => new(criterion, Shape.Burn, FromDue: false),
        Criterion.ChangeoverCost => new(criterion, Shape.Changeover, FromDue: false),
        _ => throw new ArgumentOutOfRangeException(nameof(criterion), criterion, "Unknown criterion."),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReferenceTime(long due) => FromDue ? due : 0;

    /// <summary>The cost, for a weight of one, of ending this long after the reference time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Charge(long past) => Shape switch
    {
        Shape.Hinge => Branchless.Positive(past),
        Shape.Step => -past >>> 63,
        Shape.Absolute => (past ^ (past >> 63)) - (past >> 63),
        _ => past,
    };
}

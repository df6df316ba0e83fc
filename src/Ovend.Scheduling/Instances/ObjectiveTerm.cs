using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Instances;

/// <summary>How a job's cost grows as its end passes its reference time.</summary>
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
}

/// <summary>An objective as the engine knows it. The costs, the surrogate and the bounds all follow from this row.</summary>
/// <param name="FromDue">Whether a job's reference time is its due time. If not, it is the present.</param>
/// <param name="RoomPrice">What the surrogate charges for a tick of oven time. Time saved anywhere is room for the jobs that cost.</param>
/// <param name="Heat">The annealer's first temperature, in mean batch lengths.</param>
internal readonly record struct ObjectiveTerm(Shape Shape, bool FromDue, double RoomPrice, double Heat)
{
    public static ObjectiveTerm Of(Objective objective) => objective switch
    {
        Objective.MaxLateness => new(Shape.Worst, FromDue: true, RoomPrice: 0.1, Heat: 0.4),
        Objective.Makespan => new(Shape.Worst, FromDue: false, RoomPrice: 0.8, Heat: 0.25),
        Objective.LateJobs => new(Shape.Step, FromDue: true, RoomPrice: 0.07, Heat: 0.4),
        Objective.WeightedTardiness => new(Shape.Hinge, FromDue: true, RoomPrice: 0.15, Heat: 1),
        Objective.WeightedCompletion => new(Shape.Hinge, FromDue: false, RoomPrice: 0, Heat: 1),
        Objective.EarlinessTardiness => new(Shape.Absolute, FromDue: true, RoomPrice: 0, Heat: 1),
        _ => throw new ArgumentOutOfRangeException(nameof(objective), objective, "Unknown objective."),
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

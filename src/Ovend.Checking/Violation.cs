namespace Ovend.Checking;

/// <summary>A rule that the checker has found broken.</summary>
internal enum Violation
{
    UnknownOven,
    OutOfOrder,
    EmptyBatch,
    UnknownJob,
    UnplannedJob,
    NoDueTime,
    MixedFamilies,
    OvenFamily,
    OverCapacity,
    OverBurn,
    BeforeRelease,
    OvenNotFree,
    WrongEnd,
    InDowntime,
    WronglyUnschedulable,
    WrongValue,
    WrongBound,
}

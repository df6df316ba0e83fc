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
    MixedTemperatures,
    OvenFamily,
    JobOvens,
    OverCapacity,
    OverBurn,
    BeforeRelease,
    OvenNotFree,
    WrongEnd,
    InDowntime,
    Unstaffed,
    PastAvailableUntil,
    TooFewBoards,
    WronglyUnschedulable,
    WrongValue,
    WrongBound,
}

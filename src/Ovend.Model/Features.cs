namespace Ovend.Model;

/// <summary>
/// What a problem has beyond one oven and jobs with a duration and a due time. A solver for a special case lists those that it supports,
/// and so is not used for a problem with one that was added after it.
/// </summary>
[Flags]
internal enum Features
{
    None = 0,
    Releases = 1 << 0,
    Sizes = 1 << 1,
    Weights = 1 << 2,
    SeveralFamilies = 1 << 3,
    Setups = 1 << 4,
    OverBurnLimits = 1 << 5,
    HotJobs = 1 << 6,
    SeveralOvens = 1 << 7,

    /// <summary>An oven lists the families that it runs.</summary>
    OvenFamilies = 1 << 8,
    Handling = 1 << 9,

    /// <summary>An oven is not free at the start.</summary>
    BusyOvens = 1 << 10,

    /// <summary>An oven starts set up for a family.</summary>
    LastFamily = 1 << 11,
    Downtime = 1 << 12,
    Staffing = 1 << 13,
    Boards = 1 << 14,
    ChangeoverPairs = 1 << 15,
    SetupAhead = 1 << 16,
    SeveralTemperatures = 1 << 17,

    /// <summary>A job lists the ovens that may take it.</summary>
    JobOvens = 1 << 18,
    AvailableUntil = 1 << 19,
}

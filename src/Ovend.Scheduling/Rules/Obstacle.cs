namespace Ovend.Scheduling.Rules;

/// <summary>Why <see cref="BatchRules"/> refuses a batch.</summary>
internal enum Obstacle
{
    None,

    /// <summary>Its jobs are of different families.</summary>
    Family,
    Temperature,

    /// <summary>The oven does not run its family.</summary>
    OvenFamily,

    /// <summary>A job lists its ovens, and not this one.</summary>
    JobOvens,
    Capacity,

    /// <summary>One job is longer than another may stay in the oven.</summary>
    OverBurn,

    /// <summary>It needs more boards of a kind than the plant has, or than are free while it would run.</summary>
    Boards,
    Release,

    /// <summary>Nobody is there to load it.</summary>
    Staffing,
    Downtime,

    /// <summary>It would end after the oven's last usable time.</summary>
    AvailableUntil,
}

namespace Ovend.Scheduling.Rules;

/// <summary>Why <see cref="BatchRules"/> refuses a batch.</summary>
internal enum Obstacle
{
    None,

    /// <summary>Its jobs are of different families.</summary>
    Family,

    /// <summary>The oven does not run its family.</summary>
    OvenFamily,
    Capacity,

    /// <summary>One job is longer than another may stay in the oven.</summary>
    OverBurn,
    Release,
    Downtime,
}

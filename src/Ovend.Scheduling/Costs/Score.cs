using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.Costs;

/// <summary>What plans are compared by, the most important first.</summary>
internal enum Level
{
    Unplanned,
    Hot,
    Objective,
    Tardiness,
    OvenTime,
    Changes,
    Ends,
}

/// <summary>What a plan, or a part of one, comes to at each <see cref="Level"/>. All are whole numbers, exact up to 2^53.</summary>
/// <param name="Unplanned">The jobs in batches that would end after their oven's last usable time. They count in nothing else.</param>
/// <param name="Hot">The sum of the hot jobs' ends.</param>
/// <param name="Sum">The weighted terms that add up. The next two are the worst-case terms, or 0 if there are none.</param>
/// <param name="Ends">The sum of all jobs' ends.</param>
internal record struct Score(
    double Unplanned, double Hot, double Sum, double Lateness, double Makespan, double Tardiness, double OvenTime, double Changes,
    double Ends)
{
    /// <summary>The objective's value, times <see cref="Instance.ValueScale"/>.</summary>
    public readonly double Value => Sum + Lateness + Makespan;
}

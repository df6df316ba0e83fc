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
/// <param name="Ends">The sum of all jobs' ends.</param>
internal record struct Score(
    double Unplanned, double Hot, ObjectiveValue Objective, double Tardiness, double OvenTime, double Changes, double Ends)
{
    /// <summary>The objective's value, times <see cref="Instance.ValueScale"/>.</summary>
    public readonly double Value => Objective.Sum + Objective.Lateness + Objective.Makespan;
}

/// <summary>The weighted terms of the objective, by the way in which those of two batches combine. One that it lacks is 0.</summary>
/// <param name="Sum">All the terms that add up.</param>
internal record struct ObjectiveValue(double Sum, double Lateness, double Makespan);

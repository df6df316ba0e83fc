using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.Costs;

/// <summary>What plans are compared by, the most important first.</summary>
internal enum Level
{
    Hot,
    Objective,
    Tardiness,
    OvenTime,
    Changes,
    Ends,
}

/// <summary>What a plan, or a part of one, comes to at each <see cref="Level"/>. All are whole numbers, exact up to 2^53.</summary>
/// <param name="Hot">The sum of the hot jobs' ends.</param>
/// <param name="Value">The objective's value; if it is weighted, times <see cref="Instance.WeightScale"/>.</param>
/// <param name="Ends">The sum of all jobs' ends.</param>
internal record struct Score(double Hot, double Value, double Tardiness, double OvenTime, double Changes, double Ends);

namespace Ovend.Model;

/// <summary>One measure of a plan, which is better when it is lower.</summary>
internal enum Criterion
{
    MaxLateness,
    LateJobs,
    WeightedTardiness,
    WeightedCompletion,
    EarlinessTardiness,
    Makespan,

    /// <summary>The sum of the batches' longest durations.</summary>
    BurnTime,
    ChangeoverCost,
}

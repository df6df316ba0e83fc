using Ovend.Model;

namespace Ovend.Scheduling.Search;

/// <summary>
/// The tuned values of the general solver. None bears on whether a plan is valid or a bound true. They were set by hand, by trial on
/// generated problems; the <c>tune</c> benchmark fits them, and says whether a fit does better on problems that it has not seen.
/// </summary>
internal sealed record AnnealingParameters
{
    public static AnnealingParameters Default { get; } = new();

    /// <summary>Scales each criterion's first temperature.</summary>
    public double HeatFactor { get; init; } = 1;

    /// <summary>Scales each criterion's price of oven time.</summary>
    public double RoomPriceFactor { get; init; } = 1;

    /// <summary>The last temperature, as a share of the first.</summary>
    public double FinalHeat { get; init; } = 0.04;

    /// <summary>The extra heat where one more batch would delay many jobs that already cost, for the root of their number.</summary>
    public double HeatPerDelayedJob { get; init; } = 0.7;

    /// <summary>How much of the surrogate's smoothing is left at the last temperature.</summary>
    public double FinalSmoothing { get; init; } = 0.25;

    /// <summary>How far under its best value a worst-case criterion aims, in mean batch lengths.</summary>
    public double TargetMargin { get; init; } = 0.15;

    /// <summary>Under <c>late-jobs</c>, the share of its weight that a job costs when it is only just late.</summary>
    public double LateJump { get; init; } = 0.3;

    /// <summary>How many mean batch lengths later it costs all its weight.</summary>
    public double LateRamp { get; init; } = 4;

    /// <summary>A surcharge on oven time that is highest for a half-full batch, and so draws jobs out of the emptier of two.</summary>
    public double HalfFullSurcharge { get; init; } = 0.7;

    /// <summary>Under <c>makespan</c>, what an ovenful of jobs weighs.</summary>
    public double OvenfulWeight { get; init; } = 3;

    /// <summary>This and the other neighbourhoods' shares of the work count only against each other.</summary>
    public double BatchMovesShare { get; init; } = 15;

    public double RegroupingsShare { get; init; } = 28;

    public double JobMovesShare { get; init; } = 14;

    public double SplitMergeShare { get; init; } = 4;

    public double RuinShare { get; init; } = 85;

    /// <summary>The same where it gains less: with nothing to regroup, or many batches to retime.</summary>
    public double LesserRuinShare { get; init; } = 14;

    /// <summary>The first round's work for each job.</summary>
    public double FirstRound { get; init; } = 300;

    /// <summary>The most work in a round, over the square of the number of jobs.</summary>
    public double LongestRound { get; init; } = 1000;

    /// <summary>The work without a gain, over the cube of the number of jobs, after which the objective is left.</summary>
    public double StallLimit { get; init; } = 2000;

    /// <summary>
    /// The first temperature, in mean batch lengths, and what the surrogate charges for a tick of oven time: time saved anywhere is room
    /// for the jobs that cost.
    /// </summary>
    public (double Heat, double RoomPrice) For(Criterion criterion)
    {
        var (heat, roomPrice) = criterion switch
        {
            Criterion.MaxLateness => (0.3, 0.08),
            Criterion.Makespan => (0.25, 0.6),
            Criterion.LateJobs => (0.3, 0.07),
            Criterion.WeightedTardiness => (0.65, 0.12),
            _ => (1.0, 0.0),
        };
        return (HeatFactor * heat, RoomPriceFactor * roomPrice);
    }
}

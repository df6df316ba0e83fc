using Ovend.Model;

namespace Ovend.Planning.LookAhead;

/// <summary>The term of an objective by which the look-ahead judges when jobs end.</summary>
/// <param name="Worth">What it charges for an average job that is a batch length late.</param>
internal sealed record LeadingTerm(Criterion Criterion, double Worth)
{
    /// <summary>
    /// The term that charges such a job most. Null where looking ahead has no meaning: earliness wants ovens empty on purpose, and a
    /// stream of jobs has no makespan.
    /// </summary>
    public static LeadingTerm? Of(Objective objective, ArrivalPattern pattern)
    {
        var meanWeight = pattern.Jobs.Average(job => (double)job.Weight) is > 0 and var mean ? mean : 1;
        var leading = objective.Terms
            .Select(term => new LeadingTerm(term.Criterion, (double)term.Weight * term.Criterion switch
            {
                Criterion.MaxLateness or Criterion.Makespan => pattern.BatchLength,
                Criterion.WeightedTardiness or Criterion.WeightedCompletion => pattern.BatchLength * meanWeight,
                Criterion.LateJobs => meanWeight,
                _ => 0,
            }))
            .MaxBy(term => term.Worth)!;
        return objective.RewardsWaiting() || leading is { Worth: 0 } or { Criterion: Criterion.Makespan } ? null : leading;
    }
}

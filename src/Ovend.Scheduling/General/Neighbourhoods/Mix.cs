using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>The neighbourhoods that suit a problem, and each one's share of the work.</summary>
internal static class Mix
{
    /// <summary>In batches.</summary>
    private const int LongSequence = 50;

    public static IEnumerable<(INeighbourhood Neighbourhood, double Share)> Of(
        Schedule schedule, NeighbourLists neighbours, SeededRandom random)
    {
        var (instance, parameters, waits) = (schedule.Cost.Instance, schedule.Parameters, schedule.Cost.RewardsWaiting);

        // Ruin and recreate pays less where there is nothing to regroup, and where each job that it places means retiming many batches.
        // It places jobs blind to boards.
        var isLong = instance.Jobs.Length / instance.JobsPerBatch > LongSequence * instance.Ovens.Length;
        (INeighbourhood Neighbourhood, double Share)[] all =
        [
            (new BatchMoves(schedule, neighbours, random), parameters.BatchMovesShare),
            (new Regroupings(schedule, neighbours, random), instance.CanShare ? parameters.RegroupingsShare : 0),
            (new JobMoves(schedule, neighbours, random), instance.CanShare && !waits ? parameters.JobMovesShare : 0),
            (new SplitMerge(schedule, neighbours, random), instance.CanShare && !waits ? parameters.SplitMergeShare : 0),
            (new RuinAndRecreate(schedule, neighbours, random),
                !instance.CanShare || waits || isLong ? parameters.LesserRuinShare : parameters.RuinShare / (instance.HasBoards ? 2 : 1)),
        ];
        return all.Where(one => one.Share > 0);
    }
}

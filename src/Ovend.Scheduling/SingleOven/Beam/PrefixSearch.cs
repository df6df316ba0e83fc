using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// Raises the bound by solving only the jobs due first, since more jobs can only be later. Where due times are slack a few of them
/// decide the optimum, and this proves it however long the queue is.
/// </summary>
internal sealed class PrefixSearch(Incumbent incumbent, BeamSearch beam, SeededRandom random, WorkMeter meter) : ISearchMethod
{
    private const int NarrowWidth = 8;

    private TimeReversedInstance? reversed;
    private int count = Math.Min(12, incumbent.Workload.Count / 2), width = NarrowWidth;

    /// <summary>The best known for these jobs alone.</summary>
    private long lateness;

    public bool TakeTurn()
    {
        if (reversed is null)
        {
            (reversed, lateness) = (new(incumbent.Workload.Part(Ranking.Identity(count))), long.MaxValue);
            meter.Spend(200L * count);
        }

        reversed.PriceFor(width, meter);
        var (schedule, bound) =
            beam.Pass(reversed, Math.Min(lateness, incumbent.Lateness), width, new BeamHeuristic(reversed.Workload, random));
        lateness = schedule?.Lateness() ?? lateness;
        var raised = incumbent.RaiseBound(bound);
        var longer = Math.Min(count + (count / 4), Math.Min(TimeReversedInstance.MostJobs, incumbent.Workload.Count));

        // Settling these jobs is worth more width only while they could raise the bound by much.
        var isSettled = lateness < incumbent.Lateness && lateness - incumbent.Bound <= (incumbent.Lateness - incumbent.Bound) / 2;
        if (isSettled && longer > count)
        {
            (reversed, count, width) = (null, longer, Math.Max(NarrowWidth, width / 16));
        }
        else
        {
            width = (int)Math.Max(1, width * Math.Min(3, beam.Headroom));
        }

        return raised;
    }
}

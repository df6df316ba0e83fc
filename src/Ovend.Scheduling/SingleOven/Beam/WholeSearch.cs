using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// Passes over the whole queue, each wider than the last and with another heuristic, until one proves the incumbent optimal.
/// </summary>
internal sealed class WholeSearch(Incumbent incumbent, BeamSearch beam, SeededRandom random, WorkMeter meter) : ISearchMethod
{
    private readonly TimeReversedInstance reversed = new(incumbent.Workload);
    private int width = 1;

    public bool TakeTurn()
    {
        reversed.PriceFor(width, meter);
        var (before, heuristic) = (meter.Work, new BeamHeuristic(incumbent.Workload, random));
        var (schedule, bound) = beam.Pass(reversed, incumbent.Lateness, width, heuristic);
        var gained = schedule is not null && incumbent.Offer(schedule, schedule.Lateness());
        incumbent.RaiseBound(bound);

        // A pass that is cut short yields nothing.
        var affordable = width * Math.Min(beam.Headroom, 0.7 * meter.WorkLeft / (meter.Work - before));
        width = (int)Math.Max(1, Math.Min(2.0 * width, affordable));
        return gained;
    }
}

using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// Raises the bound by keeping only the due times around the most critical one. The jobs due later are dropped, and those due sooner get
/// the first due time that is kept. Their order is then free, which spares the beam most of its states. Whenever that problem has a
/// better schedule than the real one, more due times are kept.
/// </summary>
internal sealed class CriticalSearch(Incumbent incumbent, BeamSearch beam, SeededRandom random, WorkMeter meter) : ISearchMethod
{
    private const int NarrowWidth = 32;

    private readonly int critical = DualPrices.CriticalJobs(new(incumbent.Workload));
    private TimeReversedInstance? reversed;
    private int reach, width;

    public bool TakeTurn()
    {
        if (reversed is null)
        {
            var whole = incumbent.Workload;
            var (count, firstDue) = (Math.Min(whole.Count, critical + reach), whole.Due[Math.Max(0, critical - 1 - reach)]);
            long[] due = [.. whole.Due[..count].Select(time => Math.Max(time, firstDue))];
            (reversed, width) = (new(new Workload(whole.Length[..count], due, whole.Size[..count], whole.Capacity)), NarrowWidth);
            reversed.PriceFor(width, meter);
        }

        var (schedule, bound) = beam.Pass(reversed, incumbent.Lateness, width, new BeamHeuristic(reversed.Workload, random));
        if (schedule is not null)
        {
            (reversed, reach) = (null, Math.Min(incumbent.Workload.Count, reach + 1 + (reach / 2)));
        }

        width = (int)Math.Max(1, width * Math.Min(3, beam.Headroom));
        return incumbent.RaiseBound(bound);
    }
}

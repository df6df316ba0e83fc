using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Annealing;

/// <summary>A turn anneals one window. Runs start short and grow with the work done so far.</summary>
internal sealed class AnnealingSearch(CurrentSolution current, SeededRandom random, WorkMeter meter, double leastHeat) : ISearchMethod
{
    public bool TakeTurn()
    {
        var window = current.Choose(Annealer.MostJobs >> random.Next(3));
        if (window.Count < 2)
        {
            return false;
        }

        var part = current.Extract(window, out var jobs);
        var moves = Math.Min(Math.Max(100L * window.Count, meter.Work / 400), 10_000L * window.Count);
        new Annealer(part, random).Run(moves, heat: leastHeat * (1 << random.Next(5)), meter);
        return current.Replace(window, part, jobs);
    }
}

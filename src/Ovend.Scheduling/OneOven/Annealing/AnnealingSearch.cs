using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven.Annealing;

/// <summary>A turn anneals one window. Runs start short and grow with the work done so far.</summary>
internal sealed class AnnealingSearch(Draft draft, SeededRandom random, WorkMeter meter) : IMethod
{
    public bool TakeTurn()
    {
        var window = draft.Choose(Annealer.MostJobs >> random.Next(3));
        if (window.Count < 2)
        {
            return false;
        }

        var part = draft.Extract(window, out var jobs);
        var moves = Math.Min(Math.Max(100L * window.Count, meter.Work / 400), 10_000L * window.Count);
        new Annealer(part, random).Run(moves, heat: 0.006 * (1 << random.Next(5)), meter);
        return draft.Replace(window, part, jobs);
    }
}

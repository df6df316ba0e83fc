using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven.Beam;

/// <summary>A turn plans one window afresh with a beam. Small windows get a wide one, and are often solved exactly.</summary>
internal sealed class WindowSearch(Draft draft, BeamSearch beam, SeededRandom random, Pace pace) : IMethod
{
    private const int MostJobs = WholeSearch.MostJobs;

    public bool TakeTurn()
    {
        var workload = draft.Schedule.Workload;
        var fewest = Math.Max(16, 3 * workload.JobsPerBatch);
        var most = Math.Max(fewest, Math.Min(Math.Max(1000, 2 * fewest), 2 * workload.Count / 3));
        var jobCount = fewest;
        for (var steps = random.Next((2 * int.Log2(most / fewest)) + 2); steps > 0; steps--)
        {
            jobCount += jobCount * 2 / 5;
        }

        var window = draft.Choose(Math.Min(jobCount, MostJobs));
        if (window.Count < 2)
        {
            return false;
        }

        var part = draft.Extract(window, out var jobs).Workload;
        var effort = Math.Max(8L * workload.Count, pace.Work / 20_000);
        var width = (int)Math.Clamp(effort / (window.Count * (100.0 + window.Count)) * 100, 1, 256);
        pace.Spend(100L * window.Count);

        // An equal schedule will do: it is another one, and gives the next window something new to work with.
        var (schedule, _) = beam.Pass(new(part), window.Lateness + 1, 1 + random.Next(width), Guide.Draw(part, random));
        return schedule is not null && draft.Replace(window, schedule, jobs);
    }
}

using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>A turn plans one window afresh with a beam. A search that is stuck restarts from a large window's plan.</summary>
internal sealed class WindowSearch(CurrentSolution current, BeamSearch beam, SeededRandom random, WorkMeter meter) : ISearchMethod
{
    private const int FewestJobs = 16;
    private const int UsualMostJobs = 1000;
    private const int MostWidth = 256;
    private const int JobsInRestart = 512;
    private const int WidthOfRestart = 4;

    public bool TakeTurn()
    {
        var restarts = current.IsStuck;
        var window = current.Choose(restarts ? JobsInRestart : DrawJobCount(current.Schedule.Workload));
        if (window.Count < 2)
        {
            return false;
        }

        var part = current.Extract(window, out var jobs).Workload;
        meter.Spend(100L * window.Count);

        // An equal schedule will do: it is another one, and gives the next window something new to work with.
        var (beat, mostWidth) = restarts ? (long.MaxValue, WidthOfRestart) : (window.Lateness + 1, WidthFor(window));
        if (beam.Pass(new(part), beat, 1 + random.Next(mostWidth), new(part, random)).Schedule is not { } schedule)
        {
            return false;
        }

        if (restarts)
        {
            current.Restart(window, schedule, jobs);
        }

        return !restarts && current.Replace(window, schedule, jobs);
    }

    /// <summary>Many narrow passes gain more than a few wide ones, until choosing the window costs as much or time is plentiful.</summary>
    private int WidthFor(BatchWindow window)
    {
        var effort = Math.Max(8L * current.Schedule.Jobs.Length, meter.Work / 100_000);
        return (int)Math.Clamp(100 * effort / (window.Count * (100L + window.Count)), 1, MostWidth);
    }

    /// <summary>From three batches up to most of the queue, evenly on a logarithmic scale.</summary>
    private int DrawJobCount(Workload workload)
    {
        var count = Math.Max(FewestJobs, 3 * workload.JobsPerBatch);
        var most = Math.Min(Math.Max(UsualMostJobs, 2 * count), 2 * workload.Count / 3);
        for (var steps = random.Next((2 * int.Log2(most / count)) + 2); steps > 0; steps--)
        {
            count += count * 2 / 5;
        }

        return Math.Min(count, TimeReversedInstance.MostJobs);
    }
}

using Microsoft.Extensions.Logging;
using Ovend.Configuration;
using Ovend.Plant;
using Ovend.Plant.Planning;
using Ovend.Scheduling;

namespace Ovend.Daemon;

/// <summary>A search, as <see cref="Planner.Search"/> is one.</summary>
internal delegate CheckedPlan Search(PlanRequest request, SearchOptions options, CancellationToken stop);

/// <summary>Runs the floor's searches, each on a thread of its own, so that one that hangs holds up nothing else.</summary>
internal sealed class SearchRunner(Settings settings, TimeProvider clock, Search search, ILogger<SearchRunner> log) : IDisposable
{
    /// <summary>A thread cannot be killed, so past this many that have not ended no more are started.</summary>
    private const int MostThreads = 3;

    private CancellationTokenSource? current;
    private int threads;
    private int seed;

    /// <param name="answer">Called once, from any thread.</param>
    public void Start(PlanRequest request, Action<FloorEvent> answer)
    {
        if (Volatile.Read(ref threads) >= MostThreads)
        {
            answer(new SearchFailed(request, $"{MostThreads} earlier ones are still running; restart the daemon"));
            return;
        }

        // Each search has a new seed, so that one warm start after another does not walk the same path.
        var options = new SearchOptions
        {
            TimeLimit = new(TimeSpan.FromMilliseconds(settings.Floor.TimeLimitMs), clock),
            Threads = settings.Threads,
            Seed = ++seed,
        };
        var stop = (current = new()).Token;
        Interlocked.Increment(ref threads);
        new Thread(() => answer(Run(request, options, stop))) { IsBackground = true, Name = "ovend planner" }.Start();
    }

    public void Finish() => current?.Cancel();

    public void Dispose() => Finish();

    private FloorEvent Run(PlanRequest request, SearchOptions options, CancellationToken stop)
    {
        try
        {
            return new PlanFound(search(request, options, stop));
        }
        catch (Exception fault)
        {
            log.SearchFailed(fault);
            return new SearchFailed(request, fault.Message);
        }
        finally
        {
            Interlocked.Decrement(ref threads);
        }
    }
}

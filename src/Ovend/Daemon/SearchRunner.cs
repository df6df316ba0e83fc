using Microsoft.Extensions.Logging;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Logging;
using Ovend.Planning;
using Ovend.Scheduling.Search;

namespace Ovend.Daemon;

/// <summary>A search, as <see cref="Planner"/> makes one.</summary>
internal delegate CheckedPlan Search(PlanRequest request, SearchOptions options, CancellationToken stop);

/// <summary>Runs the searches, each on a thread of its own, so that one that hangs holds up nothing else.</summary>
internal sealed class SearchRunner(Settings settings, TimeProvider clock, Search search, ILogger<SearchRunner> log) : IDisposable
{
    /// <summary>A thread cannot be killed, so past this many that have not ended no more of that method are started.</summary>
    private const int MostThreads = 3;

    private readonly int[] threads = new int[Enum.GetValues<PlanMethod>().Length];
    private CancellationTokenSource? current;
    private int seed;

    /// <param name="answer">Called once, from any thread.</param>
    public void Start(PlanRequest request, Action<PlantEvent> answer)
    {
        if (Volatile.Read(ref threads[(int)request.Method]) >= MostThreads)
        {
            answer(new SearchFailed(request, $"{MostThreads} earlier ones are still running; restart the daemon"));
            return;
        }

        // Each search has a new seed, so that one warm start after another does not walk the same path.
        var options = new SearchOptions
        {
            TimeLimit = new(TimeSpan.FromMilliseconds(settings.Plant.TimeLimitMs), clock),
            Threads = settings.Threads,
            Seed = ++seed,
        };
        var stop = (current = new()).Token;
        Interlocked.Increment(ref threads[(int)request.Method]);
        new Thread(() => answer(Run(request, options, stop))) { IsBackground = true, Name = "ovend planner" }.Start();
    }

    public void Finish() => current?.Cancel();

    public void Dispose() => Finish();

    private PlantEvent Run(PlanRequest request, SearchOptions options, CancellationToken stop)
    {
        try
        {
            return new PlanFound((request.Method == PlanMethod.Search ? search : Planner.Plan)(request, options, stop));
        }
        catch (Exception fault)
        {
            log.SearchFailed(fault);
            return new SearchFailed(request, fault.Message);
        }
        finally
        {
            Interlocked.Decrement(ref threads[(int)request.Method]);
        }
    }
}

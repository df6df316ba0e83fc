using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Ovend.Control.Messages;
using Ovend.Mqtt.Messages;

namespace Ovend.Daemon;

/// <summary>
/// The one thread that changes state. It commits whatever has queued up as a group, so a flood costs one flush for many messages,
/// and it never runs the planner or waits for the network.
/// </summary>
internal sealed class EventLoop(
    UnitOfWork unitOfWork, Outbox outbox, SearchRunner searches, TimeProvider clock, ILogger<EventLoop> log) : BackgroundService
{
    private const int QueueLength = 256;
    private const int EventsInAGroup = 512;

    /// <summary>With nothing to do it still looks at the clock this often, in case that has been set.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(2);

    private readonly Channel<Work> queue = Channel.CreateBounded<Work>(QueueLength);

    /// <summary>They pass the queue, so that a flood cannot make a finished search look hung.</summary>
    private readonly ConcurrentQueue<PlantEvent> searchResults = [];
    private readonly ManualResetEventSlim wake = new(false, spinCount: 0);
    private readonly ClockWatch clockWatch = new(clock);
    private long lastIteration = Stopwatch.GetTimestamp();

    /// <summary>Told of every commit, on the loop's thread. A handler must be quick and must not throw.</summary>
    public event Action<Committed>? HasCommitted;

    /// <summary>A couple of seconds at most while the loop runs.</summary>
    public TimeSpan SinceLastIteration => Stopwatch.GetElapsedTime(Volatile.Read(ref lastIteration));

    /// <summary>
    /// Queues it, waiting for room. The task that this gives ends once it is committed, and is cancelled if it never will be.
    /// </summary>
    public async Task<Task<IReadOnlyList<Verdict>>> EnqueueAsync(Inbound inbound, CancellationToken stop)
    {
        var work = new Work(inbound, new(TaskCreationOptions.RunContinuationsAsynchronously));
        try
        {
            await queue.Writer.WriteAsync(work, stop);
            wake.Set();
        }
        catch (ChannelClosedException)
        {
            work.Done.SetCanceled(CancellationToken.None);
        }

        return work.Done.Task;
    }

    public async Task<IReadOnlyList<Verdict>> CommitAsync(Inbound inbound, CancellationToken stop) =>
        await (await EnqueueAsync(inbound, stop)).WaitAsync(stop);

    /// <summary>Queues them in the order of the calls, for a caller that cannot wait.</summary>
    public void Post(IReadOnlyList<PlantEvent> events) => _ = EnqueueAsync(new(events), CancellationToken.None);

    /// <summary>The database is open before anything that starts later can connect.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        ActOn(unitOfWork.Open(clockWatch.Read().Now));
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stop)
    {
        using var onStop = stop.Register(wake.Set);
        using var timer = clock.CreateTimer(_ => wake.Set(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        var group = new List<Work>();
        try
        {
            while (!stop.IsCancellationRequested)
            {
                wake.Reset();
                Iterate(group);
                if ((queue.Reader.Count == 0 || unitOfWork.DefersMessages) && !stop.IsCancellationRequested)
                {
                    var sleepMs = Math.Min(unitOfWork.NextWake - clock.GetUtcNow().ToUnixTimeMilliseconds() ?? int.MaxValue, int.MaxValue);
                    timer.Change(TimeSpan.FromMilliseconds(Math.Max(0, sleepMs)), Timeout.InfiniteTimeSpan);
                    wake.Wait(LongestSleep, CancellationToken.None);
                }
            }

            // Notes what the broker took last, so that the next start does not send it again.
            Iterate(group);
        }
        finally
        {
            queue.Writer.Complete();
            searches.Finish();
            while (queue.Reader.TryRead(out var work))
            {
                group.Add(work);
            }

            group.ForEach(work => work.Done.TrySetCanceled(CancellationToken.None));
        }
    }

    private void Iterate(List<Work> group)
    {
        var events = 0;
        while (events < EventsInAGroup && !unitOfWork.DefersMessages && queue.Reader.TryRead(out var work))
        {
            group.Add(work);
            events += Math.Max(1, work.Inbound.Events.Count);
        }

        var (now, setByMs) = clockWatch.Read();
        List<PlantEvent> own = setByMs == 0 ? [] : [new ClockSet(setByMs)];
        while (searchResults.TryDequeue(out var result))
        {
            own.Add(result);
        }

        var committed = unitOfWork.Commit([new(own), .. group.Select(work => work.Inbound)], outbox.TakeDelivered(), now);
        ActOn(committed, group);
        group.Clear();
        Volatile.Write(ref lastIteration, Stopwatch.GetTimestamp());
    }

    private void ActOn(Committed committed, List<Work>? group = null)
    {
        outbox.Add(committed.Publications);
        for (var index = 0; index < group?.Count; index++)
        {
            group[index].Done.SetResult(committed.Verdicts[index + 1]);
            ChangeLog.Write(log, group[index].Inbound, committed.Verdicts[index + 1]);
        }

        if (committed.FinishSearch)
        {
            searches.Finish();
        }

        if (committed.StartSearch is { } request)
        {
            searches.Start(request, result =>
            {
                searchResults.Enqueue(result);
                wake.Set();
            });
        }

        ChangeLog.Write(log, committed.Changes);
        HasCommitted?.Invoke(committed);
    }

    private sealed record Work(Inbound Inbound, TaskCompletionSource<IReadOnlyList<Verdict>> Done);
}

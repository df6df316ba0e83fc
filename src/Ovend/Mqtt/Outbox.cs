using System.Threading.Channels;

namespace Ovend.Mqtt;

/// <summary>
/// Committed messages that wait for the broker. The writer adds to it and never waits; one sender at a time takes from it.
/// </summary>
internal sealed class Outbox
{
    /// <summary>With this many waiting, no more is taken in until the broker catches up.</summary>
    private const int Congested = 20_000;

    private readonly Lock gate = new();
    private readonly Queue<Publication> urgent = [];
    private readonly Queue<Publication> bulk = [];
    private readonly Dictionary<string, Publication> latest = [];
    private readonly HashSet<string> unsentLatest = [];
    private readonly Queue<Publication> inFlight = [];
    private readonly List<long> delivered = [];
    private readonly Channel<bool> news =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private TaskCompletionSource progress = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The messages that the broker has not taken, retained ones aside.</summary>
    public int Count
    {
        get
        {
            lock (gate)
            {
                return urgent.Count + bulk.Count + inFlight.Count;
            }
        }
    }

    public void Add(IReadOnlyList<Publication> publications)
    {
        lock (gate)
        {
            foreach (var publication in publications)
            {
                Enqueue(publication);
            }
        }

        _ = publications.Count > 0 && news.Writer.TryWrite(true);
    }

    /// <summary>
    /// Starts over for a new connection: what is stored or retained goes again, and what was only for the old one is dropped.
    /// </summary>
    public void Rewind()
    {
        lock (gate)
        {
            List<Publication> stored = [.. inFlight.Concat(urgent).Concat(bulk).Where(publication => publication.StoredId is not null)];
            inFlight.Clear();
            urgent.Clear();
            bulk.Clear();
            stored.ForEach(Enqueue);
            RepeatLatest();
        }
    }

    public void RepeatLatest()
    {
        lock (gate)
        {
            unsentLatest.UnionWith(latest.Keys);
        }

        news.Writer.TryWrite(true);
    }

    /// <summary>Hands the messages to <paramref name="publish"/> until cancelled, or until it throws.</summary>
    /// <param name="window">How many may await the broker's answer at once.</param>
    /// <param name="publish">False if the broker refused it. A stored one then stays in the table until the next start.</param>
    public async Task SendAsync(int window, Func<Publication, Task<bool>> publish, CancellationToken stop)
    {
        // Each answer makes room for the next message. Waiting for a whole window would cost 40 ms each time on a Mosquitto with
        // default settings, which holds its answers back until it hears something.
        var answers = new Queue<Task<bool>>();
        Task? hasNews = null;
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            news.Reader.TryRead(out _);
            Take(window).ForEach(publication => answers.Enqueue(publish(publication)));
            if (!answers.TryPeek(out var oldest) || !oldest.IsCompleted)
            {
                hasNews = hasNews is { IsCompleted: false } ? hasNews : news.Reader.WaitToReadAsync(stop).AsTask();
                await Task.WhenAny(hasNews, oldest ?? hasNews);
            }

            while (answers.TryPeek(out oldest) && oldest.IsCompleted)
            {
                SettleOldest(await answers.Dequeue());
            }
        }
    }

    /// <summary>The stored messages that the broker has taken since the last call.</summary>
    public long[] TakeDelivered()
    {
        lock (gate)
        {
            long[] ids = [.. delivered];
            delivered.Clear();
            return ids;
        }
    }

    public Task HasRoomAsync(CancellationToken stop) => UntilFewerThanAsync(Congested, stop);

    /// <summary>Waits for it to be empty, but no longer than <paramref name="patience"/>.</summary>
    public async Task DrainAsync(TimeSpan patience, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(patience);
        await UntilFewerThanAsync(1, deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task UntilFewerThanAsync(int count, CancellationToken stop)
    {
        while (true)
        {
            Task next;
            lock (gate)
            {
                if (Count < count)
                {
                    return;
                }

                next = progress.Task;
            }

            await next.WaitAsync(stop);
        }
    }

    private void Enqueue(Publication publication)
    {
        if (publication.Lane == Lane.Latest)
        {
            latest[publication.Topic] = publication;
            unsentLatest.Add(publication.Topic);
        }
        else
        {
            (publication.Lane == Lane.Urgent ? urgent : bulk).Enqueue(publication);
        }
    }

    private void SettleOldest(bool wasAccepted)
    {
        lock (gate)
        {
            if (inFlight.Dequeue().StoredId is { } id && wasAccepted)
            {
                delivered.Add(id);
            }

            progress.SetResult();
            progress = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <summary>Fills the window, and gives those that are new in it.</summary>
    private List<Publication> Take(int window)
    {
        lock (gate)
        {
            var (taken, room) = (new List<Publication>(), window - inFlight.Count);
            while (taken.Count < room && urgent.TryDequeue(out var publication))
            {
                taken.Add(publication);
            }

            // One of each at a time, so that on a slow line plans do not pile up in front of a command.
            var ready = unsentLatest.Where(topic => inFlight.All(sent => sent.Topic != topic));
            foreach (var topic in ready.Take(room - taken.Count).ToList())
            {
                unsentLatest.Remove(topic);
                taken.Add(latest[topic]);
            }

            while (taken.Count < room && bulk.TryDequeue(out var publication))
            {
                taken.Add(publication);
            }

            taken.ForEach(inFlight.Enqueue);
            return taken;
        }
    }
}

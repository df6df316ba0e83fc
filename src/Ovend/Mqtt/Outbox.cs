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
    private readonly List<Publication> inFlight = [];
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
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var taken = Take(window);
            if (taken.Length == 0)
            {
                await news.Reader.ReadAsync(stop);
                continue;
            }

            var accepted = await Task.WhenAll(taken.Select(publish));
            lock (gate)
            {
                delivered.AddRange(taken.Where((_, index) => accepted[index]).Select(publication => publication.StoredId).OfType<long>());
                inFlight.Clear();
                progress.SetResult();
                progress = new(TaskCreationOptions.RunContinuationsAsynchronously);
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

    private Publication[] Take(int window)
    {
        lock (gate)
        {
            while (inFlight.Count < window && urgent.TryDequeue(out var publication))
            {
                inFlight.Add(publication);
            }

            foreach (var topic in unsentLatest.Take(window - inFlight.Count).ToList())
            {
                unsentLatest.Remove(topic);
                inFlight.Add(latest[topic]);
            }

            while (inFlight.Count < window && bulk.TryDequeue(out var publication))
            {
                inFlight.Add(publication);
            }

            return [.. inFlight];
        }
    }
}

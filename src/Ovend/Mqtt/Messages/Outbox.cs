using System.Threading.Channels;
using Ovend.Control.Messages;

namespace Ovend.Mqtt.Messages;

/// <summary>
/// Committed messages that wait for the broker. The event loop adds to it and never waits; one sender at a time takes from it.
/// A topic that the broker refuses is set aside, in order, and its first message is tried until it is taken.
/// </summary>
internal sealed class Outbox(TimeProvider clock)
{
    /// <summary>With this many waiting, no more is taken in until the broker catches up.</summary>
    private const int Congested = 20_000;

    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Queue<Publication> urgent = [];
    private readonly Queue<Publication> bulk = [];
    private readonly Dictionary<string, Publication> latest = [];
    private readonly HashSet<string> unsentLatest = [];
    private readonly HashSet<string> refusedLatest = [];
    private readonly Dictionary<string, Queue<Publication>> setAside = [];
    private readonly HashSet<string> toRetry = [];
    private readonly Queue<SentMessage> inFlight = [];
    private readonly List<long> delivered = [];
    private readonly Channel<bool> wakeUps =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private TaskCompletionSource progress = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The messages that the broker has not taken, retained ones aside.</summary>
    public int Count
    {
        get
        {
            lock (gate)
            {
                return urgent.Count + bulk.Count + inFlight.Count(sent => sent.Role == Role.Only)
                    + setAside.Values.Sum(queue => queue.Count);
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

        if (publications.Count > 0)
        {
            wakeUps.Writer.TryWrite(true);
        }
    }

    /// <summary>
    /// Starts over for a new connection: what is stored or retained goes again, and what was only for the old one is dropped.
    /// </summary>
    public void Rewind()
    {
        lock (gate)
        {
            var unanswered = inFlight.Where(sent => sent.Role == Role.Only).Select(sent => sent.Publication);
            List<Publication> stored = [.. unanswered.Concat(urgent).Concat(bulk).Where(publication => publication.StoredId is not null)];
            foreach (var (topic, _) in setAside.Where(aside => aside.Value.Peek().StoredId is null).ToList())
            {
                setAside.Remove(topic);
            }

            toRetry.UnionWith(setAside.Keys);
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

        wakeUps.Writer.TryWrite(true);
    }

    /// <summary>Hands the messages to <paramref name="publish"/> until cancelled, or until it throws.</summary>
    /// <param name="window">How many may await the broker's answer at once.</param>
    /// <param name="publish">False if the broker refused it.</param>
    public async Task SendAsync(Func<int> window, Func<Publication, Task<bool>> publish, CancellationToken stop)
    {
        // Each answer makes room for the next message. Waiting for a whole window would cost 40 ms each time on a Mosquitto with
        // default settings, which holds its answers back until it receives something.
        var answers = new Queue<Task<bool>>();
        using var retries = clock.CreateTimer(_ => RetryRefused(), null, RetryEvery, RetryEvery);
        Task? wakeUp = null;
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            wakeUps.Reader.TryRead(out _);
            Take(window()).ForEach(publication => answers.Enqueue(publish(publication)));
            if (!answers.TryPeek(out var oldest) || !oldest.IsCompleted)
            {
                wakeUp = wakeUp is { IsCompleted: false } ? wakeUp : wakeUps.Reader.WaitToReadAsync(stop).AsTask();
                await Task.WhenAny(wakeUp, oldest ?? wakeUp);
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

    /// <summary>An oven never waits: the receipts of a large delivery must not keep an oven from its command.</summary>
    public Task HasRoomAsync(Inbound inbound, CancellationToken stop) =>
        inbound.Events is [StatusHeard or ReadingHeard or SignOfLife, ..] ? Task.CompletedTask : UntilFewerThanAsync(Congested, stop);

    /// <summary>Waits until all is sent or set aside, but no longer than <paramref name="timeout"/>.</summary>
    public async Task DrainAsync(TimeSpan timeout, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(timeout);
        await UntilFewerThanAsync(1, deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task UntilFewerThanAsync(int count, CancellationToken stop)
    {
        while (true)
        {
            Task next;
            lock (gate)
            {
                if (urgent.Count + bulk.Count + inFlight.Count < count)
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
        if (publication.Priority == Priority.Latest)
        {
            latest[publication.Topic] = publication;
            unsentLatest.Add(publication.Topic);
        }
        else if (publication.StoredId is not null && setAside.TryGetValue(publication.Topic, out var aside))
        {
            aside.Enqueue(publication);
        }
        else
        {
            QueueOf(publication).Enqueue(publication);
        }
    }

    private Queue<Publication> QueueOf(Publication publication) => publication.Priority == Priority.Urgent ? urgent : bulk;

    private void RetryRefused()
    {
        lock (gate)
        {
            toRetry.UnionWith(setAside.Keys);
            unsentLatest.UnionWith(refusedLatest);
            refusedLatest.Clear();
        }

        wakeUps.Writer.TryWrite(true);
    }

    private void SettleOldest(bool wasAccepted)
    {
        lock (gate)
        {
            var sent = inFlight.Dequeue();
            var publication = sent.Publication;
            if (wasAccepted && sent.Role != Role.Recalled)
            {
                if (publication.StoredId is { } id)
                {
                    delivered.Add(id);
                }

                if (sent.Role == Role.Retry && setAside.Remove(publication.Topic, out var aside))
                {
                    aside.Skip(1).ToList().ForEach(Enqueue);
                }
            }
            else if (sent.Role == Role.Only)
            {
                SetAside(publication);
            }

            progress.SetResult();
            progress = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private void SetAside(Publication refused)
    {
        if (refused.Priority == Priority.Latest)
        {
            refusedLatest.Add(refused.Topic);
        }
        else if (!refused.IsPerishable && setAside.TryAdd(refused.Topic, new([refused])))
        {
            // Those behind it go again even if the broker takes them now, so that a subscriber ends on the latest.
            foreach (var sent in inFlight.Where(sent => sent.Publication is { StoredId: not null } later && later.Topic == refused.Topic))
            {
                sent.Role = Role.Recalled;
                Enqueue(sent.Publication);
            }

            var queue = QueueOf(refused);
            for (var left = queue.Count; left > 0; left--)
            {
                Enqueue(queue.Dequeue());
            }
        }
    }

    /// <summary>Fills the window, and gives those that are new in it.</summary>
    private List<Publication> Take(int window)
    {
        lock (gate)
        {
            var taken = new List<Publication>();
            void Add(Publication publication, Role role = Role.Only)
            {
                taken.Add(publication);
                inFlight.Enqueue(new(publication) { Role = role });
            }

            // One of each at a time, so that on a slow line plans do not pile up in front of a command.
            List<string> Ready(HashSet<string> topics) =>
                [.. topics.Where(topic => inFlight.All(sent => sent.Publication.Topic != topic)).Take(window - inFlight.Count)];

            while (inFlight.Count < window && urgent.TryDequeue(out var publication))
            {
                Add(publication);
            }

            foreach (var topic in Ready(unsentLatest))
            {
                unsentLatest.Remove(topic);
                Add(latest[topic]);
            }

            foreach (var topic in Ready(toRetry))
            {
                toRetry.Remove(topic);
                if (setAside.TryGetValue(topic, out var aside))
                {
                    Add(aside.Peek(), Role.Retry);
                }
            }

            while (inFlight.Count < window && bulk.TryDequeue(out var publication))
            {
                Add(publication);
            }

            return taken;
        }
    }

    private enum Role
    {
        /// <summary>It waits nowhere else.</summary>
        Only,

        /// <summary>It stays at the head of its topic's messages that are set aside, until it is taken.</summary>
        Retry,

        /// <summary>It was set aside while on its way, and its answer does not count.</summary>
        Recalled,
    }

    private sealed record SentMessage(Publication Publication)
    {
        public Role Role { get; set; }
    }
}

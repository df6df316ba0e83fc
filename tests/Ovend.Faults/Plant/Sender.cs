using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The plant's order system. It sends each lot until it has a receipt for it.</summary>
internal sealed class Sender
{
    private readonly Timeline time;
    private readonly Broker broker;
    private readonly List<Message> sent = [];
    private readonly Dictionary<string, Message> unanswered = [];

    public Sender(Timeline time, Broker broker)
    {
        (this.time, this.broker) = (time, broker);
        broker.ForPlant += message =>
            _ = message.Kind == "receipts" && message["result"] != "rejected" && unanswered.Remove(message["id"]!);
        time.Every(45 * Second, () => unanswered.Values.ToList().ForEach(broker.FromPlant));
    }

    public Dictionary<string, Lot> Lots { get; } = [];

    public bool IsAnswered => unanswered.Count == 0;

    public void Deliver(int count)
    {
        for (var (index, afterMs) = (0, 0L); index < count; index++, afterMs += time.Between(0, 1500))
        {
            time.After(afterMs, SendNew);
        }
    }

    public void SendNewDue()
    {
        if (Lots.Count > 0)
        {
            Send(time.Pick([.. Lots.Values]));
        }
    }

    public void Replay()
    {
        if (sent.Count > 0)
        {
            broker.FromPlant(time.Pick(sent));
        }
    }

    private void SendNew()
    {
        var durationMs = time.Between(2 * Minute / 100, 5 * Minute / 100) * 100;
        var lot = new Lot($"L{Lots.Count + 1}", durationMs)
        {
            Size = time.Pick(1, 1, 1, 2),
            Family = time.Pick(null, null, "hot"),
            Release = time.Chance(0.15) ? time.Now + time.Between(0, 2 * Minute) : null,
            MaxDurationMs = time.Chance(0.2) ? durationMs + time.Between(0, 2 * Minute) : null,
        };
        Lots.Add(lot.Id, lot);
        unanswered[lot.Id] = Send(lot);
    }

    private Message Send(Lot lot)
    {
        var message = Message.Of("jobs", new()
        {
            ["id"] = lot.Id,
            ["durationSeconds"] = lot.DurationMs / 1000m,
            ["due"] = Iso(time.Now + time.Between(2 * Minute, 15 * Minute)),
            ["release"] = lot.Release is { } release ? Iso(release) : null,
            ["size"] = lot.Size,
            ["family"] = lot.Family,
            ["maxDurationSeconds"] = lot.MaxDurationMs / 1000m,
        });
        sent.Add(message);
        broker.FromPlant(message);
        return message;
    }
}

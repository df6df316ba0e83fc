using Ovend.Control.Messages;
using Ovend.Faults.Plant;

namespace Ovend.Faults;

/// <summary>The broker and the network around it, which drops, repeats, delays and so reorders messages in both directions.</summary>
/// <param name="isEmbedded">It dies with the daemon, and keeps nothing for it.</param>
internal sealed class Broker(Timeline time, bool isEmbedded)
{
    public const long LongestDelayMs = 90 * Timeline.Second;
    private const long LatencyMs = 5;

    private readonly Dictionary<string, Message> retained = [];
    private bool hasSession;

    public event Action<Message>? ForPlant;

    public event Action? ForDaemon;

    public event Action? Stopped;

    public event Action? Started;

    /// <summary>The daemon's API, which needs no broker. False if the message was not committed.</summary>
    public Predicate<Message> Post { get; set; } = _ => false;

    public bool IsEmbedded => isEmbedded;

    public bool IsUp => !isEmbedded || hasSession;

    /// <summary>Nothing shows the daemon that a message is repeated or retained, as behind a bridge.</summary>
    public bool DropsFlags { get; init; }

    public (double Drop, double Repeat, double Delay) Chances { get; set; }

    /// <summary>What the daemon has not acknowledged, in order.</summary>
    public List<(Message Message, Delivery Delivery)> Queue { get; } = [];

    public void FromPlant(Message message) => Carry(message, Arrive);

    /// <summary>A gateway's tags keep their order, but some are lost.</summary>
    public void FromGateway(Message message, Run? about)
    {
        if (message.IsAtMostOnce && Strikes(Chances.Drop, "dropped", message))
        {
            about?.LostATag = true;
            return;
        }

        Arrive(message);
    }

    public void FromDaemon(Message message)
    {
        if (message.Kind is "command" or "poll" or "receipts" or "write")
        {
            Carry(message, arrived => ForPlant?.Invoke(arrived));
        }
    }

    /// <returns>Whether the session was still there.</returns>
    public bool Connect()
    {
        var wasPresent = hasSession;
        hasSession = true;
        Queue.RemoveAll(queued => queued.Message.IsAtMostOnce);
        Queue.AddRange(retained.Values.Select(message => (message, DropsFlags ? Delivery.Live : Delivery.Retained)));
        Started?.Invoke();
        return wasPresent;
    }

    /// <summary>A bridge that connects anew publishes all that is retained on its side, as if it were new.</summary>
    public void ReconnectBridge() => retained.Values.ToList().ForEach(Arrive);

    public void LoseSession()
    {
        hasSession = false;
        Queue.Clear();
        (isEmbedded ? Stopped : null)?.Invoke();
    }

    private void Arrive(Message message)
    {
        if (message.Retain && !isEmbedded)
        {
            retained[message.Topic] = message;
        }

        if (hasSession)
        {
            Queue.Add((message, Delivery.Live));
            ForDaemon?.Invoke();
        }
    }

    private void Carry(Message message, Action<Message> deliver)
    {
        if (Strikes(Chances.Drop, "dropped", message))
        {
            return;
        }

        time.After(Strikes(Chances.Delay, "delayed", message) ? Lateness() : LatencyMs, () => deliver(message));
        if (Strikes(Chances.Repeat, "repeated", message))
        {
            time.After(Lateness(), () => deliver(message));
        }
    }

    private long Lateness() => time.Between(LatencyMs, time.Pick(50, 5 * Timeline.Second, LongestDelayMs));

    private bool Strikes(double chance, string fault, Message message)
    {
        var strikes = time.Chance(chance);
        if (strikes)
        {
            time.Tally.Add("network", fault);
            time.Note(fault, message);
        }

        return strikes;
    }
}

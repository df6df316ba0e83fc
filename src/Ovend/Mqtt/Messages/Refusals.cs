using Ovend.Control.Messages;

namespace Ovend.Mqtt.Messages;

/// <summary>What the broker does not take at present, for the alarms, the health check and the metrics.</summary>
/// <param name="report">Hands events to the event loop, in the order of the calls, without waiting.</param>
internal sealed class Refusals(Action<IReadOnlyList<PlantEvent>> report)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (string Message, bool IsBlocked)> standing = [];
    private long refused;
    private long shortened;

    public long RefusedCount => Interlocked.Read(ref refused);

    public long ShortenedCount => Interlocked.Read(ref shortened);

    /// <summary>A message for each topic whose messages do not get through, not even shortened.</summary>
    public List<string> Blocked()
    {
        lock (gate)
        {
            return [.. standing.Values.Where(refusal => refusal.IsBlocked).Select(refusal => refusal.Message)];
        }
    }

    public void CountRefused() => Interlocked.Increment(ref refused);

    public void CountShortened() => Interlocked.Increment(ref shortened);

    /// <param name="isBlocked">False if the topic's messages get through in a shorter form.</param>
    public void Raise(string topic, string message, bool isBlocked)
    {
        lock (gate)
        {
            if (!standing.TryGetValue(topic, out var known) || known.IsBlocked != isBlocked)
            {
                standing[topic] = (message, isBlocked);

                // An alarm that stands keeps its words, so it is cleared first.
                report([new BrokerRefusal(topic, null), new BrokerRefusal(topic, message)]);
            }
        }
    }

    public void Clear(string topic)
    {
        lock (gate)
        {
            if (standing.Remove(topic))
            {
                report([new BrokerRefusal(topic, null)]);
            }
        }
    }
}

using System.Text;
using Microsoft.Extensions.Logging;
using MQTTnet;
using Ovend.Configuration;
using Ovend.Logging;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>
/// Fits each message to the broker's size limit, and learns from what the broker refuses. It outlasts the connections, because under
/// MQTT 3.1.1 closing one is the only way in which a broker can refuse.
/// </summary>
internal sealed class Publisher(Settings settings, Topics topics, Refusals refusals, TimeProvider clock, ILogger<Publisher> log)
{
    /// <summary>After a connection ends in mid-message, this many go one at a time, so that a second end has one possible cause.</summary>
    private const int SentSingly = 200;

    /// <summary>How long a limit is believed if finding it again costs no connection.</summary>
    private static readonly TimeSpan GuessLife = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan SealPause = TimeSpan.FromDays(1);

    private readonly Lock gate = new();
    private readonly List<Packet> unanswered = [];

    // All by topic, so that what is wrong with one costs the others nothing.
    private readonly Dictionary<string, long> suspectedBytes = [];
    private readonly Dictionary<string, (long Bytes, long Since, TimeSpan Life)> guessedLimits = [];
    private readonly Dictionary<string, (long FromBytes, long Since, TimeSpan Length)> pauses = [];
    private readonly HashSet<string> loggedAsShortened = [];
    private long knownLimit = settings.Mqtt.LargestPacket(announced: null);
    private bool isConnected;
    private bool isSealRefused;
    private int singly;

    /// <summary>Sends a message, and gives the reason code of the broker's answer.</summary>
    public delegate Task<int> Send(MqttApplicationMessage message);

    public bool SendsSingly => Volatile.Read(ref singly) > 0;

    public void Connected(uint? announcedLimit)
    {
        lock (gate)
        {
            (knownLimit, isConnected) = (settings.Mqtt.LargestPacket(announcedLimit), true);
        }
    }

    /// <summary>True if one message has now ended two connections, and will not be sent like that on the next.</summary>
    public bool Disconnected()
    {
        lock (gate)
        {
            if (!isConnected)
            {
                return false;
            }

            var culprit = unanswered is [var only] && suspectedBytes.ContainsKey(only.Topic) ? only : null;
            if (culprit is not null)
            {
                NoteClosedOn(culprit);
            }
            else if (unanswered.Count == 0)
            {
                // The broker may be restarting with other settings.
                guessedLimits.Clear();
                pauses.Clear();
            }

            suspectedBytes.Clear();
            unanswered.OrderBy(packet => packet.Bytes).ToList().ForEach(packet => suspectedBytes[packet.Topic] = packet.Bytes);
            (singly, isConnected) = (unanswered.Count > 0 ? SentSingly : 0, false);
            unanswered.Clear();
            return culprit is not null;
        }
    }

    /// <summary>Notes that the broker acknowledged a payload of this size and then dropped it. False if that is no news.</summary>
    public bool DroppedSilently(string topic, long payloadBytes)
    {
        lock (gate)
        {
            refusals.CountRefused();
            var before = Limit(topic);
            Guess(topic, payloadBytes + BrokerClient.Overhead(topic), GuessLife);
            return Limit(topic) < before;
        }
    }

    /// <summary>False if it was refused, or is known to be one that would be.</summary>
    public async Task<bool> PublishAsync(Publication publication, Send send)
    {
        var whole = publication.Payload();
        while (true)
        {
            var packet = Fit(publication.Topic, whole);
            if (!Begin(packet))
            {
                return false;
            }

            var fitted = publication with { Payload = () => packet.Payload };
            var code = await send(fitted.ToMessage(withExpiry: settings.Mqtt is { IsVersion5: true } or { Host: null }));
            var hasShorterForm = End(packet, code, publication.IsRetained);

            // The others go again through the outbox, which keeps their order.
            if (!hasShorterForm || !publication.IsRetained)
            {
                return code == ReasonCodes.Success;
            }
        }
    }

    private long Limit(string topic) =>
        guessedLimits.TryGetValue(topic, out var guess) && clock.GetElapsedTime(guess.Since) < guess.Life
            ? Math.Min(guess.Bytes, knownLimit)
            : knownLimit;

    private Packet Fit(string topic, string whole)
    {
        long limit, guess;
        lock (gate)
        {
            (limit, guess) = (knownLimit, Limit(topic));
        }

        var payload = topics.MayBeShortened(topic) ? Shortening.Fit(whole, guess - BrokerClient.Overhead(topic)) : whole;
        return new(topic, payload, guess) { IsShortened = !ReferenceEquals(payload, whole), IsGuessed = guess < limit };
    }

    private bool Begin(Packet packet)
    {
        lock (gate)
        {
            if (packet.Bytes > knownLimit)
            {
                refusals.CountRefused();
                Block(packet, $"It has {packet.Bytes} bytes, the limit is {knownLimit}, and it cannot be shortened. "
                    + "Raise the broker's size limit, and Mqtt:MaxPacketSize if that is set.");
                return false;
            }

            if (pauses.TryGetValue(packet.Topic, out var pause) && packet.Bytes >= pause.FromBytes
                && clock.GetElapsedTime(pause.Since) < pause.Length)
            {
                return false;
            }

            unanswered.Add(packet);
            return true;
        }
    }

    /// <summary>True if it was refused, and a shorter form is worth trying.</summary>
    private bool End(Packet packet, int code, bool isRetained)
    {
        lock (gate)
        {
            unanswered.Remove(packet);
            singly = Math.Max(0, singly - 1);
            if (singly == 0)
            {
                suspectedBytes.Clear();
            }
            else if (packet.Bytes >= suspectedBytes.GetValueOrDefault(packet.Topic))
            {
                suspectedBytes.Remove(packet.Topic);
            }

            if (code == ReasonCodes.Success)
            {
                NoteTaken(packet);
                return false;
            }

            if (packet.Topic == topics.Seal)
            {
                NoteSealRefused(ReasonCodes.Explain(code));
                return false;
            }

            // Brokers keep a quota of their own for retained messages.
            refusals.CountRefused();
            var mayBeSize = ReasonCodes.MeansTooLarge(code) || (isRetained && code is ReasonCodes.QuotaExceeded or ReasonCodes.Unspecified);
            if (mayBeSize && HasShorterForm(packet))
            {
                Guess(packet.Topic, packet.Bytes, GuessLife);
                return true;
            }

            Block(packet, ReasonCodes.Explain(code));
            return false;
        }
    }

    private void NoteTaken(Packet packet)
    {
        isSealRefused &= packet.Topic != topics.Seal;

        // Even the shortest form had been refused, so size was not the cause.
        if (pauses.Remove(packet.Topic))
        {
            guessedLimits.Remove(packet.Topic);
        }

        if (packet is { IsShortened: true, IsGuessed: true })
        {
            var message = $"The broker does not take a large message on {packet.Topic}, so it is shortened to {packet.Limit} bytes. "
                + "Raise the broker's size limit, or give it as Mqtt:MaxPacketSize; then restart ovend.";
            refusals.Raise(packet.Topic, message, isBlocked: false);
        }
        else
        {
            refusals.Clear(packet.Topic);
        }

        if (packet.IsShortened)
        {
            refusals.CountShortened();
            if (!packet.IsGuessed && loggedAsShortened.Add(packet.Topic))
            {
                log.Shortened(packet.Topic, packet.Limit);
            }
        }
    }

    /// <summary>No alarm: access rules from before this topic existed refuse it, and no oven depends on it.</summary>
    private void NoteSealRefused(string cause)
    {
        if (!isSealRefused)
        {
            log.SealRefused(topics.Seal, cause);
        }

        isSealRefused = true;
    }

    private void NoteClosedOn(Packet packet)
    {
        if (packet.Topic == topics.Seal)
        {
            pauses[packet.Topic] = (0, clock.GetTimestamp(), SealPause);
            NoteSealRefused("It closes the connection. Let this login write that topic, then restart ovend.");
            return;
        }

        refusals.CountRefused();
        if (HasShorterForm(packet))
        {
            Guess(packet.Topic, packet.Bytes, TimeSpan.MaxValue);
            return;
        }

        // Each try costs the connection, and with it the other topics. A small cancel need not wait with a large load.
        var isLarge = packet.Bytes > MqttSettings.SmallestPacketLimit;
        var length = pauses.TryGetValue(packet.Topic, out var last) ? 2 * last.Length : FirstPause;
        pauses[packet.Topic] = (isLarge ? packet.Bytes : 0, clock.GetTimestamp(), length < LongestPause ? length : LongestPause);
        Block(packet, "It closes the connection. Let this login write that topic"
            + (isLarge ? $", and let the broker take packets of {packet.Bytes} bytes." : "."));
    }

    private bool HasShorterForm(Packet packet) =>
        topics.MayBeShortened(packet.Topic) && packet.Bytes > MqttSettings.SmallestPacketLimit && packet.Bytes <= packet.Limit;

    private void Guess(string topic, long refusedBytes, TimeSpan life) =>
        guessedLimits[topic] = (Math.Max(refusedBytes / 2, MqttSettings.SmallestPacketLimit), clock.GetTimestamp(), life);

    private void Block(Packet packet, string cause) =>
        refusals.Raise(packet.Topic, $"The broker does not take a message on {packet.Topic}. {cause}", isBlocked: true);

    /// <param name="limit">What it was fitted to. It is larger only if it has no shorter form.</param>
    private sealed class Packet(string topic, string payload, long limit)
    {
        public string Topic => topic;

        public string Payload { get; } = payload;

        public long Limit => limit;

        public long Bytes { get; } = Encoding.UTF8.GetByteCount(payload) + BrokerClient.Overhead(topic);

        public bool IsShortened { get; init; }

        public bool IsGuessed { get; init; }
    }
}

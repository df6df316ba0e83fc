using System.Buffers;
using Ovend.Formats.Errors;

namespace Ovend.Sparkplug;

/// <summary>
/// Follows one edge node from birth to death, and hands its messages to its devices in sequence. It sends only what changes, so nothing
/// is known of it once a message is missing, until it is born again.
/// </summary>
internal sealed class NodeSession(Address address, IReadOnlyList<DeviceSession> devices, IHostOutput output, TimeProvider clock)
{
    private const int MostAhead = 64;

    private static readonly TimeSpan ReorderTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DeviceBirthTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    /// <summary>Nothing follows a last message that was lost, or a death, to show the gap. So a quiet node is asked.</summary>
    private static readonly TimeSpan LongestQuiet = TimeSpan.FromMinutes(5);

    private readonly Dictionary<byte, (Address Sender, string Kind, Payload Payload)> early = [];
    private (long At, ulong? BdSeq)? birth;
    private (long At, TimeSpan Pause)? lastRequest;
    private byte expected;
    private long heardAt;
    private long gapSince;

    /// <summary>Whether all that the node has said is known.</summary>
    public bool IsCurrent => birth is not null && early.Count == 0;

    /// <param name="fault">Why the payload was not read, if it was not.</param>
    public void Receive(Address sender, string kind, ReadOnlySequence<byte> bytes, string? fault)
    {
        try
        {
            Receive(sender, kind, fault is null ? Payload.Decode(bytes) : throw new InputException(fault));
        }
        catch (InputException unreadable)
        {
            devices.ToList().ForEach(device => device.Complain(unreadable.Message));
            End("A message could not be read.");
        }
    }

    /// <summary>Sees to the time-outs. Call it a few times a second while the broker is there.</summary>
    public void Review()
    {
        var quiet = clock.GetElapsedTime(heardAt);
        if (early.Count > 0 && clock.GetElapsedTime(gapSince) >= ReorderTimeout)
        {
            End($"Message {expected} of the sequence is missing.");
        }
        else if (birth is not null && quiet >= LongestQuiet + LongestPause)
        {
            End("The node does not answer a request for a rebirth.");
        }

        if (birth is null || quiet >= LongestQuiet)
        {
            RequestRebirth();
        }

        if (IsCurrent && clock.GetElapsedTime(birth!.Value.At) >= DeviceBirthTimeout)
        {
            foreach (var device in devices.Where(device => !device.IsBorn))
            {
                device.Die(address.Topic(Address.Birth), "The node was born without this device.");
            }
        }
    }

    public void Disconnected()
    {
        End("The link to the broker was lost.");
        lastRequest = null;
    }

    private void Receive(Address sender, string kind, Payload payload)
    {
        if (sender == address && kind == Address.Death)
        {
            // The will of an earlier connection may come after the next one's birth.
            if (birth?.BdSeq is not { } own || (payload.BdSeq ?? own) == own)
            {
                End("The node has died.", address.Topic(kind));
            }
        }
        else if (payload.Seq is not (<= byte.MaxValue and var seq))
        {
            throw new InputException("a message has no seq from 0 to 255; check the edge node");
        }
        else if (sender == address && kind == Address.Birth)
        {
            Begin(payload, (byte)seq);
        }
        else if (birth is not null)
        {
            Order((byte)seq, sender, kind, payload);
        }
    }

    private void Begin(Payload payload, byte seq)
    {
        if (birth is { } last && (last.BdSeq != payload.BdSeq || early.Count > 0))
        {
            End("The node was born again after a break.");
        }

        heardAt = clock.GetTimestamp();
        (birth, expected) = ((heardAt, payload.BdSeq), (byte)(seq + 1));
        devices.ToList().ForEach(device => device.AwaitBirth());
        Deliver(address, Address.Birth, payload);
    }

    private void Order(byte seq, Address sender, string kind, Payload payload)
    {
        heardAt = clock.GetTimestamp();
        gapSince = early.Count == 0 ? heardAt : gapSince;

        // A repeat cannot be told from a message that follows a long gap.
        if ((byte)(seq - expected) > MostAhead || !early.TryAdd(seq, (sender, kind, payload)))
        {
            End($"Message {seq} of the sequence came in place of {expected}.");
        }

        while (early.Remove(expected, out var next))
        {
            expected++;
            Deliver(next.Sender, next.Kind, next.Payload);
        }

        // A message in sequence shows that nothing else has changed. Silence does not, as the node may have died unnoticed.
        foreach (var device in devices.Where(device => IsCurrent && device.IsBorn))
        {
            device.RepeatTemperature();
        }
    }

    private void Deliver(Address sender, string kind, Payload payload)
    {
        foreach (var device in devices.Where(device => device.Address == sender))
        {
            if (kind == Address.Birth)
            {
                device.Begin(payload);
            }
            else if (kind == Address.Death)
            {
                device.Die(sender.Topic(kind), "The device has died.");
            }
            else if (!device.TryUpdate(payload))
            {
                RequestRebirth();
            }
        }
    }

    /// <param name="topic">That of the message which says so, if one does.</param>
    private void End(string cause, string? topic = null)
    {
        birth = null;
        early.Clear();
        devices.ToList().ForEach(device => device.Die(topic ?? address.Filter, cause));
    }

    /// <summary>Ever less often, since a rebirth is large and goes to every host.</summary>
    private void RequestRebirth()
    {
        var (since, pause) = lastRequest is { } last ? (clock.GetElapsedTime(last.At), last.Pause) : (TimeSpan.MaxValue, FirstPause);
        if (since >= pause)
        {
            pause = since > 2 * LongestPause ? FirstPause : 2 * pause;
            lastRequest = (clock.GetTimestamp(), pause < LongestPause ? pause : LongestPause);
            var request = new Metric { Name = "Node Control/Rebirth", Type = DataType.Boolean, BooleanValue = true };
            output.Publish(address.Topic(Address.Command), new() { Metrics = [request] });
        }
    }
}

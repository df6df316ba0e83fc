using System.Buffers;
using System.Text.Json.Nodes;
using Ovend.Formats.Values;

namespace Ovend.Sparkplug;

/// <summary>The sessions of all the ovens' edge nodes. It does no I/O, and is for one thread at a time.</summary>
internal sealed class HostApplication
{
    private readonly Dictionary<Address, NodeSession> nodes;
    private readonly Dictionary<string, DeviceSession> ovens;

    /// <param name="readingGapMs">That of an oven, as it is set now.</param>
    public HostApplication(
        IReadOnlyList<OvenDevice> devices, Times times, Func<string, long?> readingGapMs, IHostOutput output, TimeProvider clock)
    {
        ovens = devices.ToDictionary(one => one.Oven, one => new DeviceSession(one, times, () => readingGapMs(one.Oven), output, clock));
        nodes = ovens.Values.GroupBy(device => device.Address.OfNode())
            .ToDictionary(node => node.Key, node => new NodeSession(node.Key, [.. node], output, clock));
    }

    /// <param name="fault">Why the payload was not read, if it was not.</param>
    public void Receive(string topic, ReadOnlySequence<byte> payload, string? fault = null)
    {
        if (Address.Parse(topic) is (var sender, (Address.Birth or Address.Data or Address.Death) and var kind))
        {
            nodes.GetValueOrDefault(sender.OfNode())?.Receive(sender, kind, payload, fault);
        }
    }

    /// <param name="json">The usual command.</param>
    public void Command(string oven, string json) => ovens[oven].Command(JsonNode.Parse(json)!.AsObject(), IsCurrent(oven));

    /// <summary>A node that is not current is being asked for a rebirth, which answers instead.</summary>
    public void Poll(string oven)
    {
        if (IsCurrent(oven))
        {
            ovens[oven].AnswerPoll();
        }
    }

    /// <inheritdoc cref="NodeSession.Review"/>
    public void Review() => nodes.Values.ToList().ForEach(node => node.Review());

    public void Disconnected() => nodes.Values.ToList().ForEach(node => node.Disconnected());

    private bool IsCurrent(string oven) => nodes[ovens[oven].Address.OfNode()].IsCurrent;
}

namespace Ovend.Sparkplug;

/// <summary>Names an edge node, or one of its devices.</summary>
/// <param name="Device">Null for the node itself.</param>
internal sealed record Address(string Group, string Node, string? Device = null)
{
    public const string Namespace = "spBv1.0";

    // The kinds of message. A topic has N or D before them, for a node or a device.
    public const string Birth = "BIRTH";
    public const string Data = "DATA";
    public const string Death = "DEATH";
    public const string Command = "CMD";

    /// <summary>Takes in the node's other devices too, as they all share one sequence.</summary>
    public string Filter => $"{Namespace}/{Group}/+/{Node}/#";

    /// <summary>Null if it is no topic of a node or a device.</summary>
    public static (Address Address, string Kind)? Parse(string topic) => topic.Split('/') switch
    {
        [Namespace, var group, ['N', .. var kind], var node] => (new(group, node), kind),
        [Namespace, var group, ['D', .. var kind], var node, var device] => (new(group, node, device), kind),
        _ => null,
    };

    public static string StateTopic(string hostId) => $"{Namespace}/STATE/{hostId}";

    public Address OfNode() => this with { Device = null };

    public string Topic(string kind) =>
        Device is null ? $"{Namespace}/{Group}/N{kind}/{Node}" : $"{Namespace}/{Group}/D{kind}/{Node}/{Device}";
}

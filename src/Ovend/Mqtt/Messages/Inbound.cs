using Ovend.Control.Messages;

namespace Ovend.Mqtt.Messages;

/// <summary>Events for the event loop, with the message that they were read from if there was one.</summary>
internal sealed record Inbound(IReadOnlyList<PlantEvent> Events, string? Topic = null, string Payload = "")
{
    /// <summary>The name of the token that the message came with. It is never read from the message.</summary>
    public string? SignedInAs { get; init; }

    public static Inbound Of(PlantEvent plantEvent) => new([plantEvent]);
}

/// <summary>A connection to an outside broker was opened. The database knows whether the broker should have had its session.</summary>
/// <param name="Key">Names the broker and the client.</param>
internal sealed record SessionOpened(string Key, bool WasPresent) : PlantEvent;

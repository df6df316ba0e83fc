using Ovend.Control.Messages;

namespace Ovend.Sparkplug;

/// <summary>Where the sessions put what they make. Neither call may wait.</summary>
internal interface IHostOutput
{
    /// <param name="text">What the audit keeps in place of the binary payload.</param>
    void Report(IReadOnlyList<PlantEvent> events, string topic, string text);

    void Publish(string topic, Payload payload);
}

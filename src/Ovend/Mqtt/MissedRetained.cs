using MQTTnet.Packets;
using MQTTnet.Server;

namespace Ovend.Mqtt;

/// <summary>
/// MQTTnet's server copies its retained messages before it registers a subscription, so one published in between reaches that
/// client neither way. This notices the overlap, and has the daemon's retained messages published again.
/// </summary>
internal sealed class MissedRetained
{
    /// <summary>Lets the stale copies go out first.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(100);

    private long begun;
    private long ended;

    public MissedRetained(MqttServer server, Action publishAgain)
    {
        server.InterceptingInboundPacketAsync += received =>
        {
            if (received.Packet is MqttSubscribePacket)
            {
                received.SessionItems[this] = Interlocked.Read(ref ended);
            }

            return Task.CompletedTask;
        };
        server.ClientSubscribedTopicAsync += subscribed =>
        {
            if (subscribed.SessionItems[this] is long endedBefore && endedBefore != Interlocked.Read(ref begun))
            {
                subscribed.SessionItems.Remove(this);
                _ = Task.Delay(Delay).ContinueWith(_ => publishAgain(), TaskScheduler.Default);
            }

            return Task.CompletedTask;
        };
    }

    public async Task PublishAsync(Func<Task> publishRetained)
    {
        Interlocked.Increment(ref begun);
        await publishRetained();
        Interlocked.Increment(ref ended);
    }
}

using System.Collections.Concurrent;
using System.Threading.Channels;
using MQTTnet;
using Ovend.Configuration;

namespace Ovend.Mqtt;

/// <summary>
/// Under MQTT 3.1.1 a broker may acknowledge a large message and drop it, which would leave a retained topic stale. So when one is
/// larger than any known to pass, the daemon sends itself as many bytes and then a short token, and sees whether both come back.
/// </summary>
/// <param name="sendToSelf">Publishes on the sync topic.</param>
/// <param name="dropped">Told of a topic, and of the size of its payload that cannot have passed.</param>
internal sealed class SizeCheck(Func<string, Task> sendToSelf, Action<string, long> dropped)
{
    private readonly ConcurrentDictionary<string, long> latestBytes = [];
    private readonly Channel<bool> wakeUps = Channel.CreateBounded<bool>(1);
    private readonly Channel<long> echoedBytes = Channel.CreateUnbounded<long>();
    private readonly string token = Guid.NewGuid().ToString("N");

    public void Sent(MqttApplicationMessage message)
    {
        if (message.Retain)
        {
            latestBytes[message.Topic] = message.Payload.Length;
            wakeUps.Writer.TryWrite(true);
        }
    }

    /// <summary>Takes what came on the sync topic. Of a very large message that is only a stand-in, which holds its start.</summary>
    public void Received(string text)
    {
        if (text.Contains(token, StringComparison.Ordinal))
        {
            echoedBytes.Writer.TryWrite(text.Length);
        }
    }

    /// <summary>Call it once the sync topic is known to work.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        long passed = MqttSettings.SmallestPacketLimit;
        await foreach (var _ in wakeUps.Reader.ReadAllAsync(stop))
        {
            foreach (var topic in latestBytes.Keys)
            {
                if (!latestBytes.TryRemove(topic, out var bytes) || bytes <= passed)
                {
                    continue;
                }

                if (await PassesAsync(bytes, stop))
                {
                    passed = bytes;
                }
                else
                {
                    dropped(topic, bytes);
                }
            }
        }
    }

    private async Task<bool> PassesAsync(long bytes, CancellationToken stop)
    {
        await sendToSelf(token.PadRight((int)bytes));
        await sendToSelf(token);
        var hasPassed = false;
        while (await echoedBytes.Reader.ReadAsync(stop) != token.Length)
        {
            hasPassed = true;
        }

        return hasPassed;
    }
}

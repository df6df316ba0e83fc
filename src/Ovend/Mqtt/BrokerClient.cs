using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Ovend.Configuration;

namespace Ovend.Mqtt;

/// <summary>What every client of a broker needs. MQTTnet reports a refusal in a result code; here it is an exception.</summary>
internal static class BrokerClient
{
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(15);

    /// <summary>The options that reach the broker of the settings, embedded or not.</summary>
    public static MqttClientOptionsBuilder Options(MqttSettings settings, string clientId) => new MqttClientOptionsBuilder()
        .WithTcpServer(settings.Host ?? "127.0.0.1", settings.Port)
        .WithProtocolVersion(settings.IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
        .WithClientId(clientId)
        .WithKeepAlivePeriod(TimeSpan.FromSeconds(10))
        .WithTimeout(Patience);

    public static async Task<MqttClientConnectResult> OpenAsync(this IMqttClient client, MqttClientOptions options, CancellationToken stop)
    {
        var result = await WithinPatienceAsync(token => client.ConnectAsync(options, token), stop);
        return result.ResultCode == MqttClientConnectResultCode.Success
            ? result
            : throw new FailureException($"It refused the connection ({result.ResultCode}). Check the Mqtt settings.");
    }

    /// <summary>Subscribes at QoS 1, and gives the filters for which that was not granted.</summary>
    public static async Task<List<string>> TrySubscribeAsync(this IMqttClient client, IEnumerable<string> filters, CancellationToken stop)
    {
        var options = new MqttClientSubscribeOptions
        {
            TopicFilters = [.. filters.Select(filter => new MqttTopicFilterBuilder().WithTopic(filter).WithAtLeastOnceQoS().Build())],
        };
        var result = await WithinPatienceAsync(token => client.SubscribeAsync(options, token), stop);
        return [.. result.Items.Where(item => item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1).Select(item => item.TopicFilter.Topic)];
    }

    public static Task<MqttClientPublishResult> SendAsync(this IMqttClient client, MqttApplicationMessage message, CancellationToken stop) =>
        WithinPatienceAsync(token => client.PublishAsync(message, token), stop);

    public static MqttApplicationMessage Message(string topic, string payload, bool retain = false) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithRetainFlag(retain)
        .Build();

    // MQTTnet ignores its own time-out once a call is given a token.
    private static async Task<T> WithinPatienceAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(Patience);
        try
        {
            return await call(deadline.Token);
        }
        catch (Exception fault) when (deadline.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            throw new FailureException($"It gave no answer in {Patience.TotalSeconds} s.", fault);
        }
    }
}

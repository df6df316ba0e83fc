using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Ovend.Configuration;
using Ovend.Input;
using Ovend.Mqtt.Transport;

namespace Ovend.Mqtt;

/// <summary>What every client of a broker needs. MQTTnet reports a refusal in a result code; here it is an exception.</summary>
internal static class BrokerClient
{
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(15);

    /// <summary>A client for the broker of the settings, embedded or not.</summary>
    public static IMqttClient Create(MqttSettings settings) => new MqttClientFactory().CreateMqttClient(new Dialer(settings));

    public static MqttClientOptionsBuilder Options(MqttSettings settings, string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Server, settings.Port)
            .WithProtocolVersion(settings.IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(10))
            .WithTimeout(Patience);
        return settings.Username is { } name ? options.WithCredentials(name, settings.Password?.Reveal()) : options;
    }

    public static async Task<MqttClientConnectResult> OpenAsync(this IMqttClient client, MqttClientOptions options, CancellationToken stop)
    {
        try
        {
            var result = await WithinPatienceAsync(token => client.ConnectAsync(options, token), stop);
            return result.ResultCode switch
            {
                MqttClientConnectResultCode.Success => result,
                MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
                    throw new FailureException($"It refused the login ({result.ResultCode}). Check Mqtt:Username and the password."),
                _ => throw new FailureException($"It refused the connection ({result.ResultCode}). Check Mqtt:Protocol and Mqtt:ClientId."),
            };
        }
        catch (MqttCommunicationException fault) when (Foreseen(fault) is null)
        {
            throw new FailureException(
                "It closed the connection without an answer. Check whether this port needs TLS or a client certificate (Mqtt:Tls).", fault);
        }
    }

    /// <summary>Why a call failed, as a sentence. MQTTnet wraps the cause in several exceptions of its own.</summary>
    public static string Explain(Exception fault) => (Foreseen(fault) ?? fault.GetBaseException()).Message.TrimEnd('.') + ".";

    /// <summary>Subscribes at QoS 1, and gives the filters for which that was not granted.</summary>
    public static async Task<List<string>> TrySubscribeAsync(this IMqttClient client, IEnumerable<string> filters, CancellationToken stop)
    {
        var options = new MqttClientSubscribeOptions
        {
            TopicFilters = [.. filters.Select(filter => new MqttTopicFilterBuilder().WithTopic(filter).WithAtLeastOnceQoS().Build())],
        };
        var result = await WithinPatienceAsync(token => client.SubscribeAsync(options, token), stop);
        var refused = result.Items.Where(item => item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1);
        return [.. refused.Select(item => item.TopicFilter.Topic)];
    }

    public static Task<MqttClientPublishResult> SendAsync(
        this IMqttClient client, MqttApplicationMessage message, CancellationToken stop) =>
        WithinPatienceAsync(token => client.PublishAsync(message, token), stop);

    public static MqttApplicationMessage Message(string topic, string payload, bool retain = false) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithRetainFlag(retain)
        .Build();

    private static Exception? Foreseen(Exception? fault) =>
        fault is null or FailureException or InputException ? fault : Foreseen(fault.InnerException);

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

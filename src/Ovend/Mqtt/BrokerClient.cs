using System.Text;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Mqtt.Transport;

namespace Ovend.Mqtt;

/// <summary>What every client of a broker needs. MQTTnet reports a refusal in a result code; here it is an exception.</summary>
internal static class BrokerClient
{
    public const string NoVersion5 = "It has no MQTT 5. Set Mqtt:Protocol to 3.1.1.";
    public const string ClosedUnanswered =
        "It closed the connection without an answer. Check whether this port needs TLS or a client certificate (Mqtt:Tls).";

    private const string Closed = "The connection was closed.";

    /// <summary>A broker that knows only MQTT 3.1.1 refuses in the numbers of that version.</summary>
    private const MqttClientConnectResultCode NoSuchVersionIn311 = (MqttClientConnectResultCode)1;

    /// <summary>A client for the broker of the settings, embedded or not.</summary>
    public static IMqttClient Create(MqttSettings settings) => new MqttClientFactory().CreateMqttClient(new Dialer(settings));

    public static MqttClientOptionsBuilder Options(MqttSettings settings, string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Server, settings.Port)
            .WithProtocolVersion(settings.IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(10))
            .WithTimeout(MqttSettings.AnswerTimeout);
        return settings.Username is { } name ? options.WithCredentials(name, settings.Password?.Reveal()) : options;
    }

    /// <summary>The most that a packet on this topic has beside its payload: header, topic, id and expiry.</summary>
    public static int Overhead(string topic) => Encoding.UTF8.GetByteCount(topic) + 15;

    public static async Task<MqttClientConnectResult> OpenAsync(this IMqttClient client, MqttClientOptions options, CancellationToken stop)
    {
        try
        {
            var result = await WithTimeoutAsync(token => client.ConnectAsync(options, token), stop);
            return result.ResultCode switch
            {
                MqttClientConnectResultCode.Success => result,
                MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
                    throw new FailureException($"It refused the login ({result.ResultCode}). Check Mqtt:Username and the password"
                        + (options.WillTopic is { } will ? $", and that this login may write {will}." : ".")),
                MqttClientConnectResultCode.UnsupportedProtocolVersion or NoSuchVersionIn311
                    when options.ProtocolVersion == MqttProtocolVersion.V500 => throw new FailureException(NoVersion5),
                var code => throw new FailureException($"It refused the connection. {ReasonCodes.Explain((int)code)}"),
            };
        }
        catch (MqttCommunicationException fault) when (Foreseen(fault) is null)
        {
            throw new FailureException(ClosedUnanswered, fault);
        }
    }

    /// <summary>Why a call failed, as a sentence. MQTTnet wraps the cause in several exceptions of its own.</summary>
    public static string Explain(Exception fault) => Foreseen(fault) switch
    {
        MqttClientUnexpectedDisconnectReceivedException ended => ExplainDisconnect((int?)ended.ReasonCode ?? ReasonCodes.Success),
        null when fault.GetBaseException()
            is MqttClientDisconnectedException or MqttClientNotConnectedException or ObjectDisposedException => Closed,
        var known => (known ?? fault.GetBaseException()).Message.TrimEnd('.') + ".",
    };

    public static string ExplainDisconnect(int code) =>
        code is ReasonCodes.Success or ReasonCodes.Unspecified ? Closed
        : code is ReasonCodes.NotAuthorized ? "It closed the connection, as its access rules (ACL) forbid something. See its log."
        : $"It closed the connection. {ReasonCodes.Explain(code)}";

    /// <summary>Subscribes at QoS 1.</summary>
    /// <param name="optional">Those of the filters that the broker may refuse.</param>
    /// <exception cref="FailureException">It refused another.</exception>
    public static async Task ListenAsync(this IMqttClient client, IEnumerable<string> filters, string[] optional, CancellationToken stop)
    {
        var options = new MqttClientSubscribeOptions
        {
            TopicFilters = [.. filters.Select(filter => new MqttTopicFilterBuilder().WithTopic(filter).WithAtLeastOnceQoS().Build())],
        };
        var result = await WithTimeoutAsync(token => client.SubscribeAsync(options, token), stop);
        var refused = result.Items.FirstOrDefault(item =>
            item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1 && !optional.Contains(item.TopicFilter.Topic));
        if (refused is { TopicFilter.Topic: var filter })
        {
            throw new FailureException($"It refused the subscription to {filter}. " + refused.ResultCode switch
            {
                MqttClientSubscribeResultCode.GrantedQoS0 => ReasonCodes.Explain(ReasonCodes.NoQos1),
                MqttClientSubscribeResultCode.UnspecifiedError when filter.Contains('+') =>
                    "Let this login read that topic in its access rules (ACL), and allow wildcard subscriptions.",
                MqttClientSubscribeResultCode.UnspecifiedError or MqttClientSubscribeResultCode.NotAuthorized =>
                    "Let this login read that topic in its access rules (ACL).",
                var code => ReasonCodes.Explain((int)code),
            });
        }
    }

    /// <summary>Gives the reason code of the broker's answer.</summary>
    public static async Task<int> SendAsync(this IMqttClient client, MqttApplicationMessage message, CancellationToken stop) =>
        await WithTimeoutAsync(token => client.PublishAsync(message, token), stop) is { IsSuccess: false } result
            ? (int)result.ReasonCode
            : ReasonCodes.Success;

    private static Exception? Foreseen(Exception? fault) =>
        fault is null or FailureException or InputException or MqttClientUnexpectedDisconnectReceivedException
            ? fault
            : Foreseen(fault.InnerException);

    // MQTTnet ignores its own time-out once a call is given a token.
    private static async Task<T> WithTimeoutAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(MqttSettings.AnswerTimeout);
        try
        {
            return await call(deadline.Token);
        }
        catch (Exception fault) when (deadline.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            throw new FailureException($"It gave no answer in {MqttSettings.AnswerTimeout.TotalSeconds} s.", fault);
        }
        catch (ObjectDisposedException)
        {
            // What a call that is under way may get when the connection ends.
            throw new MqttClientNotConnectedException();
        }
    }
}

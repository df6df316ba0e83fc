using MQTTnet.Protocol;

namespace Ovend.Mqtt;

/// <summary>
/// A way to ask less of a broker that closes a new connection without a word. If it then answers, it lacks what was left out.
/// </summary>
/// <param name="Lack">What it then lacks, and the cure.</param>
internal sealed record ConnectFallback(string Lack, bool IsWillRetained, MqttQualityOfServiceLevel WillQuality)
{
    private static readonly string NoRetain = ReasonCodes.Explain(ReasonCodes.NoRetain);
    private static readonly string NoQos1 = ReasonCodes.Explain(ReasonCodes.NoQos1);

    /// <summary>Each is tried under MQTT 3.1.1.</summary>
    public static IReadOnlyList<ConnectFallback> For(bool isVersion5) => isVersion5
        ? [new(BrokerClient.NoVersion5, IsWillRetained: false, MqttQualityOfServiceLevel.AtMostOnce)]
        :
        [
            new(NoRetain, IsWillRetained: false, MqttQualityOfServiceLevel.AtLeastOnce),
            new(NoQos1, IsWillRetained: true, MqttQualityOfServiceLevel.AtMostOnce),
            new($"{NoRetain} {NoQos1}", IsWillRetained: false, MqttQualityOfServiceLevel.AtMostOnce),
        ];
}

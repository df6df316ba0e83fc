using Ovend.Configuration;
using Ovend.Gateways;
using Ovend.Mqtt.Messages;
using Ovend.Sparkplug;

namespace Ovend.Mqtt;

/// <summary>
/// What each client of the embedded broker may use. The id of a client with an oven's login is filed under that oven. So no login can
/// reach another's session, and whatever comes with an id, such as a will, is known to be that oven's.
/// </summary>
internal sealed class BrokerRights(Settings settings, Topics topics)
{
    private const string Logins = "$login/";

    private string? StateTopic => settings.Mqtt.SparkplugHostId is { } id ? Address.StateTopic(id) : null;

    public static string FiledUnder(string oven, string clientId) => OvenOf(clientId) == oven ? clientId : $"{Logins}{oven}/{clientId}";

    /// <summary>Null for a client with the shared login, or with none.</summary>
    public static string? OvenOf(string? clientId) =>
        clientId?.StartsWith(Logins, StringComparison.Ordinal) == true ? clientId.Split('/')[1] : null;

    public bool IsDaemons(string topic) => topics.IsOutbound(topic) || topic == StateTopic
        || settings.Devices.Any(device => device.Written.Count > 0 && Address.Parse(topic) == (device.Address, Address.Command));

    /// <param name="topic">For a subscription, its filter.</param>
    public bool MayUse(string? clientId, string topic, bool toPublish) => (OvenOf(clientId), topics.Levels(topic)) switch
    {
        (var own, _) when toPublish && SpokenFor(topic) is [_, ..] ovens =>
            ovens.TrueForAll(oven => (settings.Credentials.HasLogin(oven) ? oven : null) == own),
        (null, ["ovens", var oven, ..]) => !toPublish || !settings.Credentials.HasLogin(oven),
        (null, _) => true,
        (var own, _) when !settings.Credentials.HasLogin(own) => false,
        (var own, ["ovens", var oven, var kind]) => oven == own && (!toPublish || kind is "status" or "reading"),
        (var own, var levels) => !toPublish && (levels is ["availability"] || CarriesCommandsTo(own, topic)),
    };

    /// <summary>Whoever publishes on a gateway's topic, or as an edge node, speaks for every oven behind it.</summary>
    private List<string> SpokenFor(string topic) =>
    [
        .. settings.Tags.Where(tag => TagReader.Matches(topic, tag.Topic)).Select(tag => tag.Oven),
        .. settings.Devices
            .Where(device => Address.Parse(topic) is (var sender, not Address.Command) && sender.OfNode() == device.Address.OfNode())
            .Select(device => device.Oven),
    ];

    private bool CarriesCommandsTo(string oven, string filter) =>
        settings.Writes.Any(write => write.Oven == oven && write.Topic == filter)
        || settings.Devices.Any(device => device.Oven == oven && filter.Split('/') switch
        {
            [Address.Namespace, var group, "NCMD" or "DCMD", var node, ..] => device.Address.OfNode() == new Address(group, node),
            var levels => levels is [Address.Namespace, "STATE", _],
        });
}

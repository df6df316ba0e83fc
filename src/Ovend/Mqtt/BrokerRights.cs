using Ovend.Configuration;
using Ovend.Gateways;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>
/// What each client of the embedded broker may use. The id of a client with an oven's login is filed under that oven. So no login can
/// reach another's session, and whatever comes with an id, such as a will, is known to be that oven's.
/// </summary>
internal sealed class BrokerRights(Settings settings, Topics topics)
{
    private const string Logins = "$login/";

    public static string FiledUnder(string oven, string clientId) => OvenOf(clientId) == oven ? clientId : $"{Logins}{oven}/{clientId}";

    /// <summary>Null for a client with the shared login, or with none.</summary>
    public static string? OvenOf(string? clientId) =>
        clientId?.StartsWith(Logins, StringComparison.Ordinal) == true ? clientId.Split('/')[1] : null;

    /// <param name="topic">For a subscription, its filter.</param>
    public bool MayUse(string? clientId, string topic, bool toPublish) => (OvenOf(clientId), topics.Levels(topic)) switch
    {
        // Whoever publishes on a gateway's topic speaks for every oven that has a tag there.
        (var own, _) when toPublish && settings.Tags.Where(tag => TagReader.Matches(topic, tag.Topic)).ToList() is [_, ..] tags =>
            tags.TrueForAll(tag => (settings.Credentials.HasLogin(tag.Oven) ? tag.Oven : null) == own),
        (null, ["ovens", var oven, ..]) => !toPublish || !settings.Credentials.HasLogin(oven),
        (null, _) => true,
        (var own, _) when !settings.Credentials.HasLogin(own) => false,
        (var own, ["ovens", var oven, var kind]) => oven == own && (!toPublish || kind is "status" or "reading"),
        (var own, var levels) =>
            !toPublish && (levels is ["availability"] || settings.Writes.Any(write => write.Oven == own && write.Topic == topic)),
    };
}

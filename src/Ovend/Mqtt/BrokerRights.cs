using Ovend.Configuration;
using Ovend.Mqtt.Messages;

namespace Ovend.Mqtt;

/// <summary>
/// What each client of the embedded broker may use. The id of a client with an oven's login is filed under that oven. So no login can
/// reach another's session, and whatever comes with an id, such as a will, is known to be that oven's.
/// </summary>
internal sealed class BrokerRights(Credentials credentials, Topics topics)
{
    private const string Logins = "$login/";

    public static string FiledUnder(string oven, string clientId) => OvenOf(clientId) == oven ? clientId : $"{Logins}{oven}/{clientId}";

    /// <summary>Null for a client with the shared login, or with none.</summary>
    public static string? OvenOf(string? clientId) =>
        clientId?.StartsWith(Logins, StringComparison.Ordinal) == true ? clientId.Split('/')[1] : null;

    /// <param name="topic">For a subscription, its filter.</param>
    public bool MayUse(string? clientId, string topic, bool toPublish) => (OvenOf(clientId), topics.Levels(topic)) switch
    {
        (null, ["ovens", var oven, ..]) => !toPublish || !credentials.HasLogin(oven),
        (null, _) => true,
        (var own, _) when !credentials.HasLogin(own) => false,
        (var own, ["ovens", var oven, var kind]) => oven == own && (!toPublish || kind is "status" or "reading"),
        (_, var levels) => !toPublish && levels is ["availability"],
    };
}

using Ovend.Configuration;
using Ovend.Mqtt;

namespace Ovend.Tests.Sparkplug;

public sealed class BrokerRightsTests
{
    private const string Own = "$login/a/edge";
    private const string Other = "$login/b/edge";
    private const string Shared = "scada";

    private static readonly BrokerRights Rights = new(
        SettingsFile.Parse(
            $$"""
            {
              "Mqtt": {
                "Username": "all", "Password": "for-everyone", "SparkplugHostId": "host",
                "Logins": [
                  { "Oven": "a", "Hash": "sha256:{{new string('a', 64)}}" },
                  { "Oven": "b", "Hash": "sha256:{{new string('b', 64)}}" }
                ]
              },
              "Ovens": [
                { "Id": "a", "Capacity": 1, "Sparkplug": { "Group": "G", "Node": "N", "Device": "D", "Metrics": { "action": "A" } } },
                { "Id": "b", "Capacity": 1 }
              ]
            }
            """,
            "settings",
            AppContext.BaseDirectory),
        new("ovend"));

    [Theory]
    [InlineData("G/NDEATH/N", Own)]
    [InlineData("G/DDATA/N/D", Own)]
    [InlineData("G/DDATA/N/another", Own)]
    [InlineData("G/NCMD/N", Shared)]
    [InlineData("G/DDATA/another/D", Shared)]
    [InlineData("G/DCMD/N/D", null)]
    [InlineData("STATE/host", null)]
    public void Only_an_ovens_login_speaks_for_its_node_and_only_the_daemon_commands_it(string topic, string? publisher) => Assert.Equal(
        publisher,
        new[] { Own, Other, Shared }.SingleOrDefault(client =>
            !Rights.IsDaemons($"spBv1.0/{topic}") && Rights.MayUse(client, $"spBv1.0/{topic}", toPublish: true)));

    [Theory]
    [InlineData(Own, "G/NCMD/N/#", true)]
    [InlineData(Own, "G/DCMD/N/D", true)]
    [InlineData(Own, "STATE/host", true)]
    [InlineData(Own, "G/DCMD/+/#", false)]
    [InlineData(Other, "G/DCMD/N/D", false)]
    public void An_ovens_login_hears_only_its_own_nodes_commands(string client, string filter, bool may) =>
        Assert.Equal(may, Rights.MayUse(client, $"spBv1.0/{filter}", toPublish: false));
}

using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Ovend.Configuration;
using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

/// <summary>The controllers' own logins to the embedded broker. Of three ovens, the last has none.</summary>
public sealed class LoginTests : IAsyncLifetime
{
    private const MqttQualityOfServiceLevel Once = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly List<IMqttClient> clients = [];
    private readonly Site site = new($$"""
        { "Ovens": [{ "Id": "oven-1", "Capacity": 3 }, { "Id": "oven-2", "Capacity": 3 }, { "Id": "oven-10", "Capacity": 3 }],
          "Mqtt": { "Username": "plant", "Password": "secret of plant", "Logins": [{{Entry("oven-1")}}, {{Entry("oven-2")}}] } }
        """);

    public async ValueTask InitializeAsync()
    {
        await site.Launch().UntilLogged("with a login");
        await site.Plant.Connect(site.Port, options => options.WithCredentials("plant", "secret of plant"));
        await site.Plant.UntilAvailability("online");
    }

    public ValueTask DisposeAsync()
    {
        clients.ForEach(client => client.Dispose());
        return site.DisposeAsync();
    }

    [Fact]
    public async Task A_controller_runs_its_own_oven_and_reaches_no_other_topic_or_session()
    {
        var one = await Connect("oven-1", options => options.WithClientId("plc").WithCleanStart(false).WithSessionExpiryInterval(60));
        var heard = new ConcurrentQueue<string>();
        one.ApplicationMessageReceivedAsync += received => Task.Run(() => heard.Enqueue(received.ApplicationMessage.Topic));
        string[] foreign = ["#", "ovend/#", "ovend/plan", "ovend/ovens/+/command", "ovend/ovens/oven-2/next", "$share/all/ovend/#"];
        foreach (var filter in foreign.Concat(["ovend/ovens/oven-1/#", "ovend/availability"]))
        {
            var code = (await one.SubscribeAsync(filter, Once)).Items.Single().ResultCode;
            Assert.Equal((filter, foreign.Contains(filter)), (filter, code != MqttClientSubscribeResultCode.GrantedQoS1));
        }

        string[] topics = ["jobs", "request/complete", "ovens/oven-2/status", "ovens/oven-10/reading", "ovens/oven-1/command"];
        foreach (var topic in topics)
        {
            Assert.False(await Publishes(one, topic, "forged"), topic);
        }

        // Under the same client id, neither another oven nor the shared login throws it off or gets its session.
        var two = await Connect("oven-2", options => options.WithClientId("plc").WithProtocolVersion(MqttProtocolVersion.V311));
        Assert.NotEqual(MqttClientSubscribeResultCode.GrantedQoS1, (await two.SubscribeAsync("ovend/#", Once)).Items.Single().ResultCode);
        var shared = await Connect("plant", options => options.WithClientId("plc"));
        Assert.False((await Connect("plant", options => options.WithClientId("$login/oven-1/plc"))).IsConnected);
        var disguised = await Connect("oven-2", options => options.WithClientId("$login/oven-1/plc"));
        Assert.False(await Publishes(disguised, "ovens/oven-1/status"));
        Assert.False(await Publishes(await Connect("oven-2", options => options.WithClientId("")), "ovens/oven-10/status"));

        Assert.False(await Publishes(shared, "ovens/oven-1/status", "forged"));
        Assert.False(await Publishes(shared, "ovens/oven-1/reading", "forged"));
        Assert.True(await Publishes(shared, "ovens/oven-10/status", "down"));
        Assert.True(await Publishes(shared, "request/pause", """{"id": "oven-2"}"""));
        await site.Plant.Add(Job("A"));
        Assert.True(await Publishes(one, "ovens/oven-1/reading", "25"));
        Assert.True(await Publishes(one, "ovens/oven-1/status", "idle"));
        await site.Plant.Until(() => heard.Contains("ovend/ovens/oven-1/command") && site.Plant.Batches().Count > 0, "command");

        Assert.All(heard, topic => Assert.Matches("^ovend/(ovens/oven-1/|availability)", topic));
        Assert.All(site.Plant.Topics(), message => Assert.DoesNotContain("forged", site.Plant.Texts(message.Topic)));
        Assert.Empty(site.Query("SELECT topic FROM audit_messages WHERE payload = 'forged'"));
        one.Dispose();
        using var again = new MqttClientFactory().CreateMqttClient();
        Assert.True((await again.ConnectAsync(Options("oven-1").WithClientId("plc").WithCleanStart(false).Build())).IsSessionPresent);
    }

    [Fact]
    public async Task A_will_speaks_for_no_other_oven_and_a_reload_adds_and_revokes_logins()
    {
        var one = await Connect("oven-1");
        var two = await Connect("oven-2", options =>
            options.WithWillTopic("ovend/ovens/oven-1/status").WithWillPayload("forged").WithWillRetain());
        two.Dispose();
        await site.Daemon!.UntilLogged("on 'ovend/ovens/oven-1/status' was not passed on");
        Assert.False((await Connect("oven-1", options => options.WithCredentials("oven-1", "secret of oven-2"))).IsConnected);
        Assert.False((await Connect("oven-1", options => options.WithCredentials("oven-1", "secret of plant"))).IsConnected);

        var printed = site.Own(new(Tools.Ovend, ["login", "oven-10"], site.Folder));
        Assert.Equal(0, await printed.ExitStatus());
        var lines = printed.Output.Split('\n', StringSplitOptions.TrimEntries);
        site.Configure($$"""{"Mqtt": {"Logins": [{{lines[3]}}]} }""");
        Assert.Null((await site.Plant.Ask("request/reload", new { id = "settings" }))[0]["reason"]);

        await site.Plant.Until(() => !one.IsConnected, "the end of the revoked login's connection");
        Assert.False((await Connect("oven-1")).IsConnected);
        var three = await Connect("oven-10", options => options.WithCredentials("oven-10", lines[1]));
        Assert.True(await Publishes(three, "ovens/oven-10/status"));
        Assert.False(await Publishes(await Connect("plant"), "ovens/oven-10/status"));
        Assert.DoesNotContain("forged", site.Plant.Texts("ovens/oven-1/status"));
        Assert.Equal(0, await site.Daemon!.Terminate());
        Assert.DoesNotContain(lines[1], site.Traces());
    }

    private static string Entry(string oven) => $$"""{"Oven": "{{oven}}", "Hash": "{{Credential.HashOf($"secret of {oven}")}}"}""";

    private static async Task<bool> Publishes(IMqttClient client, string topic, string payload = "down") =>
        (await client.PublishStringAsync($"ovend/{topic}", payload, Once, retain: true)).ReasonCode
            != MqttClientPublishReasonCode.NotAuthorized;

    private MqttClientOptionsBuilder Options(string user) =>
        new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", site.Port).WithCredentials(user, $"secret of {user}");

    private async Task<IMqttClient> Connect(string user, Action<MqttClientOptionsBuilder>? adjust = null)
    {
        var (client, options) = (new MqttClientFactory().CreateMqttClient(), Options(user));
        clients.Add(client);
        adjust?.Invoke(options);
        await client.ConnectAsync(options.Build());
        return client;
    }
}

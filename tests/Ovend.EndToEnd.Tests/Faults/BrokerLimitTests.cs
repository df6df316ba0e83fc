using Ovend.EndToEnd.Tests.Harness;
using Ovend.EndToEnd.Tests.Operation;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>An outside broker that will not take all that the daemon says.</summary>
public sealed class BrokerLimitTests
{
    /// <summary>Mosquitto closes the connection on the first, drops the second in silence, and refuses the third with a code.</summary>
    [Theory]
    [InlineData("3.1.1", "max_packet_size")]
    [InlineData("3.1.1", "message_size_limit")]
    [InlineData("5", "message_size_limit")]
    public async Task A_limit_that_is_not_announced_stops_no_list_and_no_command_and_leaves_no_stale_plan(string protocol, string limit)
    {
        await using var site = new Site($$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""", mosquitto: true);
        site.Broker!.Settings += $"{limit} 2048\n";
        await site.Broker.Start();
        await site.Start();
        if (protocol == "3.1.1" && limit == "message_size_limit")
        {
            // Only the running daemon can find this one out.
            site.Configure("""{ "Mqtt": { "MaxPacketSize": 2048 } }""");
        }

        var rows = Enumerable.Range(0, 90).Select(index => $"L{index},4h,2099-01-01T00:00Z\n");
        var list = site.Write("jobs.csv", $"id,duration,due\n{string.Concat(rows)}");
        Assert.Contains("90 jobs: 90 accepted", await site.Run("submit", list, "--timeout", "1m"));

        await site.Plant.UntilAlarm("broker-refused");
        await site.Plant.UntilAvailability("online");
        Assert.Equal(3, (await site.Plant.NextBatch()).Jobs().Count);
        await site.Plant.Until(
            () => site.Plant.Received("plan")[^1] is var plan && plan["shortened"] is not null
                && $"{plan["planId"]}" == site.Query("SELECT max(id) FROM audit_plans")[0][0],
            "latest plan");
    }

    [Fact]
    public async Task Refused_events_show_in_alarms_health_and_metrics_and_come_in_order_once_they_are_allowed()
    {
        var url = $"http://127.0.0.1:{Loopback.FreePort()}";
        await using var site = new Site($$"""{ "Web": { "Url": "{{url}}" } }""", mosquitto: true);
        site.Broker!.Settings += $"acl_file {site.Write("acl", "topic readwrite ovend/#\ntopic deny ovend/events\n")}\n";
        await site.Broker.Start();
        await site.Start();
        using var web = new HttpClient { BaseAddress = new(url) };
        var metrics = await web.GetStringAsync("/metrics");
        Assert.Contains("ovend_alarms{code=\"short-run\"} 0", metrics);
        Assert.Contains("ovend_alarms_raised_total{code=\"broker-refused\"} 0", metrics);

        await site.Plant.Add(Job("A"));
        await site.Plant.RunBatch();
        await site.UntilState("A", "completed");
        await site.Plant.UntilAlarm("broker-refused");
        using var health = await web.GetAsync("/healthz");
        Assert.Matches("ovend/events.*ACL", await health.Content.ReadAsStringAsync());
        Assert.Equal(503, (int)health.StatusCode);
        Assert.Contains("ovend_broker_refused_topics 1", await web.GetStringAsync("/metrics"));

        site.Write("acl", "topic readwrite ovend/#\n");
        site.Broker.Reload();
        await site.Plant.Add(Job("B"));
        await site.Plant.Until(() => site.Plant.Texts("events").Count >= 5 && site.Plant.AlarmCodes().Count == 0, "events");
        Assert.Equal(
            ["A pending", "A commanded", "A running", "A completed", "B pending"],
            site.Plant.Received("events").Select(change => $"{change["id"]} {change["state"]}"));
        Assert.Equal("ok\n", await web.GetStringAsync("/healthz"));
    }
}

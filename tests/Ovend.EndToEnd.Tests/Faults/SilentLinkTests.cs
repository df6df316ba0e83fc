using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>A class of its own, so that other tests run while it waits out the keep-alive.</summary>
public sealed class SilentLinkTests
{
    [Fact]
    public async Task A_connection_that_goes_silent_is_replaced_and_what_it_swallowed_comes_again()
    {
        await using var site = new Site(mosquitto: true);
        using var relay = new Relay(site.Port);
        site.Configure($$"""{ "Mqtt": { "Port": {{relay.Port}} } }""");
        await site.Broker!.Start();
        await site.Start();
        await site.Plant.Add(Job("before"));

        relay.Silence();
        await site.Plant.Add(Job("swallowed"));

        await site.Plant.Until(() => site.Plant.Texts("availability").Count(word => word == "online") == 2, "second 'online'");
        Assert.Contains("No link to the broker", site.Daemon!.Output);
        Assert.Equal(["before", "swallowed"], (await site.Plant.NextBatch()).Jobs());
    }
}

using System.Net;
using System.Net.Sockets;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.Formats.Values;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

public sealed class OversizeTests
{
    [Theory]
    [InlineData(false, "5")]
    [InlineData(true, "5")]
    [InlineData(true, "3.1.1")]
    public async Task A_message_past_the_limit_gets_one_receipt_and_the_link_goes_on(bool mosquitto, string protocol)
    {
        await using var site = await Site.Open($$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""", mosquitto);

        // MQTTnet's default of 8 KiB makes megabytes crawl.
        await site.Plant.Connect(site.Port, options => options.WithTcpServer(tcp =>
            (tcp.RemoteEndpoint, tcp.BufferSize) = (new IPEndPoint(IPAddress.Loopback, site.Port), 1 << 20)));
        foreach (var size in (int[])[Limits.MessageBytes + 1, 2 * Limits.MessageBytes])
        {
            var receipt = (await site.Plant.Ask("jobs", Padded("large", size)))[0];
            Assert.Equal("rejected", (string?)receipt["result"]);
            Assert.Contains($"has {size} bytes", (string?)receipt["reason"]);
        }

        Assert.Equal("accepted", (string?)(await site.Plant.Ask("jobs", Padded("fits", Limits.MessageBytes)))[0]["result"]);
        Assert.Equal(3, site.Plant.Texts("receipts").Count);
        Assert.Equal(["fits"], site.JobStates().Keys);
        Assert.DoesNotContain("No link", site.Daemon!.Output);
        await site.Plant.Until(() => site.Plant.Texts("jobs").Exists(job => job.Contains("fits")), "message passed on");
        Assert.Equal(mosquitto ? 3 : 1, site.Plant.Texts("jobs").Count);
    }

    [Fact]
    public async Task The_embedded_broker_refuses_on_the_declared_length_without_waiting_for_the_rest()
    {
        await using var site = await Site.Open();
        byte[] connect = [0x10, 13, 0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 1, (byte)'c'];
        byte[] startOf256MiB = [0x32, 0xFF, 0xFF, 0xFF, 0x7F, 0, 10, .. "ovend/jobs"u8, 0, 1, .. new byte[200_000]];
        using var sender = new TcpClient();
        await sender.ConnectAsync(IPAddress.Loopback, site.Port);
        await sender.GetStream().WriteAsync((byte[])[.. connect, .. startOf256MiB]);
        await site.Plant.Until(() => site.Plant.Texts("receipts").Count > 0, "receipt");
        Assert.Contains("has 268435441 bytes", site.Plant.Texts("receipts")[0]);
        await site.Plant.Add(Job("after"));
    }

    /// <summary>A good job however it is cut, so a message that was only shortened would be accepted.</summary>
    private static string Padded(string id, int size) =>
        $$"""{"id": "{{id}}", "duration": "1h", "due": "2099-01-01T00:00Z"}""".PadRight(size);
}

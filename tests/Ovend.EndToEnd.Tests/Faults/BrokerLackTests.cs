using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Ovend.Configuration;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.Hosting;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>A broker without something that the daemon needs. The daemon runs in this process, which is quicker.</summary>
public sealed class BrokerLackTests
{
    [Theory]
    [InlineData("5", "retain_available false", "no retained messages")]
    [InlineData("5", "max_qos 0", "no QoS 1")]
    [InlineData("3.1.1", "retain_available false", "no retained messages")]
    [InlineData("3.1.1", "max_qos 0", "no QoS 1")]
    [InlineData("3.1.1", "retain_available false\nmax_qos 0", "no retained messages.*no QoS 1")]
    public async Task What_Mosquitto_lacks_is_named(string protocol, string lines, string lack)
    {
        await using var site = new Site($$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""", mosquitto: true);
        site.Broker!.Settings += $"{lines}\n";
        await site.Broker.Start();
        await AssertFirstWarning(site, lack);
    }

    /// <param name="answers">For each connection, the answer to each packet, in hex. After its answers it is closed.</param>
    [Theory]
    [InlineData("5", "no MQTT 5", "20020001")]
    [InlineData("5", "no MQTT 5", "", "20020000")]
    [InlineData("5", "no wildcard subscriptions", "20050000022800")]
    [InlineData("5", "keeps the session only 1h", "20080000051100000E10")]
    [InlineData("5", "ovend/jobs.*ACL", "2003000000 90080001008701010101")]
    [InlineData("3.1.1", "status.*wildcard subscriptions", "20020000 900700010180808001")]
    [InlineData("3.1.1", "may write ovend/sync", "20020000 900700010101010101")]
    [InlineData("3.1.1", "Mqtt:ClientId", "20020002")]
    [InlineData("3.1.1", "Mqtt:Tls", "", "", "", "")]
    public async Task What_another_broker_lacks_is_named(string protocol, string lack, params string[] answers)
    {
        await using var site = new Site($$"""{ "Mqtt": { "Host": "127.0.0.1", "Protocol": "{{protocol}}" } }""");
        using var broker = new TcpListener(IPAddress.Loopback, site.Port);
        broker.Start();
        _ = Answer(broker, answers);
        await AssertFirstWarning(site, lack);
    }

    private static async Task Answer(TcpListener broker, string[] connections)
    {
        var packet = new byte[1024];
        foreach (var answers in connections)
        {
            using var client = await broker.AcceptSocketAsync();
            await client.ReceiveAsync(packet);
            foreach (var answer in answers.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                await client.SendAsync(Convert.FromHexString(answer));
                await client.ReceiveAsync(packet);
            }
        }
    }

    private static async Task AssertFirstWarning(Site site, string pattern)
    {
        var logs = Directory.CreateDirectory(Path.Combine(site.Folder, "logs"));
        string? Warning() => logs.GetFiles().SelectMany(Lines).FirstOrDefault(line => line.Contains(" WRN "));
        using var stop = new CancellationTokenSource();
        var daemon = new DaemonHost(SettingsFile.Parse(site.Settings.ToJsonString(), "settings", site.Folder)).RunAsync(stop.Token);
        try
        {
            await Wait.Until(() => Warning() is not null || daemon.IsCompleted, "warning");
        }
        finally
        {
            await stop.CancelAsync();
            await daemon;
        }

        Assert.True(Regex.IsMatch(Warning()!, pattern), Warning());
    }

    private static string[] Lines(FileInfo log)
    {
        using var reader = new StreamReader(log.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Split('\n');
    }
}

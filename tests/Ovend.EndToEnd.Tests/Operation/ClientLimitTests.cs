using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

public sealed class ClientLimitTests
{
    [Fact]
    public async Task The_embedded_broker_keeps_to_a_clients_packet_size_and_receive_maximum()
    {
        await using var site = await Site.Open();
        var received = new ConcurrentQueue<MqttApplicationMessageReceivedEventArgs>();
        using var controller = new MqttClientFactory().CreateMqttClient();
        controller.ApplicationMessageReceivedAsync += message =>
        {
            message.AutoAcknowledge = false;
            received.Enqueue(message);
            return Task.CompletedTask;
        };
        await controller.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", site.Port).WithMaximumPacketSize(1024).WithReceiveMaximum(2).Build());
        List<string> Texts() => [.. received.Select(message => message.ApplicationMessage.ConvertPayloadToString())];

        // Two messages fill its window. The one at QoS 0 needs no room, and shows that the others have had their turn.
        await controller.SubscribeAsync("ovend/notes", MqttQualityOfServiceLevel.AtLeastOnce);
        await controller.SubscribeAsync("ovend/end", MqttQualityOfServiceLevel.AtMostOnce);
        foreach (var note in (string[])["1", new('x', 1024), "2", "3", "4"])
        {
            await site.Plant.Send("notes", note);
        }

        await site.Plant.Send("end", "end");
        await site.Plant.Until(() => received.Count >= 3 && Texts().Contains("end"), "last message");
        await controller.PingAsync();
        Assert.Equal(["1", "2", "end"], Texts().Order());

        var notes = received.Where(message => message.ApplicationMessage.Topic == "ovend/notes");
        await Task.WhenAll(notes.ToList().Select(note => note.AcknowledgeAsync(default)));
        await site.Plant.Until(() => received.Count >= 5, "waiting messages");
        Assert.Equal(["3", "4"], Texts()[3..]);
        await notes.Last().AcknowledgeAsync(default);

        await site.Plant.Add([.. Enumerable.Range(0, 60).Select(index => Job($"lot-{index}"))]);
        await site.Plant.Until(() => site.Plant.Texts("plan") is [.., { Length: > 1024 }], "whole plan for another client");
        await controller.SubscribeAsync("ovend/plan", MqttQualityOfServiceLevel.AtLeastOnce);
        await site.Plant.Until(() => received.Count >= 6, "retained plan");
        Assert.InRange(Texts()[5].Length, 800, 1024 - "ovend/plan".Length - 8);
        Assert.Contains("\"shortened\":true", Texts()[5]);
        await site.Daemon!.UntilLogged("Maximum Packet Size");
    }
}

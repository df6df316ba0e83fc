using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Mqtt;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

public sealed class PublisherTests
{
    private const string Plan = "ovend/plan";
    private const string Command = "ovend/ovens/oven-1/command";

    private readonly FakeTimeProvider clock = new();
    private readonly Dictionary<string, string?> alarms = [];
    private readonly List<string> taken = [];
    private readonly Refusals refusals;
    private Publisher publisher;

    /// <summary>The broker's reason code, or null if it closes the connection.</summary>
    private Func<MqttApplicationMessage, int?> broker = _ => ReasonCodes.Success;
    private int closings;

    public PublisherTests()
    {
        refusals = new(events => events.Cast<BrokerRefusal>().ToList().ForEach(refusal => alarms[refusal.Topic] = refusal.Message));
        publisher = Connect("", announced: null);
    }

    [Theory]
    [InlineData("", 1000u)]
    [InlineData("'MaxPacketSize': 1000", null)]
    [InlineData("'MaxPacketSize': 1000", 9000u)]
    [InlineData("'MaxPacketSize': 9000", 1000u)]
    public async Task Under_a_known_limit_a_plan_is_shortened_without_alarm_and_a_load_never(string mqtt, uint? announced)
    {
        publisher = Connect(mqtt, announced);
        Assert.True(await Publish(Plan, jobs: 500));
        Assert.InRange(taken[0].Length, 950, 1000 - Plan.Length - 7);
        Assert.Empty(alarms);

        Assert.False(await Publish(Command, jobs: 500));
        Assert.Contains("the limit is 1000", Assert.Single(refusals.Blocked()));
        Assert.True(await Publish(Command, jobs: 5));
        Assert.Equal((2, null), (taken.Count, alarms[Command]));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(ReasonCodes.PacketTooLarge)]
    public async Task A_limit_that_nobody_states_is_found_and_forgotten_when_it_may_have_changed(int? answer)
    {
        broker = message => message.Payload.Length > 1000 ? answer : ReasonCodes.Success;
        Assert.True(await Publish(Plan, jobs: 900));
        Assert.InRange(taken[0].Length, 450, 1000);
        Assert.Contains("Mqtt:MaxPacketSize", alarms[Plan]);
        Assert.Empty(refusals.Blocked());

        var refusedSoFar = refusals.RefusedCount;
        Assert.True(await Publish(Plan, jobs: 800));
        Assert.Equal(refusedSoFar, refusals.RefusedCount);

        broker = _ => ReasonCodes.Success;
        if (answer is null)
        {
            Reconnect();
        }
        else
        {
            clock.Advance(TimeSpan.FromMinutes(1));
        }

        Assert.True(await Publish(Plan, jobs: 800));
        Assert.DoesNotContain("shortened", taken[^1]);
        Assert.Null(alarms[Plan]);
    }

    [Fact]
    public async Task A_link_that_breaks_now_and_then_is_not_taken_for_a_limit()
    {
        var sent = 0;
        broker = _ => sent++ % 2 == 0 ? null : ReasonCodes.Success;
        for (var round = 0; round < 3; round++)
        {
            Assert.True(await Publish(Plan, jobs: 900));
        }

        Assert.Equal((3, 0), (closings, refusals.ShortenedCount));
        Assert.Empty(alarms);
    }

    [Fact]
    public async Task A_load_that_closes_the_connection_waits_ever_longer_and_holds_up_nothing_else()
    {
        broker = message => message.Payload.Length > 1000 ? null : ReasonCodes.Success;
        Assert.False(await Publish(Command, jobs: 500));
        Assert.True(await Publish(Plan, jobs: 50));
        Assert.Equal(2, closings);
        Assert.Contains("closes the connection", alarms[Command]);

        foreach (var (seconds, expected) in ((int, int)[])[(4, 2), (1, 3), (9, 3), (1, 4)])
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            Assert.False(await Publish(Command, jobs: 500));
            Assert.Equal(expected, closings);
        }

        Assert.True(await Publish(Command, jobs: 1));
        Assert.Empty(refusals.Blocked());
    }

    [Fact]
    public async Task An_access_rule_is_named_and_is_not_taken_for_a_limit()
    {
        broker = _ => ReasonCodes.NotAuthorized;
        Assert.False(await Publish(Plan, jobs: 900));
        Assert.Contains("ACL", alarms[Plan]);
        Assert.Equal(1, refusals.RefusedCount);
    }

    [Theory]
    [InlineData(ReasonCodes.NotAuthorized, 0)]
    [InlineData(null, 2)]
    public async Task Access_rules_that_do_not_know_the_seal_raise_nothing(int? answer, int closed)
    {
        broker = _ => answer;
        Assert.False(await Publish("ovend/seal", jobs: 1));
        clock.Advance(TimeSpan.FromHours(23));
        Assert.False(await Publish("ovend/seal", jobs: 1));
        Assert.Equal((0, 0, closed), (alarms.Count, refusals.RefusedCount, closings));

        broker = _ => ReasonCodes.Success;
        clock.Advance(TimeSpan.FromHours(1));
        Assert.True(await Publish("ovend/seal", jobs: 1));
    }

    private Publisher Connect(string mqtt, uint? announced)
    {
        var settings = SettingsFile.Parse($"{{'Mqtt': {{{mqtt}}}}}".Replace('\'', '"'), "settings", Path.GetTempPath());
        var connected = new Publisher(settings, new("ovend"), refusals, clock, NullLogger<Publisher>.Instance);
        connected.Connected(announced);
        return connected;
    }

    private void Reconnect()
    {
        publisher.Disconnected();
        publisher.Connected(null);
    }

    /// <summary>Sends it again after each closed connection, as the outbox or the state machine would.</summary>
    private async Task<bool> Publish(string topic, int jobs)
    {
        var payload = Payloads.Of(new NextBatch("oven-1", [.. Enumerable.Repeat("lot-1", jobs)], null));
        while (closings < 50)
        {
            try
            {
                return await publisher.PublishAsync(new(topic, () => payload, topic == Plan ? Priority.Latest : Priority.Urgent), Send);
            }
            catch (IOException)
            {
                closings++;
                Reconnect();
            }
        }

        throw new InvalidOperationException("The broker keeps closing the connection.");
    }

    private Task<int> Send(MqttApplicationMessage message)
    {
        var code = broker(message) ?? throw new IOException();
        taken.AddRange(code == ReasonCodes.Success ? [message.ConvertPayloadToString()] : []);
        return Task.FromResult(code);
    }
}

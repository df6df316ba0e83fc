using System.Text;
using System.Text.RegularExpressions;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

public sealed partial class MessageReaderTests
{
    private readonly MessageReader reader = new(new("ovend"), SettingsFile.Parse("{}", "test", AppContext.BaseDirectory));

    [Theory]
    [InlineData("IDLE")]
    [InlineData("\"idle\"\r\n")]
    [InlineData("\uFEFF{\"State\": \"Idle\"}\0\0")]
    [InlineData("""{"status": "idle", "batch_id": 0, "endsAt": "never", "creditSeconds": -1}""")]
    public void Idle_is_understood_however_a_controller_spells_it(string payload) =>
        Assert.Equal(new StatusHeard("a", ControllerState.Idle), Read("ovens/a/status", payload));

    [Fact]
    public void A_status_carries_its_details_and_a_clock_that_was_never_set()
    {
        var status = Assert.IsType<StatusHeard>(
            Read("ovens/a/status", """{"state": "aborted", "batchId": 7, "lots": [1, "b"], "at": 12, "creditSeconds": "90"}"""));

        Assert.Equal(("7", 12_000, 90_000), (status.BatchId, status.At, status.CreditMs));
        Assert.Equal(["1", "b"], status.Jobs);
    }

    [Theory]
    [InlineData("ovens/a/status", "ready", "a", "'ready' is unknown; use one of idle, loading")]
    [InlineData("ovens/a/status", "unknown", "a", "is unknown")]
    [InlineData("request/burn", """{"id": "x"}""", "x", "action: 'burn' is unknown")]
    [InlineData("request/hold", "{}", null, "id is missing")]
    [InlineData("request/downtime", """{"id": "a"}""", "a", "windows is missing")]
    [InlineData("jobs", """{"id": "x", "duration": 48, "due": "2030-01-01T00:00:00Z"}""", "x", "Input:DurationUnit")]
    [InlineData("jobs", """[{"id": "x", "duration": "1h", "due": "2030-01-01 08:00"}]""", "x", "job 1: due")]
    public void What_cannot_be_read_is_refused_with_its_id_and_the_cause(string topic, string payload, string? id, string cause)
    {
        var refused = Assert.IsType<Unreadable>(Read(topic, payload));

        Assert.Equal(id, refused.Id);
        Assert.Contains(cause, refused.Reason);
    }

    [Fact]
    public void A_job_says_which_protections_it_leaves_out_and_null_is_not_left_out() => Assert.Equal(
        Protections.MaxDuration | Protections.FloorFields,
        Assert.IsType<JobArrived>(Read("jobs", """{"id": "x", "duration": "1h", "due": 1900000000, "recipe": null, "size": 1}""")).LeftOut);

    [Fact]
    public void A_job_that_is_refused_still_says_what_burn_it_asks_for() => Assert.Equal(
        new("x", 7_200_000) { Family = "150C" },
        Assert.IsType<Unreadable>(Read("jobs", """{"id": "x", "duration": "2h", "maxDuration": "1h", "family": "150C"}""")).Job!.Job);

    [Fact]
    public void An_array_past_the_limit_gets_one_refusal_and_not_one_for_each_item() =>
        Assert.IsType<Unreadable>(Read("jobs", $"[{string.Join(',', Enumerable.Repeat(1, Limits.Jobs + 1))}]"));

    [Theory]
    [InlineData("ovend/jobs", " \0")]
    [InlineData("ovend/receipts", "{}")]
    [InlineData("ovendx/jobs", "{}")]
    public void An_empty_payload_or_a_foreign_topic_is_passed_over(string topic, string payload) =>
        Assert.Null(reader.Read(topic, new(Encoding.UTF8.GetBytes(payload)), Delivery.Live));

    [Fact]
    public void Every_payload_that_the_manual_offers_for_pasting_is_understood()
    {
        var page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "shipped", "docs", "controllers.md"));

        var events = InboundExample().Matches(page).Select(example => Read(example.Groups[1].Value, example.Groups[2].Value)).ToList();

        Assert.Equal([typeof(JobArrived), typeof(StatusHeard), typeof(RequestMade), typeof(RequestMade)], events.Select(e => e.GetType()));
    }

    [GeneratedRegex(@"`ovend/(jobs|\S+/status|request/\w+)`\s+```json\s+(.+)")]
    private static partial Regex InboundExample();

    private PlantEvent Read(string topic, string payload) =>
        Assert.Single(reader.Read($"ovend/{topic}", new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)!.Events);
}

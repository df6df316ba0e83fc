using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

public sealed class ShorteningTests
{
    [Fact]
    public void A_plan_keeps_as_many_of_its_earliest_batches_as_fit_and_each_of_them_whole()
    {
        var batches = Enumerable.Range(0, 40).Reverse()
            .Select(minute => new { start = $"2031-03-01T08:{minute:00}:00Z", jobs = (string[])[$"ä{minute:00}", "b", "c"] });
        var whole = JsonSerializer.Serialize(new { planId = 7, batches }).Replace("\\u00E4", "ä");
        var (wholeBytes, batchBytes) = (Encoding.UTF8.GetByteCount(whole), 57);
        Assert.Same(whole, Shortening.Fit(whole, wholeBytes));

        for (var limit = 50; limit < wholeBytes; limit += 13)
        {
            var text = Shortening.Fit(whole, limit);
            var plan = JsonNode.Parse(text)!;
            var kept = plan["batches"]!.AsArray().Select(batch => string.Join(' ', batch!["jobs"]!.AsArray())).ToList();
            Assert.InRange(Encoding.UTF8.GetByteCount(text), limit - batchBytes, limit);
            Assert.Equal((7, true), ((int)plan["planId"]!, (bool)plan["shortened"]!));
            Assert.Equal(Enumerable.Range(0, kept.Count).Select(minute => $"ä{minute:00} b c"), kept);
        }
    }

    [Fact]
    public void A_crowd_of_one_alarm_does_not_hide_another_and_the_list_says_that_it_is_cut()
    {
        var late = Enumerable.Range(0, 500).Select(index => new Alarm(AlarmCodes.CannotBeOnTime, $"L{index}", "It is late.", index));
        var text = Shortening.Fit(Payloads.Of(new ActiveAlarms([.. late, new(AlarmCodes.ShortRun, "B1", new('x', 5000), 900)])), 1000);

        var alarms = JsonNode.Parse(text)!.AsArray();
        Assert.InRange(Encoding.UTF8.GetByteCount(text), 500, 1000);
        Assert.Equal(["cannot-be-on-time", "short-run", "more-alarms"], alarms.Select(alarm => (string?)alarm!["code"]).Distinct());
        Assert.True((bool)alarms[^1]!["shortened"]!);
    }

    [Fact]
    public void A_receipt_keeps_its_ids_and_result_and_no_character_is_split()
    {
        var reason = "x" + string.Concat(Enumerable.Repeat("🔥", 500));
        var whole = Payloads.Of(new Receipt("L1", new(Result.Rejected, reason)) { RequestId = "r1", Ignored = [new('n', 100), "m"] });
        foreach (var limit in (int[])[0, 200, 900])
        {
            // The embedded broker may cut it once more for a client.
            var receipt = JsonNode.Parse(Shortening.Fit(Shortening.Fit(whole, 2000), limit))!;
            Assert.Equal("L1 rejected r1 true", $"{receipt["id"]} {receipt["result"]} {receipt["requestId"]} {receipt["shortened"]}");
            Assert.StartsWith(((string)receipt["reason"]!)[..^1], reason, StringComparison.Ordinal);
        }
    }
}

using System.Text.Json.Nodes;
using Dapper;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Tests.Daemon;

namespace Ovend.Tests.Gateways;

/// <summary>A gateway that sends one tag a message, from its topics to the database.</summary>
public sealed class TagTests : IDisposable
{
    private readonly OneOvenPlant plant = new(
        """
        "Tags": [{"Topic": "t/state", "Field": "state", "Values": {"0": "idle", "1": "running", "2": "done", "3": "aborted"}},
                 {"Topic": "t/finished", "Field": "state", "Values": {"true": "done"}},
                 {"Topic": "t/batch", "Field": "batchId"}, {"Topic": "t/lots", "Field": "jobs"}, {"Topic": "t/pv", "Field": "temperature"},
                 {"Topic": "t/burnt", "Field": "burnHours"}, {"Topic": "t/credit", "Field": "creditHours"}],
        "Writes": [{"On": "load", "Topic": "w", "Template": "{\"id\": {{batchId}}, \"lots\": {{jobs}}, \"set\": {{temperature}}}"},
                   {"On": "cancel", "Topic": "w/cancel", "Template": "{{batchId}}"}]
        """);

    public TagTests() => plant.Add("A", "10h");

    private JsonNode Load => JsonNode.Parse(plant.Published.Last(sent => sent.Topic == "w").Payload())!;

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("batch=* lots=A state=1 10h burnt=10 state=2 1m", "A completed")]
    [InlineData("state=1 lots=A batch=* 10h state=2 burnt=10", "A completed")]
    [InlineData("state=1 lots=A 10h lots=[] batch=0 state=2 state=0 1m", "A completed")]
    [InlineData("state=1 9h burnt=9 1h state=2 burnt=10", "A completed")]
    [InlineData("state=1 10h state=2 burnt=9", "A held")]
    [InlineData("state=1 10h state=2 state=0 burnt=0 1m", "A completed")]
    [InlineData("state=1 10h burnt=10 state=2 burnt=0 state=0 1m", "A completed")]
    [InlineData("batch=* state=1 10h crash batch=*! burnt=10! state=2! 1m", "A completed")]
    [InlineData("batch=* 10h crash batch=*! burnt=10! state=2! 1m", "A commanded")]
    [InlineData("batch=* 10h crash batch=* burnt=10 state=2 1m", "A held")]
    public void Fields_may_come_in_any_order(string script, string states)
    {
        Play($"state=0 {script}");

        Assert.Equal(states, plant.States);
    }

    [Theory]
    [InlineData("crash batch=* finished=true state=0 finished=true burnt=10 1m", "A held")]
    [InlineData("crash batch=* state=1 finished=true burnt=10 1m", "A running")]
    [InlineData("crash finished=true state=0 state=1 finished=true burnt=10 1m", "A running")]
    [InlineData("crash batch=* state=false finished=true burnt=10", "A completed")]
    [InlineData("crash batch=* state=1 finished=0 finished=true burnt=10", "A completed")]
    public void A_done_bit_that_is_found_set_counts_only_if_no_other_tag_gives_a_state(string script, string states)
    {
        Play($"state=0 batch=* state=1 10h {script}");

        Assert.Equal(states, plant.States);
    }

    [Fact]
    public void An_idle_that_is_said_again_outlasts_a_done_bit()
    {
        Play("finished=false state=0 state=1 10h state=0 finished=true burnt=10");
        plant.Add("B", "1h");
        Play("state=0");

        Assert.Equal("A completed, B commanded", plant.States);
    }

    [Fact]
    public void A_busy_oven_is_sent_no_load_although_its_id_lags()
    {
        Play("state=0 batch=* state=1 10h state=2 burnt=10");
        plant.Add("B", "1h");
        Play("state=0 state=1");
        var writes = plant.Published.Count(sent => sent.Topic == "w");
        Play("1m");

        Assert.Equal(writes, plant.Published.Count(sent => sent.Topic == "w"));
    }

    [Fact]
    public void Credit_that_follows_its_abort_counts()
    {
        Play("state=0 state=1 4h state=3 credit=4 state=0 1m");

        Assert.Equal(4 * 3600, plant.Database.ExecuteScalar<double>("SELECT credited_seconds FROM audit_jobs"));
    }

    [Fact]
    public void What_was_said_of_one_batch_says_nothing_of_the_next()
    {
        Play("state=0 batch=* lots=A state=1 10h finished=true burnt=10");
        plant.Add("B", "1h");
        Play("batch=B9 lots=A state=0 finished=true batch=* lots=A state=1 2h finished=true burnt=10 1m");
        Assert.Equal("A completed, B running", plant.States);

        Play("finished=false finished=true burnt=1");
        Assert.Equal("A completed, B completed", plant.States);
    }

    [Fact]
    public void Other_tags_keep_an_oven_from_being_silent_but_never_make_an_old_idle_fresh()
    {
        Play("state=0! burnt=1 pv=20");
        Assert.Equal("A pending", plant.States);

        Play("state=0 state=1 4m pv=127 4m pv=127 4m");
        Assert.Equal(0, plant.Database.ExecuteScalar<int>("SELECT count(*) FROM alarms"));
    }

    [Fact]
    public void A_value_with_no_meaning_is_refused_once()
    {
        Play("state=7 state=7");

        Assert.Single(plant.Published, sent => sent.Topic == "ovend/receipts" && sent.Payload().Contains("rejected"));
    }

    [Fact]
    public void Writes_take_each_field_as_its_json_value()
    {
        plant.Add("6\\\" {{batchId}}", "10h");
        Play("state=0");
        plant.Hear("ovend/request/withdraw", $$"""{"id": "{{Load["id"]}}"}""");

        Assert.Equal(["6\" {{batchId}}", "A"], Load["lots"]!.AsArray().Select(id => (string?)id).Order());
        Assert.Null(Load["set"]);
        Assert.Equal(Load["id"]!.ToJsonString(), plant.Published.Single(sent => sent.Topic == "w/cancel").Payload());
    }

    [Theory]
    [InlineData(""" "Tags": [{"Topic": "t", "Field": "colour"}] """, "Ovens:0:Tags:0:Field: 'colour' is no field")]
    [InlineData(""" "Tags": [{"Field": "state"}] """, "Ovens:0:Tags:0:Topic: is missing")]
    [InlineData(""" "Tags": [{"Topic": "t", "Field": "state", "Path": "values["}] """, "Path: is no JSONPath")]
    [InlineData(""" "Tags": [{"Topic": "t/#/x", "Field": "state"}] """, "is no topic")]
    [InlineData(""" "Tags": [{"Topic": "#", "Field": "state"}] """, "the daemon's own topics")]
    [InlineData(""" "Tags": [{"Topic": "+/jobs", "Field": "state"}] """, "the daemon's own topics")]
    [InlineData(""" "Writes": [{"On": "load", "Topic": "w", "Template": "{{batch}}"}] """, "'batch' is no field of that command")]
    [InlineData(""" "Writes": [{"On": "load", "Topic": "w", "Template": "[\"{{batchId}}\"]"}] """, "takes no quotes")]
    [InlineData(""" "Tags": [{"Topic": "t/#", "Field": "state"}], "Writes": [{"Topic": "t/w"}] """, "is also read by a tag")]
    public void A_wrong_setting_is_named(string oven, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(
            () => SettingsFile.Parse($$"""{"Ovens": [{"Id": "a", "Capacity": 1, {{oven}} }]}""", "test", "/")).Message);

    /// <summary>A star is the id of the last load, and a value that ends in ! is retained.</summary>
    private void Play(string script)
    {
        foreach (var word in script.Split(' '))
        {
            if (word.Split('=') is [var tag, var value])
            {
                var text = value.StartsWith('*') ? $"{Load["id"]}" : value.TrimEnd('!');
                plant.Hear($"t/{tag}", text, value.EndsWith('!') ? Delivery.Retained : Delivery.Live);
            }
            else if (word == "crash")
            {
                plant.Crash();
            }
            else
            {
                plant.Pass(TimeSpan.FromMinutes(int.Parse(word[..^1], null) * (word[^1] == 'h' ? 60 : 1)));
            }
        }
    }
}

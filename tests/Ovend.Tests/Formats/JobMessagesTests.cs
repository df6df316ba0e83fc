using Ovend.Formats.Errors;

namespace Ovend.Tests.Formats;

public sealed class JobMessagesTests : IDisposable
{
    private readonly InputFixture rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public void A_row_becomes_a_message_that_needs_no_settings()
    {
        const string Expected = """
            {"id":"007","durationSeconds":5400.9,"due":"2027-03-14T17:30:00Z","release":"2027-02-28T23:00:00Z","size":2,"weight":0.5,
            "family":"Öl","maxDurationSeconds":7200,"hot":true,"revision":1804060800000,"Note":"a","Note (column 12)":"b"}
            """;
        var message = Assert.Single(rig.Messages("a.csv", """
            Lot;Duration (h);Due;Release;Slots;Weight;Recipe;Max duration;Hot;Rev;Note;Note
            007;1,50025;14.03.2027 18:30;01.03.2027;2;0,5;Öl;2h;x;1804060800000;a;b
            """));
        Assert.Equal(("row 2", "007", Expected.ReplaceLineEndings("")), (message.Place, message.Id, message.Json()));

        rig.Overrides = rig.Overrides with { Calendar = new() };
        Assert.Equal(message.Json(), Assert.Single(rig.Messages("b.json", message.Json())).Json());
    }

    [Theory]
    [InlineData("id,duration,size,family,maxDuration\na,1s,1,,", ""","size":1""")]
    [InlineData("id,duration,size,family,maxDuration\na,1s,,-,", "")]
    [InlineData("""{"id": "a", "duration": "1s", "slots": null, "recipe": null, "maxDuration": ""}""", ""","size":null,"family":null""")]
    public void A_field_is_sent_exactly_where_the_file_gives_it(string text, string rest) =>
        Assert.Equal($$"""{"id":"a","durationSeconds":1{{rest}}}""", Assert.Single(rig.Messages("a", text)).Json());

    [Fact]
    public void A_bad_job_spoils_no_other()
    {
        var messages = rig.Messages("a.jsonl", """
            {"id": "a", "duration": "1h", "route": {"steps": [1, 2]}}
            {"id": "b", "duration": 48}

            "c"
            {"id": "a", "duration": "2h"}
            {"id": "d", "duration": "1h", "route": ["\ud800"]}
            """);
        Assert.Equal(
            [("line 1", "a"), ("line 2", "b"), ("line 4", null), ("line 5", "a"), ("line 6", "d")],
            messages.Select(message => (message.Place, message.Id)));
        Assert.Equal("""{"id":"a","durationSeconds":3600,"route":{"steps":[1,2]}}""", messages[0].Json());
        Assert.Equal(
            [null, "duration: '4", "must be an o", "id 'a' is al", @"a \u escape "], messages.Select(message => message.Fault?[..12]));
        Assert.All(messages.Skip(1), message => Assert.Null(message.Job));
    }

    [Fact]
    public void Several_problems_are_not_one_list() => Assert.Contains(
        "holds several problems", Assert.Throws<InputException>(() => rig.Messages("a.jsonl", "{\"jobs\": []}\n{\"jobs\": []}")).Message);
}

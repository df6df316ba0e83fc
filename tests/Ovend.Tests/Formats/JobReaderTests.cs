using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Tests.Formats;

/// <summary>A job as a controller sends it to a daemon with no input settings.</summary>
public class JobReaderTests
{
    private const string Due = "\"due\": \"2027-03-03T08:00:00Z\"";
    private const string Clean = $$"""{"id": "Größe-7", "duration": "48h", {{Due}}}""";

    private static readonly Job Expected = new("7", 172_800_000) { Due = InputFixture.Ms("2027-03-03T08:00:00Z") };

    [Theory]
    [InlineData($$"""{"id": "7", "duration": "48h", {{Due}}}""")]
    [InlineData("""{"ID": 7, "Duration_Minutes": 2880, "due_date": 1804060800}""")]
    [InlineData("""{"lot": " 7 ", "durationHours": "48", "DUEDATE": "1804060800000", "hot": 0, "size": "1.0", "recipe": null}""")]
    [InlineData("""{"jobId": "7\u0000", "lot": 7, "burn-in time (days)": 2, "dueUtc": "2027-03-03 08:00", "family": ""}""")]
    [InlineData("""{"id": 7, "durationS": 172800, "dueMs": 1804060800000, /* a comment */ }""")]
    [InlineData($$"""{"id": 7, "durationMinutes": "48h", {{Due}}, "durations": 3, "released": true, "dueWeek": 9}""")]
    [InlineData($$"""{"id": 7, "duration": "48.000 h", {{Due}}, "weight": "1.000", "Rezept": "X", "releaseTag": "v2", "unit": "pcs"}""")]
    [InlineData($$"""{"id": 7, "durationHours": 48.000, {{Due}}, "durationStunden": 3, "voltage": 12}""")]
    [InlineData($$"""{"id": 7, "duration": "47h 59m 60.000s", {{Due}}}""")]
    public void Names_and_values_come_in_dialects(string json) => Assert.Equal(Expected, Read(json));

    [Fact]
    public void Every_field_is_read() => Assert.Equal(
        Expected with { Release = 1_803_859_200_000, Size = 2, Weight = 1.5m, Family = "125", MaxDuration = 180_000_000, Hot = true },
        Read($$"""
            {"id": 7, "duration": "2d", {{Due}}, "release": "2027-03-01T00:00Z", "slots": 2, "weight": "1,5", "recipe": 125,
             "max_duration_hours": 50, "hot": 1}
            """));

    [Theory]
    [InlineData($$"""{"id": 7, "duration": 48, {{Due}}}""", "duration: '48' has no unit; write it like \"48h\"")]
    [InlineData("""{"id": 7, "duration": "48h", "due": "2027-03-03 08:00"}""", "due: '2027-03-03 08:00': has no time zone")]
    [InlineData("""{"id": 7, "duration": "48h", "dueMs": 172800000}""", "dueMs: '172800000' is no date")]
    [InlineData("""{"id": 7, "duration": "48h"}""", "due is missing")]
    [InlineData($$"""{"id": 7, "id": 7, "duration": "48h", {{Due}}}""", "id is given twice")]
    [InlineData($$"""{"id": 7, "durationHours": 48, "durationMinutes": 48, {{Due}}}""", "duration is given twice")]
    [InlineData($$"""{"id": 7, "durationMinutes": "48:00", {{Due}}}""", "durationMinutes: '48:00' is ambiguous")]
    [InlineData($$"""{"id": 7, "duration": "0h", {{Due}}}""", "duration is zero")]
    [InlineData($$"""{"id": 7, "duration": ["1h"], {{Due}}}""", "duration: must be one value")]
    [InlineData($$"""{"id": 7, "duration": "2h", "maxDuration": "1h", {{Due}}}""", "maxDuration is shorter")]
    [InlineData($$"""{"id": 7, "duration": "2h", "size": 1.5, {{Due}}}""", "size: '1.5' is not a whole number")]
    [InlineData($$"""{"id": 7, "duration": "2h", "weight": -1, {{Due}}}""", "weight: '-1' is not a number from 0")]
    [InlineData($$"""{"id": 7, "duration": "2h", "hot": 2, {{Due}}}""", "hot: '2' is neither")]
    [InlineData($$"""{"id": 7, "duration": "1.000 h", {{Due}}}""", "duration: '1.000' is ambiguous")]
    [InlineData($$"""{"id": 7, "durationMinutes": "2.880", {{Due}}}""", "durationMinutes: '2.880' is ambiguous")]
    [InlineData($$"""{"id": 7, "duration": "1h", "maxDuration": "1.008h", {{Due}}}""", "maxDuration: '1.008' is ambiguous")]
    [InlineData("""{"id": true}""", "id: must be text or a number")]
    [InlineData("""{"id": "a\nb"}""", "id: holds a control character")]
    [InlineData("""{"id": "1.23457E+11"}""", "id: '1.23457E+11' is a long number")]
    [InlineData("""{"id": "\ud800"}""", @"a \u escape is half")]
    [InlineData("""{"id": 7""", "line 1, column 9: not valid JSON")]
    [InlineData("7", "must be an object")]
    public void A_fault_is_named_with_its_field(string json, string start) =>
        Assert.StartsWith(start, Assert.Throws<InputException>(() => Read(json)).Message);

    [Fact]
    public void A_null_is_told_from_a_field_that_is_empty_or_left_out()
    {
        using var json = JsonInput.Parse("""{"recipe": null, "size": "", "due": null, "deadline": 5}""");
        Assert.Equal([JobReader.Family], JobReader.Vocabulary.Fields.Where(FieldSet.From(json.RootElement, JobReader.Vocabulary).IsNull));
    }

    [Fact]
    public void An_id_has_at_most_128_characters_of_any_script()
    {
        static string WithId(string letter, int count) => Clean.Replace("Größe-7", string.Concat(Enumerable.Repeat(letter, count)));
        Assert.Equal(256, Read(WithId("\U00020BB7", 128)).Id.Length);
        Assert.Equal("id: has 129 characters; shorten it to 128", Assert.Throws<InputException>(() => Read(WithId("x", 129))).Message);
    }

    [Fact]
    public void Nesting_stops_at_32()
    {
        static string Nested(int depth) => new string('[', depth) + new string(']', depth);
        JsonInput.Parse(Nested(32)).Dispose();
        Assert.Contains("nested more than 32", Assert.Throws<InputException>(() => JsonInput.Parse(Nested(33))).Message);
    }

    [Fact]
    public void Every_encoding_gives_the_same_text()
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        Assert.All(encodings, encoding =>
        {
            Assert.Equal(Clean, TextDecoder.Decode(encoding.GetBytes(Clean)));
            Assert.Equal(Clean, TextDecoder.Decode([.. encoding.Preamble, .. encoding.GetBytes(Clean + "\0\0\r\n"), 0]));
        });
    }

    [Fact]
    public void A_stray_byte_spoils_no_other_letter()
    {
        Assert.Equal("Größe €", TextDecoder.Decode([.. "Größe "u8, 0x80]));

        // Its last two bytes happen to be valid UTF-8.
        Assert.Equal("„Gruß“", TextDecoder.Decode([0x84, .. "Gru"u8, 0xDF, 0x93]));
    }

    private static Job Read(string text)
    {
        using var json = JsonInput.Parse(text);
        return JobReader.Read(FieldSet.From(json.RootElement, JobReader.Vocabulary), new CalendarTimes(), new([], []));
    }
}

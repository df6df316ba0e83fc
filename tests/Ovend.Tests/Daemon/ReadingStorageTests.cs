using Dapper;

namespace Ovend.Tests.Daemon;

/// <summary>Readings on a real database file.</summary>
public sealed class ReadingStorageTests : IDisposable
{
    private readonly OneOvenPlant plant = new(""" "ReadingGap": "10s" """);

    public ReadingStorageTests()
    {
        plant.Add("A", "100s");
        plant.Say("idle");
        plant.Say("running");
    }

    public void Dispose() => plant.Dispose();

    [Fact]
    public void A_crash_loses_no_time_and_a_reading_is_no_message()
    {
        plant.Read(53, _ => 127);
        plant.Crash();
        plant.Read(48, _ => 127);
        plant.Say("""{"state": "done", "burnSeconds": 101}""");

        Assert.Equal(["100.0 100.0 measured"], Burns());
        Assert.Equal(0, plant.Database.ExecuteScalar<int>("SELECT count(*) FROM audit_messages WHERE topic LIKE '%reading'"));
        Assert.Equal(2, plant.Database.ExecuteScalar<int>("PRAGMA synchronous"));
    }

    [Theory]
    [InlineData("UPDATE spans SET region = 0")]
    [InlineData("UPDATE spans SET kept = x'ff'")]
    [InlineData("DELETE FROM spans WHERE region = 1")]
    public void Readings_that_were_edited_do_not_count(string edit)
    {
        plant.Read(60, second => second is > 20 and < 26 ? 100 : 127);
        plant.Database.Execute(edit);
        plant.Crash();
        plant.Read(41, _ => 127);
        plant.Say("aborted");
        plant.Pass(TimeSpan.FromMinutes(1));

        Assert.Equal(["100.0 40.0 measured"], Burns());
    }

    [Fact]
    public void Each_stay_has_its_row_and_a_word_that_completes_a_lot_shows_in_it()
    {
        plant.Read(101, second => second < 30 ? 100 : 127);
        plant.Say("done");
        plant.Hear("ovend/request/resume", """{"id": "A"}""");
        plant.Say("idle");
        plant.Say("running");
        plant.Read(31, second => second < 10 ? 100 : 127);
        plant.Say("done");
        Assert.Equal(["100.0 70.0 measured", "30.0 20.0 measured"], Burns());

        plant.Hear("ovend/request/complete", """{"id": "A"}""");
        Assert.Equal(["100.0 70.0 measured", "30.0 20.0 declared"], Burns());
    }

    private IEnumerable<string> Burns() => plant.Database.Query<string>(
        "SELECT required_seconds || ' ' || counted_seconds || ' ' || evidence FROM audit_burns ORDER BY started_at");
}

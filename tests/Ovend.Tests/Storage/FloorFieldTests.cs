using System.Text.Json.Nodes;
using Ovend.Audit.Queries;
using Ovend.Control.Messages;
using Ovend.Tests.Audit;

namespace Ovend.Tests.Storage;

/// <summary>A job's board, quantity, split, temperature and ovens, from its message to the database.</summary>
public sealed class FloorFieldTests : IDisposable
{
    private const string Derived = "board: 'QFP', quantity: 20, temperature: 125";

    private readonly RecordedPlant plant =
        new(""" "Ovens": [{"Id": "oven-1", "Capacity": 4}], "Boards": [{"Id": "QFP", "Count": 8, "Sockets": 10}] """);

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData(Derived, "weight: 2", "2|125C|QFP|20|125")]
    [InlineData(Derived, "quantity: 31, temperature: 150", "4|150C|QFP|31|150")]
    [InlineData(Derived, "quantity: 5", "1|125C|QFP|5|125")]
    [InlineData(Derived, "board: null, temperature: null", "2|||20|")]
    [InlineData(Derived + ", size: 3, family: 'HTOL'", "quantity: 5, temperature: 150", "3|HTOL|QFP|5|150")]
    [InlineData(Derived + ", size: 3, family: 'HTOL'", "quantity: 40", "4|HTOL|QFP|40|125")]
    [InlineData(Derived + ", size: 3, family: 'HTOL'", "size: null, family: null, weight: 2", "2|125C|QFP|20|125")]
    [InlineData("weight: 1", Derived, "2|125C|QFP|20|125")]
    public void An_update_keeps_what_it_leaves_out_and_what_was_derived_follows(string first, string update, string expected)
    {
        Send("a", first);

        Assert.Equal([Result.Updated, Result.Duplicate], [Send("a", update), Send("a", update)]);
        Assert.Equal([expected], plant.Sql("SELECT size, family, board, quantity, temperature FROM audit_jobs"));
    }

    [Theory]
    [InlineData("temperature: 150")]
    [InlineData("temperature: 150, weight: 'heavy'")]
    public void A_refused_update_that_asks_for_another_temperature_holds_the_lot(string update)
    {
        Send("a", "family: 'HTOL', temperature: 125");
        plant.Idle();

        Assert.Equal(Result.Rejected, Send("a", update));
        plant.RunToHour(2);
        Assert.Equal(["held|3600"], plant.Sql("SELECT state, credited_seconds FROM audit_jobs"));
        Assert.Equal(Result.Updated, Send("a", "temperature: 150"));
        Assert.Equal(["0"], plant.Sql("SELECT credited_seconds FROM audit_jobs"));
    }

    [Theory]
    [InlineData(Derived)]
    [InlineData("board: 'rev C', quantity: 'a tray', split: 'B', temperature: 'room', ovens: 3")]
    public void A_job_from_when_they_were_ignored_is_a_duplicate_in_any_state(string fields)
    {
        foreach (var stored in OpenSecondFormat())
        {
            Assert.Equal(Result.Duplicate, plant.Send("jobs", Merged(stored, fields)).Result);
        }

        Assert.Empty(plant.Sql("SELECT * FROM audit_jobs WHERE board NOT NULL OR temperature NOT NULL OR hold_cause = 'update-refused'"));
    }

    [Fact]
    public void A_version_of_such_a_job_that_came_after_the_upgrade_is_read_in_full()
    {
        var first = OpenSecondFormat().Find(job => job.Contains("waiting", StringComparison.Ordinal))!;
        var second = Merged(first, "weight: 2");
        Result Again(string job, string fields) => plant.Send("jobs", Merged(job, fields)).Result;

        Assert.Equal(Result.Updated, plant.Send("jobs", second).Result);
        Assert.Equal([Result.Updated, Result.Rejected], [Again(second, Derived), Again(first, Derived)]);
        Assert.Equal(Result.Updated, Again(first, Derived + ", revision: 1"));
    }

    [Fact]
    public void A_split_lot_counts_once_and_is_archived_only_with_all_its_parts()
    {
        const string Large = "board: 'QFP', quantity: 70, split: true";
        Send("a", Large);
        plant.Idle();
        plant.RunToHour(1.5);

        Assert.Equal(0, (int)plant.Json("archive", "--before", "now", plant.PathOf("first.db"))["jobs"]!);
        plant.Restart();
        Assert.Contains("a/2", plant.Ask("status"));
        plant.RunToHour(3);
        Assert.Equal(
            ["a|completed|70||2", "a/1|completed|40|a|", "a/2|completed|30|a|"],
            plant.Sql("SELECT id, state, quantity, lot, parts FROM audit_jobs ORDER BY id"));

        // The report begins where the archive ends, so it has only the second part.
        Assert.Equal(1, AuditDatabase.Read(
            plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database => Report.Read(database, null, null)).Plant.CompletedJobs);
        Assert.Equal(3, (int)plant.Json("archive", "--before", "now", plant.PathOf("second.db"))["jobs"]!);
        Assert.Equal(plant.Sql("SELECT * FROM planned_floors"), plant.Sql("SELECT * FROM planned_floors", "second.db"));

        // Each is stored once: the whole stock, and the stock less the boards that were in doubt after the restart.
        Assert.Equal(2, plant.Sql("SELECT * FROM planned_floors").Count);

        plant.Restart();
        Assert.Equal([Result.Duplicate, Result.Rejected], [Send("a", Large), Send("a/1", "weight: 1")]);
        plant.Request("requeue", "a/2");
        plant.Restart();
        Assert.Equal(["a|split", "a/2|pending"], plant.Sql("SELECT id, state FROM audit_jobs ORDER BY id"));
        plant.Ask("replay");
    }

    /// <param name="fields">Like <c>size: 2, family: 'hot'</c>.</param>
    private static string Merged(string job, string fields)
    {
        var merged = JsonNode.Parse(job)!;
        foreach (var field in fields.Replace('\'', '"').Split(", ").Select(field => field.Split(": ")))
        {
            merged[field[0]] = JsonNode.Parse(field[1]);
        }

        return merged.ToJsonString();
    }

    private Result Send(string id, string fields) =>
        plant.Send("jobs", Merged($$"""{"id": "{{id}}", "duration": "1h", "due": "2028-01-01"}""", fields)).Result;

    /// <summary>Gives its jobs as they were sent. Fields that it ignored would have left no other trace in it.</summary>
    private List<string> OpenSecondFormat()
    {
        plant.Stop();
        File.Copy(FormatTests.Fixture(2), plant.Settings.DatabasePath, overwrite: true);
        plant.Restart();
        var jobs = plant.Sql("SELECT payload FROM audit_messages WHERE topic = 'ovend/jobs'")
            .ConvertAll(payload => JsonNode.Parse(payload) is JsonArray list ? list[0]!.ToJsonString() : payload);
        Assert.Equal(4, jobs.Count);
        return jobs;
    }
}

using Dapper;
using Ovend.Audit.Queries;
using Ovend.Control.Messages;
using Ovend.Storage.Files;
using Ovend.Storage.Sealing;
using Ovend.Tests.Audit;

namespace Ovend.Tests.Storage;

/// <summary>
/// Formats holds a database of each format, written by the daemon of its time. In each, "done" is completed, "inside" is running in
/// oven-1, "held" was held by request r1, and "waiting" is pending. From format 3 on, there is also a split lot that was cancelled.
/// </summary>
public sealed class FormatTests
{
    private const string SchemaText = "SELECT name, replace(sql, char(13), '') FROM sqlite_schema ORDER BY name";

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Schema.Version)];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_database_of_each_format_opens_whole_and_the_daemon_carries_on(int format)
    {
        using var plant = new RecordedPlant();
        plant.Stop();
        var fresh = plant.Sql(SchemaText);
        File.Copy(Fixture(format), plant.Settings.DatabasePath, overwrite: true);

        plant.Restart();

        // This fails if a released script was edited, rather than followed by another.
        Assert.Equal(fresh, plant.Sql(SchemaText));
        Assert.Equal(
            ["done|completed", "held|held", "inside|running", "waiting|pending"],
            plant.Sql("SELECT id, state FROM audit_jobs WHERE state <> 'cancelled' ORDER BY id"));
        Assert.Equal(2, plant.Sql("SELECT * FROM audit_batches AS batch JOIN audit_batch_jobs ON batch_id = id").Count);
        Assert.Contains("done", plant.Sql("SELECT job_id FROM audit_plan_jobs"));
        Assert.Contains("a cracked board", plant.Ask("history", "--job", "held", "--format", "json"));
        Assert.All(
            plant.Sql("SELECT payload FROM audit_messages WHERE topic = 'ovend/jobs'"),
            job => Assert.Equal(Result.Duplicate, plant.Send("jobs", job).Result));
        Assert.Equal(Result.Duplicate, plant.Send("request/resume", new { id = "held", requestId = "r1" }).Result);

        plant.Send("ovens/oven-1/status", "done");
        plant.Idle();

        Assert.Equal(["waiting"], Assert.Single(plant.Commanded).Jobs);
        Assert.Equal(["completed"], plant.Sql("SELECT state FROM audit_jobs WHERE id = 'inside'"));
        plant.Ask("replay");
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_question_reads_each_format_as_it_reads_the_migrated_file_and_writes_nothing(int format)
    {
        using var plant = new RecordedPlant();
        plant.Stop();
        var path = plant.Settings.DatabasePath;
        File.Copy(Fixture(format), path, overwrite: true);
        var (bytes, then) = (File.ReadAllBytes(path), plant.Sql("SELECT max(at) FROM audit_history")[0]);
        string[][] questions =
            [["status"], ["status", "--at", then], ["history"], ["plan"], ["explain", "done"], ["explain", "held"], ["report"]];
        const string EveryColumn = "SELECT * FROM jobs, batches, ovens ORDER BY jobs.id, batches.id, ovens.id";
        List<string> Answers() =>
        [
            .. questions.Select(plant.Ask),
            .. AuditDatabase.Read(path, plant, TimeZoneInfo.Utc, database => database.Connection.Query(EveryColumn)
                .Cast<IDictionary<string, object>>().Select(row => string.Join('|', row))),
        ];

        var answers = Answers();
        Assert.Equal(format < SealChain.FirstFormat, plant.Ask("replay").Contains("unsealed"));
        plant.Ask("what-if", plant.FileWith("rush.csv", "id,duration,due\nrush,1h,2028-01-01\n"), "--time-limit", "0.01s");
        plant.Ask("backup", plant.PathOf("copy.db"));

        Assert.Equal(bytes, File.ReadAllBytes(path));
        Assert.Equal([$"{format}"], plant.Sql("PRAGMA user_version", "copy.db"));
        Database.OpenToWrite(path).Dispose();
        Assert.Equal(answers, Answers());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_database_of_each_format_can_be_archived_as_it_is(int format)
    {
        using var plant = new RecordedPlant();
        plant.Stop();
        File.Copy(Fixture(format), plant.Settings.DatabasePath, overwrite: true);

        plant.Ask("archive", "--before", "now", plant.PathOf("old.db"));

        Assert.Contains("done", plant.Ask("explain", "done", "--database", plant.PathOf("old.db")));
        plant.Restart();
        plant.Ask("replay");
    }

    public static string Fixture(int format) => Path.Combine(AppContext.BaseDirectory, "Storage", "Formats", $"{format}.db");
}

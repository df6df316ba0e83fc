using System.Text.Json.Nodes;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Storage.Files;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

public sealed class MaintenanceTests : IDisposable
{
    private readonly RecordedPlant plant = Day();

    private string Old => plant.PathOf("old.db");

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("UPDATE jobs SET state = 'completed' WHERE id IN ('g', 'e')", "job g, state: the journal has pending")]
    [InlineData("UPDATE jobs SET due = NULL WHERE id = 'a'", "job a, due")]
    [InlineData("UPDATE jobs SET due = 'soon' WHERE id = 'b'", "job b")]
    [InlineData("DELETE FROM jobs WHERE id = 'b'", "job b: the journal has a row")]
    [InlineData("UPDATE batches SET burn_ms = 1 WHERE number = 2", "batch B2-run1, burn_ms")]
    [InlineData("DELETE FROM batch_jobs WHERE job_id = 'b'", "batch B1-run1, its jobs: the journal has a, b")]
    [InlineData("UPDATE ovens SET paused = 1", "oven oven-1, paused")]
    [InlineData("INSERT INTO alarms VALUES ('short-run', 'x', '', 0)", "alarm short-run on x: the journal has nothing")]
    [InlineData("DELETE FROM journal WHERE cause GLOB 'held*'", "was sealed, and is gone")]
    [InlineData("UPDATE journal SET record = '{' WHERE id = 2", "entry 2 is not as it was sealed")]
    public void Replay_names_the_first_row_that_was_altered(string edit, string difference)
    {
        Assert.True((bool)plant.Json("replay")["equal"]!);
        plant.Stop();
        plant.Sql(edit);
        var (status, output) = plant.Try("replay", "--format", "json");
        Assert.Equal(1, status);
        Assert.Contains(difference, (string?)JsonNode.Parse(output)!["firstDifference"]!["message"]);
        Assert.Throws<FailureException>(() => plant.Try("archive", "--before", "now", Old));
        Assert.False(File.Exists(Old));
    }

    [Fact]
    public void A_backup_is_one_file_that_answers_alike_and_replaces_nothing()
    {
        plant.Ask("backup", Old);
        Assert.Equal(plant.Ask("history"), plant.Ask("history", "--database", Old));
        Assert.Equal([Old], Directory.GetFiles(plant.Folder, "old*"));
        Assert.Contains("never overwritten", plant.Refusal("backup", plant.Settings.DatabasePath));
        Assert.Contains("folder", plant.Refusal("backup", plant.PathOf("nowhere/copy.db")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_archive_answers_as_the_database_did_and_old_ids_stay_known(bool whileRunning)
    {
        plant.RunToHour(40);
        string[][] past = [["history", "--job", "a"], ["explain", "b"], ["plan", "--at", Time(11.5)], ["status", "--at", Time(5)]];
        string[][] present = [["history", "--job", "e"], ["status"], ["plan", "--at", Time(21)], ["status", "--at", Time(21)]];
        var (pastAnswers, presentAnswers) = (past.Select(plant.Ask).ToList(), present.Select(plant.Ask).ToList());
        var (messages, plans) = (plant.Sql("SELECT * FROM audit_messages"), plant.Sql("SELECT * FROM audit_plan_jobs"));
        if (!whileRunning)
        {
            plant.Stop();
        }

        var moved = plant.Json("archive", "--before", Time(20), Old);
        Assert.Equal((3, 1, !whileRunning), ((int)moved["jobs"]!, (int)moved["batches"]!, (bool)moved["compacted"]!));
        Assert.Equal(["c", "d", "e", "g"], plant.Sql("SELECT id FROM audit_jobs"));
        Assert.Equal(pastAnswers, past.Select(command => plant.Ask([.. command, "--database", Old])));
        Assert.Equal(presentAnswers, present.Select(plant.Ask));
        Assert.All(past, command => Assert.Contains(Old, plant.Refusal(command)));
        Assert.Equal(messages.Order(), InEither("SELECT * FROM audit_messages"));
        Assert.Equal(plans.Order(), InEither("SELECT * FROM audit_plan_jobs"));
        Assert.Contains(Old, string.Concat(plant.Json("explain", "c")["reasons"].Each()));

        plant.Restart();
        Assert.Equal(Result.Duplicate, plant.Add(Job("a", 10, 10)).Result);
        Assert.Equal(Result.Rejected, plant.Add(Job("f", 6, 90)).Result);
        Assert.Equal(Result.Ignored, plant.Send("ovens/oven-1/status", new { state = "done", batchId = plant.Commanded[0].Id }).Result);
        Assert.Equal(Result.Accepted, plant.Send("request/requeue", new { id = "b", requestId = "again" }).Result);
        plant.RunToHour(200);
        Assert.Equal(["completed"], plant.Sql("SELECT DISTINCT state FROM audit_jobs"));
        plant.Ask("replay");
        plant.Ask("replay", "--database", Old);
    }

    [Fact]
    public void No_number_recurs_after_everything_was_archived_in_two_steps()
    {
        plant.RunToHour(200);
        plant.Stop();
        var (entries, lastMessage) = (plant.Sql("SELECT * FROM audit_history"), plant.Sql("SELECT max(id) FROM audit_messages")[0]);
        plant.Ask("archive", "--before", Time(20), Old);
        Assert.Contains("no history before", plant.Refusal("archive", "--before", Time(10), plant.PathOf("older.db")));
        plant.Ask("archive", "--before", "now", plant.PathOf("new.db"));
        Assert.Empty(plant.Sql("SELECT id FROM audit_jobs UNION SELECT id FROM audit_batches UNION SELECT job_id FROM audit_plan_jobs"));
        plant.Restart();
        plant.Add(Job("h", 1, 300));
        plant.Idle();
        Assert.Equal("B5-run2", plant.Commanded[^1].Id);
        Assert.Empty(plant.Sql($"SELECT id FROM audit_messages WHERE at >= '{Time(200)[..16]}' AND id <= {lastMessage}"));
        var all = InEither("SELECT * FROM audit_history").Union(plant.Sql("SELECT * FROM audit_history", "new.db")).ToList();
        Assert.Empty(entries.Except(all));
        Assert.Distinct(all.Select(row => row.Split('|')[0]));
        plant.Ask("replay");
        plant.Ask("replay", "--database", plant.PathOf("new.db"));
    }

    [Fact]
    public void A_job_that_was_requeued_after_the_cut_stays_whole()
    {
        plant.RunToHour(21);
        plant.Send("request/requeue", new { id = "a", requestId = "again" });
        var own = plant.Sql("SELECT * FROM audit_history WHERE subject = 'a'");
        plant.Ask("archive", "--before", Time(20), Old);
        Assert.Equal(own, plant.Sql("SELECT * FROM audit_history WHERE subject = 'a'"));
        Assert.Contains("was completed in batch B1-run1", plant.Ask("explain", "a", "--at", Time(20.5)));
        plant.Ask("replay");
    }

    [Fact]
    public void The_daemon_does_not_start_on_an_archive()
    {
        plant.Ask("archive", "--before", Time(20), Old);
        Assert.Contains("is an archive", Assert.Throws<FailureException>(() => Database.OpenToWrite(Old)).Message);
    }

    private IEnumerable<string> InEither(string sql) => plant.Sql(sql).Union(plant.Sql(sql, "old.db")).Order();
}

using System.Text.Json.Nodes;
using Ovend.Audit.Maintenance;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Hosting;
using Ovend.Storage.Files;
using Ovend.Tests.Audit;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Storage;

/// <summary>An edit by hand decides nothing unnoticed, and can be undone.</summary>
public sealed class EditTests : IDisposable
{
    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("UPDATE jobs SET duration_ms = 1000 WHERE id = 'g'", "job g, duration_ms: the journal has 144000000")]
    [InlineData("UPDATE jobs SET state = 'completed' WHERE id = 'g'", "job g, state: the journal has pending")]
    [InlineData("UPDATE jobs SET state = 'pending' WHERE id = 'c'", "job c, state: the journal has running")]
    [InlineData("UPDATE jobs SET due = 'soon' WHERE id = 'g'", "job g: the journal has a valid row")]
    [InlineData("UPDATE jobs SET id = 'G' WHERE id = 'g'", "job g: the journal has a row")]
    [InlineData("DELETE FROM jobs WHERE id = 'e'", "job e: the journal has a row")]
    [InlineData("UPDATE batches SET burn_ms = 1 WHERE number = 2", "batch B2-run1, burn_ms")]
    [InlineData("DELETE FROM batches", "batch B2-run1: the journal has a row")]
    [InlineData("DELETE FROM ovens", "oven oven-1: the journal has a row")]
    [InlineData("DELETE FROM alarms", "on e: the journal has a row")]
    [InlineData("INSERT INTO alarms VALUES ('short-run', 'x', '', 0)", "alarm short-run on x: the journal has nothing")]
    [InlineData("DELETE FROM job_contents WHERE job_id = 'a'", "job version a ")]
    [InlineData("DELETE FROM requests WHERE key = 'id:r1'", "request id:r1: the second copy has a row")]
    [InlineData("INSERT INTO requests VALUES ('id:r2')", "request id:r2: the second copy has nothing")]
    [InlineData("INSERT INTO sessions VALUES ('other')", "broker session other")]
    [InlineData("UPDATE status_dates SET at = 5", "status date oven-1, at: the second copy has 1803")]
    [InlineData("DELETE FROM outbox", "unsent message")]
    [InlineData("INSERT INTO outbox SELECT min(id), 1 FROM messages", "unsent message")]
    [InlineData("UPDATE messages SET payload = '{}' WHERE id IN (SELECT message_id FROM outbox)", ", payload: the second copy has {")]
    [InlineData("DELETE FROM messages WHERE id IN (SELECT message_id FROM outbox)", "unsent message")]
    [InlineData("DELETE FROM archived WHERE id = 'a'", "archived job a: the second copy has a row")]
    [InlineData("UPDATE archived SET record = replace(record, 'cancelled', 'pending')", "archived job f, record")]
    [InlineData("UPDATE archives SET last_batch_number = 0", "archive 1, last_batch_number")]
    [InlineData("DELETE FROM plans WHERE id = (SELECT max(id) FROM plans)", "plan numbers, the last")]
    [InlineData("UPDATE planned_jobs SET job_id = 'c'", ", its batches")]
    [InlineData("DELETE FROM last_written", "journal numbers, the last")]
    public void The_daemon_does_not_start_and_replay_fails_until_the_file_is_rebuilt(string edit, string difference)
    {
        string[] tables = ["jobs", "batches", "batch_jobs", "job_contents", "requests", "sessions", "status_dates", "archives", "archived"];
        plant.Ask("archive", "--before", Time(20), plant.PathOf("old.db"));
        plant.Send("ovens/oven-1/status", new { state = "running", at = Time(20) });
        plant.Send("request/expedite", new { id = "g", requestId = "r1" });
        plant.Stop();
        plant.Sql("INSERT INTO outbox SELECT max(id), 0 FROM messages WHERE direction = 'out'");
        plant.Sql("INSERT INTO outbox_copy SELECT id, 0, at, topic, payload FROM outbox JOIN messages ON id = message_id");
        var unsent = plant.Sql("SELECT * FROM outbox JOIN messages ON id = message_id");
        var rows = tables.SelectMany(table => plant.Sql($"SELECT * FROM {table}")).ToList();
        plant.Ask("replay");
        plant.Sql(edit);

        var refusal = Assert.Throws<FailureException>(plant.Restart).Message;
        Assert.Contains(difference, refusal);
        Assert.Contains($"ovend restore --rebuild {plant.Settings.DatabasePath}", refusal);
        Assert.Contains(difference, FirstDifference());
        Assert.Contains(difference, Assert.Throws<FailureException>(() => Restore(rebuilds: false)).Message);

        Assert.Contains(Restore(rebuilds: true).Rebuilt, rebuilt => rebuilt.Message.Contains(difference));
        Assert.Equal(rows, tables.SelectMany(table => plant.Sql($"SELECT * FROM {table}")));
        Assert.Equal(unsent, plant.Sql("SELECT * FROM outbox JOIN messages ON id = message_id").Take(1));
        Assert.Equal(["1"], plant.Sql("SELECT paused FROM ovens"));
        plant.Restart();
        plant.Ask("replay");
    }

    [Fact]
    public void Event_ids_cannot_recur_because_the_last_messages_were_deleted()
    {
        plant.Stop();
        plant.Sql("DELETE FROM messages");
        Assert.Contains("message numbers, the last", Assert.Throws<FailureException>(plant.Restart).Message);
    }

    [Theory]
    [InlineData("UPDATE jobs SET duration_ms = 1000 WHERE id = 'a'", "job a, duration_ms")]
    [InlineData("UPDATE jobs SET due = 'soon' WHERE id = 'a'", "job a: the journal has a valid row")]
    [InlineData("DELETE FROM jobs WHERE id = 'a'", "job a: the journal has a row")]
    [InlineData("DELETE FROM job_contents", "job version a ")]
    [InlineData("DELETE FROM requests", "request id:r1")]
    [InlineData("UPDATE batches SET state = 'withdrawn' WHERE number = 1", "batch B1-run1, state")]
    public void A_row_that_is_edited_while_the_daemon_runs_stops_it_when_it_is_looked_up(string edit, string difference)
    {
        void Repeat()
        {
            plant.Add(Job("a", 10, 10));
            plant.Send("request/expedite", new { id = "g", requestId = "r1" });
            plant.Send("ovens/oven-1/status", new { state = "done", batchId = "B1-run1" });
        }

        Repeat();
        plant.Sql(edit);
        Assert.Contains(difference, Assert.Throws<FailureException>(Repeat).Message);
    }

    [Fact]
    public void A_finished_job_that_was_deleted_stops_the_start()
    {
        plant.Stop();
        plant.Sql("DELETE FROM jobs WHERE state = 'completed'");
        Assert.Contains("job a: the journal has a row", Assert.Throws<FailureException>(plant.Restart).Message);
    }

    [Fact]
    public void No_row_is_rebuilt_from_a_journal_that_lacks_entries()
    {
        plant.Stop();
        plant.Sql("DELETE FROM journal WHERE subject = 'a' AND record NOT LIKE '%pending%'");
        Assert.Throws<FailureException>(plant.Restart);
        Assert.Contains("restore a backup", Assert.Throws<FailureException>(() => Restore(rebuilds: true)).Message);
        Assert.Equal(["completed"], plant.Sql("SELECT state FROM jobs WHERE id = 'a'"));
    }

    [Fact]
    public void After_a_rebuild_lost_history_fails_replay_but_not_the_start()
    {
        plant.Stop();
        plant.Sql("DELETE FROM journal WHERE cause GLOB 'held*'");
        Assert.Contains("journal entries", Assert.Throws<FailureException>(plant.Restart).Message);
        Restore(rebuilds: true);
        plant.Restart();
        Assert.Contains("was sealed, and is gone", FirstDifference());
    }

    [Fact]
    public void An_edited_file_of_an_older_format_is_refused_and_keeps_its_format()
    {
        UseFirstFormat();
        plant.Sql("UPDATE jobs SET state = 'cancelled' WHERE id = 'waiting'");
        Assert.Contains("job waiting, state", Assert.Throws<FailureException>(plant.Restart).Message);
        Assert.Equal(["1"], plant.Sql("PRAGMA user_version"));
        Restore(rebuilds: true);
        plant.Restart();
        Assert.Equal(["pending"], plant.Sql("SELECT state FROM jobs WHERE id = 'waiting'"));
    }

    [Fact]
    public void A_file_that_was_archived_before_its_upgrade_has_no_difference()
    {
        UseFirstFormat();
        Assert.Equal(1, (int)plant.Json("archive", "--before", "now", plant.PathOf("old.db"))["jobs"]!);
        Assert.Equal(["1"], plant.Sql("PRAGMA user_version"));
        plant.Restart();
        plant.Restart();
        plant.Ask("replay");
        plant.Ask("replay", "--database", plant.PathOf("old.db"));
    }

    [Fact]
    public void Odd_text_is_no_difference_and_the_index_is_as_the_journal_makes_it()
    {
        foreach (var id in (string[])["007", "1e3", "null", "oven-1", "a'\"\\%", "ü😀", "late on e"])
        {
            Assert.Equal(Result.Accepted, plant.Add(Job(id, 1, 1)).Result);
        }

        plant.Send("ovens/oven-1/status", """{"state": "aborted", "reason": "a\u0000b \ud83d\ude00"}""");
        plant.Request("cancel", "007");
        plant.Stop();
        var index = plant.Sql("SELECT * FROM live_entries");
        plant.Sql("DELETE FROM live_entries");
        Database.OpenToWrite(plant.Settings.DatabasePath, Verification.BeforeStart).Dispose();
        Assert.Equal(index, plant.Sql("SELECT * FROM live_entries"));
        plant.Ask("replay");
    }

    private void UseFirstFormat()
    {
        plant.Stop();
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Storage", "Formats", "1.db"), plant.Settings.DatabasePath, overwrite: true);
    }

    private string? FirstDifference()
    {
        var (status, output) = plant.Try("replay", "--format", "json");
        Assert.Equal(1, status);
        return (string?)JsonNode.Parse(output)!["firstDifference"]!["message"];
    }

    private RestoreResult Restore(bool rebuilds)
    {
        plant.Stop();
        return Hosting.Restore.Run(plant.Settings.DatabasePath, plant.Settings, plant.Now, rebuilds);
    }
}

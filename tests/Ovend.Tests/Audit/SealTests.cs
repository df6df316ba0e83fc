using System.Text.Json.Nodes;
using Dapper;
using Ovend.Audit.Maintenance;
using Ovend.Audit.Queries;
using Ovend.Formats.Errors;
using Ovend.Hosting;
using Ovend.Storage.Files;
using Ovend.Storage.Sealing;
using Ovend.Tests.Storage;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

public sealed class SealTests : IDisposable
{
    private const string Hold = "(SELECT id FROM journal WHERE cause GLOB 'held*')";
    private const string LastMessage = "(SELECT max(id) FROM messages)";

    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("UPDATE journal SET asked_by = 'kim' WHERE id = 5", "entry 5 is not as it was sealed")]
    [InlineData("UPDATE journal SET reason = '' WHERE id IN (9, 5)", "entry 5 is not as it was sealed")]
    [InlineData("UPDATE journal SET kind = CAST(kind AS BLOB) WHERE id = 5", "entry 5 is not as it was sealed")]
    [InlineData("UPDATE journal SET id = id - 11 WHERE id IN (5, 6); UPDATE journal SET id = -id WHERE id < 0", "entry 5 is not")]
    [InlineData("DELETE FROM journal WHERE id = 5", "entry 5 was sealed, and is gone")]
    [InlineData("DELETE FROM journal WHERE id >= 20", "entry 20 was sealed, and is gone")]
    [InlineData("DELETE FROM journal WHERE id = 5; DELETE FROM seals WHERE source = 'journal' AND id = 5", "entry 5 or a message before")]
    [InlineData("INSERT INTO journal (id, at, kind, subject, cause, record) VALUES (900, 0, '', '', '', '')", "entry 900 has no seal")]
    [InlineData("UPDATE messages SET payload = '[]' WHERE topic = 'ovend/jobs'", "is not as it was sealed. The seal")]
    [InlineData("UPDATE messages SET at = at + 1 WHERE topic GLOB '*/command'", "is not as it was sealed. The seal of entry")]
    [InlineData("DELETE FROM messages WHERE id = 3", "message 3 was sealed, and is gone")]
    [InlineData("INSERT INTO messages (id, at, direction, topic, payload) VALUES (0, 0, 'in', '', '')", "message 0 has no seal")]
    [InlineData("INSERT INTO sealed_later VALUES (1, 0, 5)", "sealed_later 1 has no seal")]
    [InlineData("UPDATE seals SET seal = 7, id = 'x', source = 'jobs' WHERE link = 1", "entry 1 has no seal")]
    [InlineData("DELETE FROM seals", "entry 1 has no seal")]
    public void Replay_names_the_first_bad_entry(string edit, string fault)
    {
        plant.Stop();
        plant.Sql(edit);
        Assert.Contains(fault, Fault());
    }

    [Fact]
    public void The_hashed_form_is_fixed_and_a_later_column_is_covered_without_changing_older_seals()
    {
        plant.Stop();
        plant.Sql("ALTER TABLE journal ADD COLUMN witness TEXT");
        plant.Ask("replay", "--seal", plant.Seals[^1].ToUpperInvariant());
        plant.Sql("UPDATE journal SET witness = 'kim' WHERE id = 5");
        Assert.Contains("entry 5 is not", Fault());

        plant.Sql("INSERT INTO messages (id, at, direction, topic, payload) VALUES (900, 5, 'in', 'ü', '')");
        using var database = Database.OpenToRead(plant.Settings.DatabasePath);
        using var digests = new RowDigests(database);
        var form = "messages\nat integer 1 5\ndirection text 2 in\nid integer 3 900\npayload text 0 \ntopic text 2 ü\n"u8;
        Assert.Equal(System.Security.Cryptography.SHA256.HashData(form), digests.Of("messages", 900));
    }

    [Fact]
    public void Only_a_kept_seal_shows_a_chain_that_was_recomputed()
    {
        plant.Stop();
        using (var database = Database.OpenToWrite(plant.Settings.DatabasePath))
        {
            var links = database.Query<(string, long)>("SELECT source, id FROM seals ORDER BY link");
            database.Execute($"UPDATE journal SET asked_by = 'lee' WHERE id = {Hold}; DELETE FROM seals");
            new SealChain(database).Append(links);
        }

        plant.Ask("replay", "--seal", plant.Seals[0]);
        Assert.Contains("does not lead through", Fault("--seal", plant.Seals[^1]));
        Assert.Contains("64 hexadecimal digits", plant.Refusal("replay", "--seal", plant.Seals[0][1..]));
    }

    [Fact]
    public void A_restore_keeps_the_seals_up_to_its_backup_and_a_start_publishes_the_latest()
    {
        plant.Ask("backup", plant.PathOf("early.db"));
        var early = plant.Seals[^1];
        plant.RunToHour(40);
        var lost = plant.Seals[^1];
        plant.Stop();
        Restore.Run(plant.PathOf("early.db"), plant.Settings, plant.Now);
        var restored = (string?)plant.Json("replay", "--seal", early)["seal"];
        plant.Seals.Clear();
        plant.Restart();
        Assert.Contains(restored, plant.Seals);
        Assert.Contains("does not lead through", Fault("--seal", lost));
    }

    [Fact]
    public void Seals_outlast_several_archives_and_each_file_shows_its_own_changes()
    {
        var early = plant.Seals[0];
        plant.RunToHour(200);
        plant.Ask("archive", "--before", Time(20), plant.PathOf("1.db"));
        plant.Add(Job("h", 1, 300));
        plant.Ask("archive", "--before", Time(150), plant.PathOf("2.db"));
        plant.Restart();
        Assert.All([early, plant.Seals[^1]], seal => Assert.Contains("2.db", plant.Ask("replay", "--seal", seal)));
        foreach (var file in (string[])["1.db", "2.db"])
        {
            var archive = plant.Json("replay", "--database", plant.PathOf(file), "--seal", early);
            Assert.Contains((string?)archive["seal"], plant.Seals);
            plant.Ask("replay", "--seal", (string)archive["archiveSeal"]!);
            plant.Sql("UPDATE journal SET reason = 'x' WHERE subject = 'g'", file);
            Assert.Contains("is not as it was sealed", Fault("--database", plant.PathOf(file)));
        }

        plant.Sql("UPDATE seals SET moved_digest = zeroblob(32) WHERE source = 'journal' AND id = 2");
        Assert.Contains("entry 2 is not", Fault());
    }

    [Fact]
    public void A_row_cannot_pass_for_archived_where_no_archive_reaches()
    {
        plant.Stop();
        using (var database = Database.OpenToWrite(plant.Settings.DatabasePath))
        {
            SealChain.NoteMoved(database, "messages", [3], database);
            database.Execute("DELETE FROM messages WHERE id = 3");
        }

        Assert.Contains("message 3 was sealed, and is gone", Fault());
    }

    [Theory]
    [InlineData($"UPDATE journal SET asked_by = 'lee' WHERE id = {Hold}")]
    [InlineData($"DELETE FROM seals WHERE link = (SELECT max(link) FROM seals); DELETE FROM messages WHERE id = {LastMessage}")]
    public void A_rebuild_leaves_a_changed_history_failing(string edit)
    {
        plant.Send("jobs", "{");
        plant.Stop();
        plant.Sql(edit);
        Restore.Run(plant.Settings.DatabasePath, plant.Settings, plant.Now, rebuilds: true);
        plant.Restart();
        Assert.Contains("was sealed", Fault());
    }

    [Fact]
    public void No_row_is_rebuilt_from_an_entry_that_was_changed()
    {
        plant.Stop();
        plant.Sql("UPDATE journal SET record = replace(record, '144000000', '1000') WHERE subject = 'g'");
        Assert.Throws<FailureException>(() => Restore.Run(plant.Settings.DatabasePath, plant.Settings, plant.Now, rebuilds: true));
        Assert.Equal(["144000000"], plant.Sql("SELECT duration_ms FROM jobs WHERE id = 'g'"));
    }

    [Fact]
    public void An_upgrade_seals_the_older_history_and_says_so()
    {
        var seal = plant.Seals[0];
        plant.Stop();
        File.Copy(FormatTests.Fixture(3), plant.Settings.DatabasePath, overwrite: true);
        var last = plant.Sql("SELECT max(id) FROM journal")[0];
        Assert.Contains("unsealed", plant.Ask("replay"));
        Assert.Contains("has no seals", Fault("--seal", seal));
        Assert.Equal(new(null, null, null), Lot("done"));

        plant.Restart();
        plant.Send("ovens/oven-1/status", "done");
        Assert.Contains($"up to {last} were sealed only at", plant.Ask("replay", "--seal", plant.Seals[^1]));
        Assert.True(Lot("done") is { Seal.SealedLaterAt: > 0, SealedLaterAt: > 0, FirstDifference: null });
        Assert.True(Lot("inside") is { Seal.SealedLaterAt: null, SealedLaterAt: > 0, FirstDifference: null });

        plant.Sql("UPDATE sealed_later SET last_entry = 0");
        Assert.Contains("sealed_later 1 is not", Fault());
        Assert.Contains("sealed_later 1 is not", Lot("inside").FirstDifference?.Message);
    }

    [Theory]
    [InlineData($"DELETE FROM journal WHERE id = {Hold}")]
    [InlineData($"UPDATE journal SET subject = 'x' WHERE id = {Hold}")]
    [InlineData("DELETE FROM journal WHERE id = (SELECT min(id) FROM journal WHERE subject = 'e')")]
    [InlineData("DELETE FROM journal WHERE id = (SELECT max(id) FROM journal WHERE subject = 'e' AND kind = 'job')")]
    [InlineData("UPDATE messages SET payload = '' WHERE topic GLOB '*/command' AND payload GLOB '*\"e\"*'")]
    [InlineData("UPDATE jobs SET credited_ms = 5 WHERE id = 'e'")]
    [InlineData("UPDATE batches SET started_at = 5 WHERE jobs GLOB '*\"e\"*'")]
    [InlineData("DELETE FROM batch_jobs WHERE job_id = 'e'")]
    public void A_lot_shows_a_change_to_what_it_rests_on_and_a_later_lot_does_not_read_so_far_back(string edit)
    {
        plant.RunToHour(200);
        plant.Add(Job("h", 1, 300));
        plant.RunToHour(210);
        var before = Lot("e");
        Assert.True(before is { FirstDifference: null, SealedLaterAt: null });
        plant.Ask("replay", "--seal", before.Seal!.Seal);
        plant.Sql(edit);
        Assert.NotNull(Lot("e").FirstDifference);
        Assert.Null(Lot("h").FirstDifference);
    }

    private LotSeal Lot(string id) =>
        AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database => LotSeal.Verify(database.Connection, [id]));

    private string? Fault(params string[] options)
    {
        var (status, output) = plant.Try(["replay", "--format", "json", .. options]);
        Assert.Equal(1, status);
        return (string?)JsonNode.Parse(output)!["firstDifference"]!["message"];
    }
}

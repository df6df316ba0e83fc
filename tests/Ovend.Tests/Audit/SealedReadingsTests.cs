using Ovend.Audit.Maintenance;
using Ovend.Audit.Queries;
using Ovend.Control.Records;
using Ovend.Hosting;
using Ovend.Storage.Files;
using Ovend.Storage.Tables;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

/// <summary>B1 burns a from hour 0 to 2, and B2 has been burning b for an hour. Both had a reading every ten minutes.</summary>
public sealed class SealedReadingsTests : IDisposable
{
    private const string OfFirst = "id = (SELECT min(id) FROM spans)";

    private readonly RecordedPlant plant = new();

    public SealedReadingsTests()
    {
        plant.Add(Job("a", 2, 2));
        plant.Idle();
        plant.Add(Job("b", 2, 9));
        for (var step = 0; step <= 18; step++)
        {
            plant.RunTo(Start + (step * Hour / 6));
            plant.Send("ovens/oven-1/reading", new { temperature = 120 + step });
        }
    }

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData($"UPDATE spans SET count = 2 WHERE {OfFirst}", "B1-run1")]
    [InlineData($"UPDATE spans SET kept = x'0002' WHERE {OfFirst}", "B1-run1")]
    [InlineData($"UPDATE spans SET kept = 'warm', region = 'x' WHERE {OfFirst}", "B1-run1")]
    [InlineData($"UPDATE spans SET id = 900 WHERE {OfFirst}", "B1-run1")]
    [InlineData("DELETE FROM spans WHERE batch_id = 'B1-run1'", "B1-run1")]
    [InlineData($"INSERT INTO spans SELECT 900, 'B9', region, count, kept FROM spans WHERE {OfFirst}", "B9")]
    [InlineData("UPDATE spans SET count = 2 WHERE batch_id = 'B2-run1'", "B2-run1")]
    public void Replay_and_the_lot_show_changed_readings_even_after_a_rebuild(string edit, string batch)
    {
        plant.Stop();
        plant.Ask("replay");
        plant.Sql(edit);
        Restore.Run(plant.Settings.DatabasePath, plant.Settings, plant.Now, rebuilds: true);
        var (status, output) = plant.Try("replay");
        Assert.Equal(1, status);
        Assert.Contains($"readings of batch {batch}", output);
        var lot = AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, file => LotSeal.Verify(file.Connection, ["a"]));
        Assert.Equal(batch == "B1-run1", lot.FirstDifference is not null);
    }

    [Fact]
    public void No_reading_can_be_added_to_a_finished_batch_through_its_ovens_row()
    {
        plant.Stop();
        var before = plant.Json("certificate", "a")["burns"]!.ToString();
        using (var database = Database.OpenToWrite(plant.Settings.DatabasePath))
        {
            var (tables, added) = (new ReadingTables(database), new ReadingSpan("B1-run1", Region.Inside, 1, [new(5000, 125)]));
            var digest = ReadingSpan.DigestOf([.. tables.Closed(added.BatchId), added]);
            tables.Write([], [new("oven-1", added.Kept[0]) { BatchId = added.BatchId, Open = added, Digest = digest }]);
        }

        Assert.Equal(before, plant.Json("certificate", "a")["burns"]!.ToString());
    }

    [Fact]
    public void Readings_move_with_their_batch_and_a_backup_has_them()
    {
        const string Batches = "SELECT DISTINCT batch_id FROM spans";
        var spans = plant.Sql("SELECT * FROM spans");
        plant.Ask("backup", plant.PathOf("copy.db"));
        Assert.Equal(spans, plant.Sql("SELECT * FROM spans", "copy.db"));

        plant.Ask("archive", "--before", Time(2.5), plant.PathOf("1.db"));
        Assert.Equal(["B1-run1", "B2-run1"], plant.Sql(Batches, "1.db").Concat(plant.Sql(Batches)));
        Assert.Equal(spans, plant.Sql("SELECT * FROM spans", "1.db").Concat(plant.Sql("SELECT * FROM spans")));

        plant.RunToHour(9);
        plant.Ask("archive", "--before", "now", plant.PathOf("2.db"));
        Assert.Equal(["B2-run1"], plant.Sql(Batches, "2.db").Concat(plant.Sql(Batches)));
        Assert.All(["ovend.db", "copy.db", "1.db", "2.db"], file => plant.Ask("replay", "--database", plant.PathOf(file)));
    }
}

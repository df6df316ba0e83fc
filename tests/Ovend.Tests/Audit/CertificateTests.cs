using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ovend.Formats.Errors;

namespace Ovend.Tests.Audit;

public sealed class CertificateTests
{
    private const long Minute = 60_000;

    private const string Measured = """
        "Ovens": [{"Id": "oven-1", "Capacity": 2, "ReadingGap": "15m"}],
        "Families": [{"Id": "hot", "MinTemperature": 125, "MaxTemperature": 133}]
        """;

    [Fact]
    public void A_measured_lot_shows_each_stay_with_what_it_lost_and_who_let_it_go_on()
    {
        using var plant = BurntInTwoStays();

        var lot = plant.Json("certificate", "A");

        Assert.Equal(("completed", 3 * 3600, 3 * 3600, "measured"), Summary(lot));
        Assert.Equal(["short-run", "completed"], lot["burns"].Each("outcome"));
        Assert.Equal(["10800", "6000"], lot["burns"].Each("timedSeconds"));
        Assert.Equal(["4800", "6000"], lot["burns"].Each("inTotalSeconds"));
        var curve = lot["burns"]![0]!["curve"]!;
        Assert.Equal(["ramp", "below"], curve["excursions"].Each("kind"));
        Assert.Equal(["25", "101.5"], curve["excursions"].Each("extreme"));
        Assert.Equal([AuditRunner.Time(0), AuditRunner.Time(1)], curve["excursions"].Each("from"));
        Assert.Equal([AuditRunner.Time(2)], curve["gaps"].Each("from"));
        var hold = Assert.Single(lot["holds"]!.AsArray())!;
        Assert.Equal("short-run resumed kim", $"{hold["cause"]} {hold["ended"]!["event"]} {hold["ended"]!["by"]}");
        Assert.Equal(["lost-time", "short-run"], lot["events"].Each("alarm"));
        Assert.Contains("A: resumed, by kim: heater mended", plant.Ask("certificate", "A"));
        plant.Ask("replay", "--seal", (string)lot["seal"]!);
    }

    [Fact]
    public void Status_gives_the_temperature_and_the_count_so_far_and_the_age_of_a_stale_reading()
    {
        using var plant = Running(Measured);
        Read(plant, 127, 127, 127, 119.5);

        Assert.Contains("oven-1  20m of 3h  125 to 133 °C  119.5 °C, below\n", plant.Ask("status").ReplaceLineEndings("\n"));
        plant.Now += 60 * Minute;
        Assert.Contains("20m of 3h  125 to 133 °C  119.5 °C, below, 1h ago", plant.Ask("status"));
        Assert.Equal(900, (int)plant.Json("status", "--at", AuditRunner.Time(0.25))["ovens"]![0]!["burn"]!["countedSeconds"]!);
    }

    [Fact]
    public void The_total_has_credit_but_no_burn_that_earned_none_and_the_evidence_is_the_weakest_in_it()
    {
        using var plant = Running();
        Say(plant, 30, "aborted");
        plant.Idle();
        Say(plant, 70, "aborted", creditSeconds: 3600);
        plant.Idle();
        Say(plant, 30, "down");
        Say(plant, 15, "running");
        var (status, unfinished) = plant.Try("certificate", "A");
        Say(plant, 90, "done");

        var lot = plant.Json("certificate", "A");

        Assert.Equal(3, status);
        Assert.StartsWith("Not a certificate", unfinished);
        Assert.Contains("A is not completed: it is running.", unfinished);
        Assert.Equal(("completed", 3 * 3600, 3 * 3600, "timed"), Summary(lot));
        Assert.Equal(["0", "3600", "7200"], lot["burns"].Each("inTotalSeconds"));
        Assert.Equal(["timed", "reported", "timed"], lot["burns"].Each("evidence"));
        Assert.Equal(["2027-03-01T02:25:00Z"], lot["burns"]![2]!["interruptions"].Each("to"));
    }

    [Fact]
    public void A_stay_that_earned_no_credit_still_bears_on_the_evidence()
    {
        using var plant = Running();
        Say(plant, 30, "aborted");
        plant.Idle();
        Say(plant, 180, "done", burnSeconds: 10_800);

        Assert.Equal(("completed", 3 * 3600, 3 * 3600, "timed"), Summary(plant.Json("certificate", "A")));
    }

    [Fact]
    public void A_lot_that_is_completed_on_request_keeps_the_time_that_was_measured()
    {
        using var plant = Running(Measured);
        Read(plant, 127, 127, 127, 127);
        plant.Request("withdraw", plant.Commanded[0].Id);
        plant.Request("complete", "A");

        Assert.Equal(("completed", 3 * 3600, 1800, "declared"), Summary(plant.Json("certificate", "A")));
    }

    [Fact]
    public void Credit_that_was_taken_on_trust_makes_a_lot_declared()
    {
        using var plant = new RecordedPlant(onShortRun: "complete");
        plant.Add(Lot("A", "hot"));
        plant.Idle();
        Say(plant, 10, "running");
        plant.Request("withdraw", plant.Commanded[0].Id);
        Say(plant, 0, "aborted", creditSeconds: 7200);
        plant.Request("resume", "A");
        plant.Idle();
        Say(plant, 60, "done");

        Assert.Equal(("completed", 3 * 3600, 70 * 60, "declared"), Summary(plant.Json("certificate", "A")));
    }

    [Fact]
    public void The_stay_of_an_archived_lot_leaves_the_view_although_its_batch_remains()
    {
        const string Burns = "SELECT job_id || ' ' || evidence FROM audit_burns ORDER BY job_id";
        using var plant = new RecordedPlant();
        plant.Add(Lot("A", "hot"), Lot("B", "hot"));
        plant.Idle();
        Say(plant, 30, "done");
        plant.Request("complete", "A");
        Archive(plant);

        Assert.Equal(["B timed"], plant.Sql(Burns));
        Assert.Equal(["A declared", "B timed"], plant.Sql(Burns, "old.db"));
    }

    [Theory]
    [InlineData(0, "timed")]
    [InlineData(1, "declared")]
    public void A_burn_of_the_first_format_is_not_timed_if_it_had_an_outage(int hadOutage, string evidence)
    {
        using var plant = Running();
        Say(plant, 180, "done");
        plant.Stop();
        plant.Sql($"UPDATE batches SET burn_phase = NULL, declared = NULL, had_outage = {hadOutage}");

        Assert.Equal([evidence], plant.Sql("SELECT evidence FROM audit_burns"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_was_burnt_before_a_requeue_or_another_recipe_is_listed_but_not_counted(bool isRequeued)
    {
        using var plant = Running();
        Say(plant, isRequeued ? 180 : 60, isRequeued ? "done" : "aborted", creditSeconds: isRequeued ? null : 3600);
        _ = isRequeued ? plant.Request("requeue", "A", "lee") : plant.Add(Lot("A", "hotter"));
        plant.Idle();
        Say(plant, 181, "done", burnSeconds: 10_830);

        var lot = plant.Json("certificate", "A");

        Assert.Equal(("completed", 3 * 3600, 10_830, "reported"), Summary(lot));
        Assert.Equal([$"it was before a {(isRequeued ? "requeue" : "change of recipe")}", ""], lot["burns"].Each("notInTotal"));
    }

    [Fact]
    public void A_lot_that_never_saw_an_oven_is_declared_and_its_text_stays_text()
    {
        const string Markup = "</title><script>&amp;";
        using var plant = new RecordedPlant();
        plant.Add(Lot(Markup, Markup));
        plant.Request("hold", Markup);
        plant.Request("complete", Markup, Markup, Markup);

        var html = plant.Ask("certificate", Markup, "--format", "html");

        Assert.Equal(("completed", 3 * 3600, 0, "declared"), Summary(plant.Json("certificate", Markup)));
        Assert.DoesNotContain("<script", html);
        var body = XElement.Parse(html[html.IndexOf("<body>", StringComparison.Ordinal)..].Replace("</html>", ""));
        Assert.Contains($"{Markup}: completed on request, by {Markup}: {Markup}", body.Descendants("td").Select(cell => cell.Value));
        Assert.Contains("There is no job 'B'", plant.Refusal("certificate", "B"));
    }

    [Fact]
    public void A_split_lot_has_the_least_time_and_the_weakest_evidence_of_its_parts_even_when_one_is_in_an_archive()
    {
        using var plant = new RecordedPlant();
        plant.Add(new { id = "A", durationHours = 3, due = RecordedPlant.At(99), size = 4, split = true });
        plant.Idle();
        Say(plant, 185, "done");
        plant.Idle();
        Say(plant, 190, "done", burnSeconds: 11_000);
        var before = plant.Json("certificate", "A");
        Archive(plant);
        plant.Request("requeue", plant.Commanded[1].Jobs[0]);
        plant.Idle();
        Say(plant, 200, "done", burnSeconds: 12_000);

        var after = plant.Json("certificate", "A");

        Assert.Equal(("completed", 3 * 3600, 11_000, "timed"), Summary(before));
        Assert.Equal(("completed", 3 * 3600, 185 * 60, "timed"), Summary(after));
        Assert.Equal(["11100", "0", "12000"], after["burns"].Each("inTotalSeconds"));
        Assert.Equal(["A/1", "A/2"], after["parts"].Each("id"));
    }

    [Fact]
    public void An_archived_lot_keeps_its_certificate_for_as_long_as_the_archive_is_there()
    {
        using var plant = BurntInTwoStays();
        var before = plant.Json("certificate", "A");
        Archive(plant);

        var after = plant.Json("certificate", "A");

        Assert.Empty(plant.Sql("SELECT id FROM jobs"));
        (before["issuedAt"], after["issuedAt"]) = (null, null);
        Assert.Equal(before.ToString(), after.ToString());
        plant.Sql("DELETE FROM spans WHERE region = 1", "old.db");
        Assert.Equal(1, plant.Try("certificate", "A").Status);
        File.Delete(plant.PathOf("old.db"));
        Assert.Contains("old.db", plant.Refusal("certificate", "A"));
    }

    [Theory]
    [InlineData("DELETE FROM spans WHERE region = 1")]
    [InlineData("UPDATE spans SET kept = x'ff' WHERE id = 1")]
    [InlineData("UPDATE journal SET asked_by = 'lee' WHERE cause = 'resumed'")]
    [InlineData("DELETE FROM journal WHERE cause GLOB 'held*'")]
    [InlineData("UPDATE journal SET record = '{' WHERE cause = 'resumed'")]
    [InlineData("UPDATE batches SET measured_ms = 1e7")]
    [InlineData("DELETE FROM batch_jobs")]
    [InlineData("DELETE FROM journal WHERE kind = 'job'")]
    public void Records_that_were_changed_give_no_certificate(string edit)
    {
        using var plant = BurntInTwoStays();
        plant.Stop();
        plant.Sql(edit);

        try
        {
            var (status, output) = plant.Try("certificate", "A");
            Assert.Equal(1, status);
            Assert.StartsWith("Not a certificate", output);
            Assert.Contains("were altered", output);
        }
        catch (FailureException tooDamagedToShow)
        {
            Assert.Contains("were altered", tooDamagedToShow.Message);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_lot_of_an_earlier_format_claims_no_more_than_its_records_show_before_and_after_the_upgrade(int format)
    {
        using var plant = new RecordedPlant();
        plant.Stop();
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Storage", "Formats", $"{format}.db"), plant.PathOf("ovend.db"), overwrite: true);
        var unsealed = plant.Json("certificate", "done");
        plant.Restart();

        var upgraded = plant.Json("certificate", "done");

        // Its oven said done at once.
        Assert.All([unsealed, upgraded], lot => Assert.Equal(("completed", 3600, 0, "declared"), Summary(lot)));
        Assert.Null(unsealed["seal"]);
        Assert.NotNull(upgraded["sealedLaterAt"]);
    }

    private static (string, int, int, string?) Summary(JsonNode lot) =>
        ((string)lot["state"]!, (int)(decimal)lot["requiredSeconds"]!, (int)(decimal)lot["countedSeconds"]!, (string?)lot["evidence"]);

    private static object Lot(string id, string family) => new { id, durationHours = 3, due = RecordedPlant.At(99), family };

    private static RecordedPlant Running(string? settings = null)
    {
        var plant = settings is null ? new RecordedPlant() : new(settings);
        plant.Add(Lot("A", "hot"));
        plant.Idle();
        return plant;
    }

    private static RecordedPlant BurntInTwoStays()
    {
        var plant = Running(Measured);
        Read(plant, 25, 80, 127, 127, 127, 127, 110, 101.5, 127, 127, 127, 127, 127);
        plant.Now += 50 * Minute;
        Read(plant, 127, 127);
        plant.End("done");
        plant.RunToHour(4);
        plant.Request("resume", "A", "kim", "heater mended");
        plant.Idle();
        Read(plant, [.. Enumerable.Repeat(128.0, 11)]);
        plant.End("done");
        return plant;
    }

    /// <summary>The first now, and then one every ten minutes.</summary>
    private static void Read(RecordedPlant plant, params double[] temperatures)
    {
        foreach (var (index, temperature) in temperatures.Index())
        {
            plant.Now += index == 0 ? 0 : 10 * Minute;
            plant.Send("ovens/oven-1/reading", new { temperature });
        }
    }

    private static void Say(RecordedPlant plant, int afterMinutes, string state, int? creditSeconds = null, int? burnSeconds = null)
    {
        plant.Now += afterMinutes * Minute;
        plant.Send("ovens/oven-1/status", new { state, batchId = plant.Commanded[^1].Id, creditSeconds, burnSeconds });
    }

    /// <summary>The plan that stands keeps its jobs from an archive, so a new one is made first.</summary>
    private static void Archive(RecordedPlant plant)
    {
        plant.Idle();
        plant.Restart();
        plant.Now += 60 * Minute;
        plant.Ask("archive", plant.PathOf("old.db"), "--before", "now");
    }
}

using System.Text.Json.Nodes;
using static Ovend.Tests.Audit.AuditRunner;

namespace Ovend.Tests.Audit;

public sealed class WhatIfTests : IDisposable
{
    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Fact]
    public void A_rush_order_that_rides_along_fits()
    {
        var answer = WhatIf("rush.csv", "Lot ID;Duration (h);Due\nrush;4;2027-03-02 11:00\n");
        Assert.True((bool)answer["fits"]!);
        Assert.Equal(Time(35), (string?)answer["jobs"]![0]!["after"]!["end"]);
        Assert.Empty(answer["changes"].Each());
        Assert.Empty(plant.Sql("SELECT id FROM audit_jobs WHERE id = 'rush'"));
    }

    [Fact]
    public void One_that_makes_another_job_late_does_not()
    {
        var answer = WhatIf("rush.json", """{"id": "rush", "duration": "30h", "size": 2, "due": "2027-03-03T18:00Z"}""");
        Assert.False((bool)answer["fits"]!);
        Assert.Equal("g later 108000 true", answer["changes"]!.AsArray()
            .Select(job => $"{job!["id"]} {job["change"]} {job["shiftSeconds"]} {job["becomesLate"]}").Single());
    }

    [Fact]
    public void A_rush_lot_does_not_send_lots_on_hand_to_wait_for_a_distant_release()
    {
        using var early = new RecordedPlant(""" "Ovens": [{"Id": "oven-1", "Capacity": 4}] """);
        object Lot(string id, int hours, int release) =>
            new { id, durationHours = hours, release = RecordedPlant.At(release), due = RecordedPlant.At(1800), family = "150C" };
        early.Add(Lot("ready", 72, 0), Lot("ready-too", 72, 0), Lot("distant", 36, 1600));
        var rush = early.FileWith("rush.json", $$"""{"id": "rush", "duration": "24h", "due": "{{Time(30)}}", "family": "125C"}""");

        var answer = early.Json("what-if", rush, "--iterations", "500");

        Assert.Equal(["ready", "ready-too"], answer["changes"].Each("id"));
        Assert.Equal(["86400", "86400"], answer["changes"].Each("shiftSeconds"));
    }

    [Theory]
    [InlineData("""{"id": "oven-1", "downtime": [{"from": "2027-03-02T07:00Z", "to": "2027-03-02T10:00Z"}]}""", 9)]
    [InlineData("""{"id": "oven-1", "handling": "1h"}""", 6)]
    [InlineData("""{"id": "oven-1", "capacity": 9}""", 5)]
    [InlineData("""{"id": "oven-2", "capacity": 1}""", -5)]
    public void An_oven_needs_only_the_fields_that_change(string oven, int hoursLate) =>
        Assert.Equal(hoursLate * 3600, (int)WhatIf("ovens.json", $$"""/* a try */ {"ovens": [{{oven}}]}""")["whatIf"]!["value"]!);

    [Theory]
    [InlineData("", false)]
    [InlineData(""", "family": null""", true)]
    public void An_update_keeps_the_family_that_it_leaves_out(string family, bool sharesBatch)
    {
        using var early = new RecordedPlant(""" "Ovens": [{"Id": "oven-1", "Capacity": 4}] """);
        early.Add(new { id = "a", durationHours = 8, release = RecordedPlant.At(2), due = RecordedPlant.At(10), family = "150C" });
        var times = $$""" "duration": "8h", "release": "{{Time(2)}}", "due": "{{Time(10)}}" """;
        var update = early.FileWith("update.json", $$"""[{"id": "a", {{times}}{{family}}}, {"id": "b", {{times}}}]""");
        Assert.Equal(sharesBatch, (bool)early.Json("what-if", update, "--iterations", "20")["fits"]!);
    }

    [Fact]
    public void Jobs_that_lose_their_only_oven_give_status_3()
    {
        var (status, output) =
            plant.Try("what-if", plant.FileWith("gone.json", """{"ovens": [{"id": "oven-1", "remove": true}]}"""), "--iterations", "5");
        Assert.Equal(3, status);
        Assert.StartsWith("It does not fit: 2 jobs could not be planned.", output);
    }

    [Theory]
    [InlineData("""{"id": "c", "duration": "1h", "due": "2027-04-01"}""", "job 1|line 1", "c is running")]
    [InlineData("""{"ovens": [{"id": "oven-9", "handling": "1h"}]}""", "oven 1", "use one of oven-1")]
    [InlineData("""[{"id": "x", "duration": 48, "due": "2027-04-01"}]""", "job 1", "has no unit")]
    public void A_fault_is_named_with_its_place(string content, string place, string cause) =>
        Assert.Matches($@"bad\.json: ({place}): .*{cause}", plant.Refusal("what-if", plant.FileWith("bad.json", content)));

    private JsonNode WhatIf(string name, string content) => plant.Json("what-if", plant.FileWith(name, content), "--iterations", "20");
}

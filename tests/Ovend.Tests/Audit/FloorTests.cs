using System.Text.Json.Nodes;
using Ovend.Audit.Explaining;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

/// <summary>Shifts, boards, pins and split lots in the audit's answers. Hour 0 is midnight before a Monday.</summary>
public sealed class FloorTests
{
    private const string OneOven = """ "Ovens": [{"Id": "oven-1", "Capacity": 4}] """;
    private const string Shifts =
        """ "Staffing": {"Shifts": [{"Days": ["Mon", "Tue", "Wed", "Thu"], "From": "06:00", "To": "22:00"}]}, """;
    private const string Boards = """ "Boards": [{"Id": "QFP", "Count": 4, "Sockets": 10}], """;
    private const string TwoOvens = """ "Ovens": [{"Id": "oven-1", "Capacity": 4}, {"Id": "oven-2", "Capacity": 4}] """;

    [Fact]
    public void Waits_for_the_staff_and_for_boards_are_explained_before_and_after()
    {
        using var plant = ShortOfBoards();
        Assert.Contains(
            "It waits for 3 QFP boards until Tuesday 06:00 (2027-03-02), with 1 of the plant's 4 free.", Reasons(plant, "second"));
        Assert.Contains("Nobody was there to load it until Monday 06:00 (2027-03-01).", Reasons(plant, "first"));
        Assert.Contains(
            "Its burn is timed to end on Tuesday 00:00 (2027-03-02), "
            + "and it stays inside until someone comes on Tuesday 06:00 (2027-03-02).",
            Reasons(plant, "first"));

        plant.RunToHour(48);

        Assert.Contains(
            "It waited for 3 QFP boards until Tuesday 06:00 (2027-03-02), with 1 of the plant's 4 free.", Reasons(plant, "second"));
    }

    [Fact]
    public void Status_and_report_count_the_boards_and_the_wait_for_the_staff()
    {
        using var plant = ShortOfBoards();
        plant.RunToHour(23);
        var status = plant.Json("status");
        Assert.Equal($$"""[{"id":"QFP","count":4,"inUse":3,"nextReturn":"{{Time(30)}}"}]""", status["boards"]!.ToJsonString());
        Assert.Equal($$"""{"isStaffed":false,"until":"{{Time(30)}}"}""", status["staffing"]!.ToJsonString());
        Assert.Contains("Nobody is there until Tuesday 06:00", plant.Ask("status"));

        plant.RunToHour(48);

        var report = plant.Json("report");
        Assert.Equal((28 * 3600, 6 * 3600), ((int)report["plant"]!["burnSeconds"]!, (int)report["plant"]!["unloadWaitSeconds"]!));
        Assert.Equal("""[{"board":"QFP","count":4,"mostInUse":3,"use":0.5312}]""", report["boards"]!.ToJsonString());
    }

    [Fact]
    public void A_batch_that_is_overdue_keeps_its_boards_and_pushes_the_next_into_the_morning()
    {
        using var plant = ShortOfBoards();
        plant.Now = Start + (47 * Hour);
        var next = plant.Json("explain", "second")["job"]!;
        Assert.Equal((Time(54), Time(64)), ((string?)next["start"], (string?)next["end"]));
    }

    [Theory]
    [InlineData("""{"boards": [{"id": "QFP", "count": 6}]}""", 17)]
    [InlineData("""{"staffing": {"shifts": [{"days": ["Mon", "Tue"], "from": "00:00", "to": "24:00"}]}}""", 34)]
    [InlineData("""{"changeovers": [{"from": "B", "to": "A", "time": "1h"}], "ovens": [{"id": "oven-1", "family": "B"}]}""", 40)]
    [InlineData("""{"changeovers": [{"from": "A", "to": "A", "time": "1h"}], "ovens": [{"id": "oven-2", "family": "A"}]}""", 41)]
    [InlineData("""{"objective": {"late-jobs": 100, "burn-time": 4}}""", 40)]
    public void What_if_takes_other_boards_shifts_and_changeovers(string change, int endHour)
    {
        using var plant = ShortOfBoards();
        var answer = plant.Json("what-if", plant.FileWith("change.json", change), "--iterations", "20");
        Assert.Equal(Time(40), (string?)answer["present"]!["end"]);
        Assert.Equal(At(endHour), (DateTimeOffset)answer["whatIf"]!["end"]!, TimeSpan.FromSeconds(1));
    }

    [Fact]
    public void What_if_splits_a_lot_and_keeps_an_ovens_last_usable_time()
    {
        using var plant = new RecordedPlant(
            Boards + $$""" "Ovens": [{"Id": "oven-1", "Capacity": 4, "AvailableUntil": "{{Time(25)}}"}] """);
        var lot = $$"""{"id": "big", "duration": "10h", "due": "{{Time(99)}}", "board": "QFP", "quantity": 111, "split": true}""";
        var file = plant.FileWith("big.json", $$"""{"jobs": [{{lot}}], "ovens": [{"id": "oven-1", "handling": "1m"}]}""");

        var (status, output) = plant.Try("what-if", file, "--iterations", "20", "--format", "json");

        var answer = JsonNode.Parse(output)!;
        Assert.Equal(["big/1", "big/2", "big/3"], answer["jobs"].Each("id"));
        Assert.Equal((3, 1), (status, answer["unschedulable"]!.AsArray().Count));
    }

    [Theory]
    [InlineData(""" "duration": "10h", "temperature": 150 """, "temperature")]
    [InlineData(""" "duration": "10h", "board": "QFP", "size": 2 """, "boards")]
    [InlineData(""" "duration": "10h", "ovens": ["oven-2"] """, "ovens")]
    [InlineData(""" "duration": "20h" """, "available-until")]
    public void The_rule_of_the_floor_that_keeps_a_job_out_is_named(string fields, string constraint)
    {
        using var plant = new RecordedPlant(Boards + $$"""
            "Ovens": [{"Id": "oven-1", "Capacity": 8, "AvailableUntil": "{{Time(15)}}"}, {"Id": "oven-2", "Capacity": 2}]
            """);
        plant.Add(Lot("first", 10, 10));
        plant.Send("jobs", $$"""{"id": "x", "due": "{{Time(900)}}", "family": "A", {{fields}} }""");
        plant.Idle();
        Assert.Equal([constraint], plant.Json("explain", plant.Commanded[0].Id)["leftWaiting"].Each("constraint"));
    }

    [Fact]
    public void A_changeover_pair_is_explained_and_reported_and_a_sum_with_its_cost_is_no_time()
    {
        using var plant = new RecordedPlant(OneOven + """
            , "Changeovers": [{"From": "A", "To": "B", "Time": "2h", "Cost": 300}],
            "Planning": {"Objective": {"late-jobs": 1000, "changeover-cost": 1}}
            """);
        plant.Add(Lot("a", 10, 11), new { id = "b", durationHours = 5, due = At(99), family = "B" });
        Assert.Matches(@"changeover-cost\s=\s300\s", plant.Ask("status"));
        plant.Idle();
        plant.RunToHour(20);

        Assert.Contains("The changeover from A to B takes 2h and costs 300.", Reasons(plant, "b"));
        var figures = plant.Json("report")["plant"]!;
        Assert.Equal("1 7200 300", $"{figures["changeovers"]} {figures["changeoverSeconds"]} {figures["changeoverCost"]}");
    }

    [Fact]
    public void A_pin_is_costed_before_it_is_made_and_explained_after()
    {
        using var plant = new RecordedPlant(OneOven);
        plant.Add(Lot("urgent", 10, 11), Lot("other", 5, 99));
        CostOfPin Cost(params string[] jobs) => AuditDatabase.Read(
            plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc,
            database => Impact.OfPinning(database, "oven-1", jobs, CancellationToken.None));

        Assert.False(Cost("urgent", "other").Allowed);
        Assert.Equal(("urgent", 5 * 3600m, true), Cost("other").Later.Select(job => (job.Id, job.ShiftSeconds, job.BecomesLate)).Single());

        plant.Send("request/pin", """{"id": "oven-1", "jobs": ["other"], "by": "kim", "reason": "a visit", "requestId": "1"}""");
        Assert.True((bool)plant.Json("status")["ovens"]![0]!["next"]!["pinned"]!);
        Assert.Empty(plant.Json("what-if", plant.FileWith("same.json", "{\"ovens\": []}"), "--iterations", "20")["changes"].Each());
        Assert.Equal(1, (int)plant.Json("what-if", plant.PathOf("same.json"), "--iterations", "20")["whatIf"]!["lateJobs"]!);
        plant.Idle();
        plant.RunToHour(20);

        Assert.Matches(
            @"pinned by kim \(a visit\).*The cost: max-lateness is 4h instead of -", string.Join(' ', Reasons(plant, "other")));
        Assert.Equal(["it was pinned by kim (a visit)"], plant.Json("explain", "urgent")["ahead"].Each("whyFirst"));
        Assert.DoesNotContain(Reasons(plant, "urgent"), reason => reason.Contains("pinned by"));
    }

    [Fact]
    public void The_stock_is_shown_whole_while_boards_are_in_doubt_and_as_it_stood()
    {
        using var plant = ShortOfBoards();
        plant.Send("request/boards", """{"id": "QFP", "count": 5, "requestId": "1"}""");
        plant.Send("ovens/oven-1/status", new { state = "down" });

        Assert.Equal(["5"], plant.Json("status")["boards"].Each("count"));
        Assert.Equal(["4"], plant.Json("status", "--at", Time(6.5))["boards"].Each("count"));
        Assert.Contains("QFP", string.Join(' ', Reasons(plant, "second")));
        var more = plant.FileWith("more.json", """{"boards": [{"id": "QFP", "count": 6}]}""");
        var answer = plant.Json("what-if", more, "--iterations", "5");
        Assert.Equal("0 1", $"{answer["present"]!["jobs"]} {answer["whatIf"]!["jobs"]}");
    }

    [Fact]
    public void A_split_lot_answers_to_its_own_id_and_counts_once()
    {
        using var plant = new RecordedPlant(OneOven);
        plant.Add(new { id = "big", durationHours = 10, due = At(15), size = 7, split = true });
        plant.Idle();
        plant.RunToHour(12);
        Assert.Equal(
            "big is split into 2 parts. It should end at 2027-03-01 20:00, 5h late.", (string?)plant.Json("explain", "big")["summary"]);

        plant.RunToHour(30);

        Assert.Equal([Time(20)], plant.Json("status", "--at", Time(12))["splitLots"].Each("end"));
        Assert.Equal(
            "big is split into 2 parts. It was completed at 2027-03-01 20:00, 5h late.", (string?)plant.Json("explain", "big")["summary"]);
        Assert.Superset(
            new HashSet<string> { "big", "big/1", "big/2", plant.Commanded[0].Id, plant.Commanded[1].Id },
            plant.Json("history", "--job", "big").Each("subject").ToHashSet());
        var figures = plant.Json("report")["ovens"]![0]!;
        Assert.Equal("1 1 2", $"{figures["completedJobs"]} {figures["lateJobs"]} {figures["batches"]}");
    }

    private static object Lot(string id, int hours, int dueAtHour) =>
        new { id, durationHours = hours, due = At(dueAtHour), family = "A", board = "QFP", size = 3 };

    private static string[] Reasons(RecordedPlant plant, string id) => plant.Json("explain", id)["reasons"].Each();

    /// <summary>At hour 7. The first lot burns from 6 to 24 and comes out at 30, and only then are there boards for the second.</summary>
    private static RecordedPlant ShortOfBoards()
    {
        var plant = new RecordedPlant(Shifts + Boards + TwoOvens);
        plant.Add(Lot("first", 18, 30), Lot("second", 10, 99));
        plant.Idle();
        plant.RunToHour(6);
        plant.Idle("oven-2");
        plant.RunToHour(7);
        return plant;
    }
}

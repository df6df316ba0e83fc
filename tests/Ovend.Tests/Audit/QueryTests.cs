using System.Xml.Linq;
using Ovend.Audit.Queries;
using static Ovend.Tests.Audit.AuditRunner;

namespace Ovend.Tests.Audit;

public sealed class QueryTests : IDisposable
{
    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Fact]
    public void Status_gives_what_is_inside_next_late_and_alarmed()
    {
        var status = plant.Json("status");
        var oven = status["ovens"]![0]!;
        Assert.Equal(["c", "d"], oven["batch"]!["jobs"].Each());
        Assert.Equal((Time(30), "e"), ((string?)oven["batch"]!["end"], oven["next"]!["jobs"].Each().Single()));
        Assert.Equal(("e", 5 * 3600), (status["late"].Each("id").Single(), (int)status["late"]![0]!["latenessSeconds"]!));
        Assert.Equal(["cannot-be-on-time"], status["alarms"].Each("code"));
        Assert.Contains("2 in ovens, 2 pending, 0 held, 1 late", plant.Ask("status"));
    }

    [Fact]
    public void Status_names_the_held_jobs_with_why_even_after_their_alarm_is_acknowledged()
    {
        plant.Request("hold", "g", "kim", "a bent pin");
        plant.RunToHour(21);
        plant.End("done");
        var alarm = plant.Json("status")["alarms"]!.AsArray().Single(alarm => (string?)alarm!["code"] == "short-run")!;
        Assert.Contains($"2027-03-01 21:00  short-run {alarm["subject"]}", plant.Ask("status"));
        plant.Request("acknowledge", (string)alarm["subject"]!);

        var held = plant.Json("status")["held"];
        Assert.Equal(["g", "c", "d"], held.Each("id"));
        Assert.Equal([Time(20), Time(21), Time(21)], held.Each("since"));
        Assert.Equal(["On request by kim (a bent pin).", $"short-run: {alarm["message"]}"], held.Each("why").Distinct());
        Assert.Matches(@"20:00  g\s+On request by kim \(a bent pin\)\.\s+2027-03-01 21:00  c, d\s+short-run: ", plant.Ask("status"));
        Assert.Contains($"held,g,request,,,{Time(20)},,,On request by kim (a bent pin).", plant.Ask("status", "--format", "csv"));
        Assert.Contains($"The alarm said: {alarm["message"]}", plant.Json("explain", "c")["reasons"].Each());
        Assert.Equal(["On request by kim (wrong boards)."], plant.Json("status", "--at", Time(5))["held"].Each("why"));
    }

    [Fact]
    public void Status_shows_the_downtime_that_is_not_over()
    {
        using var serviced = new RecordedPlant($$"""
            "Ovens": [{"Id": "oven-1", "Capacity": 2,
                "Downtime": [{"From": "{{Time(1)}}", "To": "{{Time(2)}}"}, {"From": "{{Time(8)}}", "To": "{{Time(9)}}"}]}]
            """);
        serviced.Send("request/downtime", new { id = "oven-1", windows = new[] { new { from = Time(3), to = Time(5) } } });
        serviced.RunToHour(4);

        var downtime = serviced.Json("status")["ovens"]![0]!["downtime"];
        Assert.Equal([Time(5), Time(9)], downtime.Each("to"));
        Assert.Equal(["request", "settings"], downtime.Each("source"));
        Assert.Contains("oven-1  2027-03-01 03:00  2027-03-01 05:00  request; under way", serviced.Ask("status"));
        Assert.Contains("not heard yet; it gets no batch until it says idle", serviced.Ask("status"));
        Assert.Contains($"downtime,oven-1,settings,oven-1,,{Time(8)},{Time(9)}", serviced.Ask("status", "--format", "csv"));
    }

    [Fact]
    public void A_job_that_goes_in_at_its_release_is_not_said_to_wait_behind_others()
    {
        plant.Add(new { id = "h", durationHours = 1, release = Time(500), due = Time(501) });
        Assert.Contains(
            plant.Json("explain", "h")["reasons"].Each(),
            reason => reason.EndsWith("and goes in as soon as it could.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_job_that_is_aborted_and_not_unloaded_is_explained_and_counted_later_too()
    {
        plant.End("aborted");
        plant.RunToHour(21);
        var said = plant.Ask("status", "--format", "json");
        Assert.StartsWith("c is in oven-1, ", (string?)plant.Json("explain", "c")["summary"]);

        plant.RunToHour(22);
        plant.Idle();
        Assert.Equal(said, plant.Ask("status", "--at", Time(21), "--format", "json"));
    }

    [Fact]
    public void History_and_explain_tell_that_a_job_is_no_longer_hot()
    {
        plant.Request("expedite", "g", "kim");
        Assert.Equal(["g"], plant.Json("status")["ovens"]![0]!["next"]!["hot"].Each());
        plant.Request("unexpedite", "g", "lee", "wrong lot");

        Assert.Equal("e", plant.Json("status")["ovens"]![0]!["next"]!["jobs"].Each().Single());
        Assert.Equal("no longer hot", plant.Json("history", "--job", "g").Each("detail")[^1]);
        Assert.Contains("It was unexpedited by lee (wrong lot) at 2027-03-01 20:00.", plant.Json("explain", "g")["reasons"].Each());
    }

    [Fact]
    public void Status_at_a_past_time_is_what_status_said_then()
    {
        var said = new Dictionary<int, string>();
        for (var hour = 21; hour < 90; hour += 4)
        {
            plant.RunToHour(hour);
            if (hour is 25 or 41)
            {
                plant.Request(hour == 25 ? "hold" : "resume", "g");
            }

            said[hour] = plant.Ask("status", "--format", "json");
        }

        Assert.True(said.Values.Select(text => text[30..]).Distinct().Count() >= 4);
        Assert.All(said, then => Assert.Equal(then.Value, plant.Ask("status", "--at", Time(then.Key), "--format", "json")));
    }

    [Fact]
    public void A_plan_that_its_oven_keeps_waiting_is_pushed_back()
    {
        plant.Stop();
        plant.Now += 80 * RecordedPlant.Hour;
        Assert.Equal(["e", "c", "d", "g"], plant.Json("status")["late"].Each("id"));
    }

    [Fact]
    public void History_says_who_asked_and_why()
    {
        var own = plant.Json("history", "--job", "e").AsArray().Where(entry => (string?)entry!["kind"] == "job");
        Assert.Equal(
            ["accepted||", "held: request|kim|wrong boards", "resumed|lee|"],
            own.Select(entry => $"{entry!["event"]}|{entry["by"]}|{entry["reason"]}"));
        Assert.Contains("job f cancelled, by lee: order withdrawn", plant.Ask("history", "--job", "f"));
    }

    [Fact]
    public void History_of_a_job_has_its_batch_but_not_its_neighbours()
    {
        Assert.Equal(["a", plant.Commanded[0].Id], plant.Json("history", "--job", "a").Each("subject").Distinct());
    }

    [Fact]
    public void History_of_a_batch_ends_when_its_jobs_are_back_in_the_queue()
    {
        plant.End("aborted");
        plant.Idle();
        plant.RunToHour(200);
        var entries = plant.Json("history", "--batch", plant.Commanded[1].Id).AsArray().Where(entry => (string?)entry!["subject"] == "c");
        Assert.Equal(["commanded", "running", "aborted"], entries.Select(entry => (string?)entry!["event"]));
    }

    [Fact]
    public void History_keeps_to_its_times_and_a_date_alone_covers_that_day()
    {
        Assert.Equal([Time(12), Time(13)], plant.Json("history", "--since", "8h ago", "--until", "2027-03-01 13:00").Each("at").Distinct());
        Assert.Equal(plant.Json("history").Each("id"), plant.Json("history", "--since", "2027-03-01", "--until", "2027-03-01").Each("id"));
        Assert.Equal(plant.Json("history").Each("id")[^2..], plant.Json("history", "--last", "2").Each("id"));
        Assert.Empty(plant.Json("history", "--since", "2027-03-02").AsArray());
    }

    [Fact]
    public void Plan_at_a_time_has_the_jobs_of_then_and_agrees_with_the_view()
    {
        var plan = plant.Json("plan", "--at", Time(11.5), "--gantt", plant.PathOf("plan.svg"));
        var rows = plan["batches"]!.AsArray().SelectMany(batch => batch!["jobs"].Each(), (batch, job) => $"{job}|{batch!["end"]}");
        Assert.Equal(["f", "g"], rows.Select(row => row[..1]).Order());
        Assert.Equal(
            plant.Sql($"SELECT job_id, replace(ends_at, '.000', '') FROM audit_plan_jobs WHERE plan_id = {plan["planId"]} ORDER BY 1"),
            rows.Order());
        Assert.Contains("g", XDocument.Load(plant.PathOf("plan.svg")).Root!.Value);
    }

    [Fact]
    public void Diff_names_the_jobs_that_came_went_and_moved()
    {
        var changes = plant.Json("plan", "--diff", Time(11.5))["changes"]!.AsArray();
        Assert.Equal(["e added", "f removed"], changes.Select(job => $"{job!["id"]} {job["change"]}").Where(change => change[0] != 'g'));
        Assert.Contains("removed", plant.Ask("plan", "--diff", "previous"));
    }

    [Fact]
    public void The_timeline_has_the_batches_and_outages_that_reach_into_its_span()
    {
        foreach (var (hour, action) in new[] { (21, "pause"), (22, "unpause"), (23, "pause"), (28, "unpause"), (33, "pause") })
        {
            plant.RunToHour(hour);
            plant.Request(action, "oven-1");
        }

        var path = plant.Settings.DatabasePath;
        IEnumerable<string> Between(int from, int to) => AuditDatabase.Read(path, plant, TimeZoneInfo.Utc, database =>
        {
            var (start, hour) = (RecordedPlant.Start, RecordedPlant.Hour);
            var line = Timeline.Read(database, ProjectedSchedule.Read(database, null), start + (from * hour), start + (to * hour)).Ovens[0];
            return line.Batches.Select(batch => $"{batch.State} {batch.Jobs[0]}")
                .Concat(line.Downtime.Select(outage => $"{outage.Kind} {outage.From:HH}-{outage.To:HH}"));
        });
        Assert.Equal(["completed c", "paused 23-04"], Between(24, 25));
        Assert.Equal(["completed a", "completed c", "running e", "paused 21-22", "paused 23-04", "paused 09-"], Between(5, 50));
    }

    [Fact]
    public void Report_gives_the_figures_worked_out_by_hand()
    {
        plant.RunToHour(100);
        var figures = plant.Json("report")["plant"]!;

        // The oven is full for 30 h and half full for 45 h.
        string[] names = ["completedJobs", "lateJobs", "onTimeShare", "maxLatenessSeconds", "maxWaitSeconds", "batches", "fill", "use"];
        Assert.Equal([6, 1, 0.8333m, 5 * 3600, 29 * 3600, 4, 0.75m, 0.75m], names.Select(name => (decimal)figures[name]!));
        Assert.Equal(0.7m, (decimal)figures["fillByTime"]!);
        Assert.Equal(0.5m, (decimal)plant.Json("report", "--since", Time(50))["ovens"]![0]!["use"]!);
    }

    [Theory]
    [InlineData("history --job nobody", "There is no job 'nobody'")]
    [InlineData("explain nobody", "There is no job or batch 'nobody'")]
    [InlineData("plan --id 9999", "This database has plans 1 to")]
    [InlineData("plan --at 2020-01-01", "There was no plan then")]
    [InlineData("status --at Tuesday", "--at: 'Tuesday' is not a date")]
    [InlineData("status --database nowhere.db", "no such file")]
    public void A_question_without_an_answer_says_why(string command, string reason) =>
        Assert.Contains(reason, plant.Refusal(command.Split(' ')));

    [Fact]
    public void Tables_fit_80_columns_text_stays_text_and_nothing_is_written()
    {
        const string id = "=SUM(A1)";
        plant.Add(RecordedPlant.Job(id, 1, 5));
        plant.Request("expedite", id, "@kim", "\u001b[2J+rush");
        plant.Stop();
        var before = File.ReadAllBytes(plant.Settings.DatabasePath);
        var rush = plant.FileWith("rush.csv", "id,duration,due\n-1+1,2h,2027-03-09\n");
        string[][] commands =
        [
            ["status"], ["history"], ["plan"], ["plan", "--diff", "previous"], ["explain", id], ["explain", "g"],
            ["explain", plant.Commanded[0].Id], ["what-if", rush, "--iterations", "5"], ["report"], ["replay"],
        ];
        foreach (var command in commands)
        {
            var table = plant.Ask(command);
            Assert.All(table.Split(Environment.NewLine), line => Assert.True(line.Length <= 80 && !line.Any(char.IsControl), line));
            Assert.DoesNotMatch("(?m)(^|,)\"?([=+@]|-1\\+)", plant.Ask([.. command, "--format", "csv"]));
            Assert.NotNull(plant.Json(command));
        }

        Assert.Equal(before, File.ReadAllBytes(plant.Settings.DatabasePath));
    }
}

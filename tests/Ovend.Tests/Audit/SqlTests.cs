using System.Text.RegularExpressions;
using Ovend.Audit.Queries;
using static Ovend.Tests.Audit.AuditRunner;

namespace Ovend.Tests.Audit;

/// <summary>Holds docs/audit.md to the database.</summary>
public sealed partial class SqlTests : IDisposable
{
    private static readonly string Manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "audit.md"));

    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Fact]
    public void Every_query_gives_its_answer()
    {
        plant.RunToHour(40);
        plant.End("done");
        plant.Request("complete", "g", "lee", "checked the logger");
        plant.Send("jobs", "{");
        string[] firstRows =
        [
            "e|2027-03-02T06:00:00.000Z|2027-03-02T11:00:00.000Z|5",
            "B2-run1|oven-1|completed|2027-03-01T10:00:00.000Z|20",
            "B2-run1|d",
            "g|B4-run1|short-run",
            "2027-03-01T02:00:00.000Z|job|e|held: request|kim|wrong boards",
            "oven-1|1|f|2027-03-02T06:00:00.000Z",
            "2027-03-01T00:00:00.000Z|2027-03-02T06:00:0",
            "2027-03-02T16:00:00.000Z|ovend/jobs",
            "cannot-be-on-time",
        ];
        var answers = Queries().Matches(Manual).Select(query => plant.Sql(query.Groups[1].Value.Replace("'4711'", "'c'"))).ToList();
        Assert.Equal(firstRows.Length, answers.Count);
        Assert.All(firstRows.Zip(answers), pair => Assert.StartsWith(pair.First, pair.Second.FirstOrDefault()));
        Assert.Single(answers[3]);
    }

    [Fact]
    public void Every_view_is_listed_with_its_columns()
    {
        Assert.All(plant.Sql("SELECT name FROM sqlite_schema WHERE name GLOB 'audit_*'"), view =>
        {
            var columns = string.Join(", ", plant.Sql($"SELECT name FROM pragma_table_info('{view}')"));
            Assert.Matches($@"\| `{view}` \|.*\| `{columns}` \|", Manual);
        });
    }

    [Fact]
    public void Plans_that_share_their_runs_each_come_back_whole_also_after_an_archive()
    {
        using var busy = new RecordedPlant(""" "Ovens": [{"Id": "oven-1", "Capacity": 2}, {"Id": "oven-2", "Capacity": 1}] """);
        var (random, expected) = (new Random(1), new HashSet<string>());
        busy.Idle();
        busy.Idle("oven-2");
        for (var step = 0; step < 20; step++)
        {
            busy.RunToHour(5 * step);
            busy.Add([.. Enumerable.Range(0, step == 0 ? 60 : 1)
                .Select(n => RecordedPlant.Job($"{step}-{n}", random.Next(5, 20), random.Next(400)))]);
            if (step == 10)
            {
                busy.Ask("archive", "--before", Time(32), busy.PathOf("old.db"));
            }

            var (plan, frame) = (busy.LatestPlan!, busy.LatestPlan!.Request.Frame);
            expected.UnionWith(
                from line in plan.Found.Plan.Batches.GroupBy(batch => batch.Oven)
                from place in line.Index()
                from job in place.Item.Jobs
                let times = $"{frame.FromTicks(place.Item.Start)}|{frame.FromTicks(place.Item.End)}"
                select $"{plan.Id}|{job}|{line.Key}|{place.Index + 1}|{times}");
        }

        var query = $"""
            SELECT plan_id, job_id, oven, position, unixepoch(starts_at) * 1000, unixepoch(ends_at) * 1000
            FROM audit_plan_jobs WHERE plan_id IN ({string.Join(',', expected.Select(row => row.Split('|')[0]).Distinct())})
            """;
        Assert.Equal(expected.Order(), busy.Sql(query).Union(busy.Sql(query, "old.db")).Order());
        Assert.Equal(
            ["1"], busy.Sql("SELECT (SELECT count(*) FROM planned_runs) < (SELECT sum(json_array_length(layout)) FROM plans)"));
    }

    [Fact]
    public void A_reader_keeps_its_moment_and_does_not_hold_up_the_writer()
    {
        var seen = AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database =>
        {
            plant.Add(RecordedPlant.Job("meanwhile", 1, 99));
            return PlantSnapshot.Read(database, null).Jobs.Keys;
        });
        Assert.Equal(["c", "d", "e", "g"], seen.Order());
        Assert.Single(plant.Sql("SELECT id FROM audit_jobs WHERE id = 'meanwhile'"));
    }

    [GeneratedRegex("```sql\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Queries();
}

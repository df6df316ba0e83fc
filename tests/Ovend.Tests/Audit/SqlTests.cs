using System.Text.RegularExpressions;
using Ovend.Audit;
using static Ovend.Tests.Audit.Asking;

namespace Ovend.Tests.Audit;

/// <summary>Holds docs/audit.md to the database.</summary>
public sealed partial class SqlTests : IDisposable
{
    private static readonly string Manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "audit.md"));

    private readonly BookedPlant plant = Day();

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
    public void Every_view_is_listed_with_its_columns() => Assert.All(plant.Sql("SELECT name FROM sqlite_schema WHERE type = 'view'"), view =>
        Assert.Matches($@"\| `{view}` \|.*\| `{string.Join(", ", plant.Sql($"SELECT name FROM pragma_table_info('{view}')"))}` \|", Manual));

    [Fact]
    public void A_reader_keeps_its_moment_and_does_not_hold_up_the_writer()
    {
        var seen = AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database =>
        {
            plant.Add(BookedPlant.Job("meanwhile", 1, 99));
            return Scene.Read(database, null).Jobs.Keys;
        });
        Assert.Equal(["c", "d", "e", "g"], seen.Order());
        Assert.Single(plant.Sql("SELECT id FROM audit_jobs WHERE id = 'meanwhile'"));
    }

    [GeneratedRegex("```sql\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Queries();
}

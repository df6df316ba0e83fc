using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Tests.Formats;

public sealed class ProblemFileTests : IDisposable
{
    private const string Job = """{"id": "a", "duration": 1, "due": 5}""";
    private const string Problem = $$"""{"ovens": [{"id": "o", "capacity": 3}], "jobs": [{{Job}}]}""";

    private readonly InputFixture rig = new();

    public ProblemFileTests() => rig.Overrides = rig.Overrides with { Capacity = null };

    public void Dispose() => rig.Dispose();

    [Fact]
    public void A_whole_plant_is_read_in_seconds_from_its_now()
    {
        var read = rig.Read("a.json", """
            // Week 9
            {"name": "plant", "objective": "Late_Jobs", "now": "2027-04-01T00:00:00Z", "families": [{"id": 125, "setupMinutes": 10}],
             "ovens": [{"id": "o", "capacity": 3, "families": [125], "family": "85", "handling": "30min",
                        "availableFrom": "2027-04-01T01:00Z",
                        "downtime": [{"from": "2027-04-01T02:00Z", "to": "2027-04-01T03:00Z", "why": "filter"}]}],
             "jobs": [{"id": "a", "duration": "1h", "due": "2027-04-02T00:00Z", "release": "2027-03-01T00:00Z", "colour": "red"}]}
            // End
            """);
        var oven = Assert.Single(read.Problem.Ovens);
        Assert.Equal(("plant", Objective.LateJobs, 600), (read.Name, read.Problem.Objective, read.Problem.Floor.Setups["125"]));
        Assert.Equal(
            (3, "125", "85", 1800, 3600), (oven.Capacity, Assert.Single(oven.Families!), oven.Family, oven.Handling, oven.AvailableFrom));
        Assert.Equal([new Window(7200, 10_800)], oven.Downtime);
        Assert.Equal([new Job("a", 3600) { Due = 86_400 }], read.Problem.Jobs);
        Assert.EndsWith("a.json: unknown, and ignored: 'why', 'colour'", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void A_date_alone_is_the_start_of_its_day_where_something_begins()
    {
        var problem = rig.Read("a.json", """
            {"now": "2027-03-01T00:00+01:00", "jobs": [{"id": "a", "duration": "1h", "release": "2027-03-02", "due": "2027-03-02"}],
             "ovens": [{"id": "o", "capacity": 3, "availableFrom": "2027-03-03", "downtime": [{"from": "2027-03-04", "to": "2027-03-04"}]}]}
            """).Problem;
        var (job, oven) = (problem.Jobs[0], problem.Ovens[0]);
        long[] times = [job.Release, job.Due!.Value, oven.AvailableFrom, oven.Downtime[0].From, oven.Downtime[0].To];
        Assert.Equal([1, 2, 2, 3, 4], times.Select(seconds => seconds / 86_400.0));
    }

    [Theory]
    [InlineData($"{Problem}\r\n\r\n{Problem}\r\n")]
    [InlineData($"[{Problem},\n{Problem}]")]
    public void Several_problems_come_as_lines_or_as_a_list(string text) =>
        Assert.Equal(["week-1", "week-2"], rig.ReadAll("week.txt", text).Select(read => read.Name));

    [Fact]
    public void Problems_that_are_too_many_to_hold_are_all_checked_and_all_given()
    {
        var lines = string.Concat(Enumerable.Repeat($"{Problem}\n", 17_000));
        Assert.Equal(Enumerable.Range(1, 17_000).Select(line => $"a-{line}"), rig.ReadAll("a.jsonl", lines).Select(read => read.Name));
        Assert.StartsWith("a.jsonl: line 17001: ", rig.Refusal("a.jsonl", lines + "{}"));
    }

    [Theory]
    [InlineData(Job, 1)]
    [InlineData($$"""[{{Job}}, {"id": "b", "duration": 1, "due": 5}]""", 2)]
    [InlineData($$"""{{Job}}{{"\n"}}{"id": "b", "duration": 1, "due": 5}""", 2)]
    [InlineData("[]", 0)]
    public void Jobs_alone_need_a_capacity(string text, int count)
    {
        Assert.Contains("there is no oven; give --capacity or --config", rig.Refusal("a.json", text));
        rig.Overrides = rig.Overrides with { Capacity = 2 };
        var problem = rig.Read("a.json", text).Problem;
        Assert.Equal((count, 2), (problem.Jobs.Count, Assert.Single(problem.Ovens).Capacity));
    }

    [Fact]
    public void The_settings_give_only_what_the_file_leaves_out()
    {
        var plant = new Problem([], [new("big", 9) { Handling = 60_000 }]) { Objective = Objective.Makespan };
        rig.Overrides = rig.Overrides with { Plant = plant };
        var listed = rig.Read("a.csv", "id,duration\na,1h").Problem;
        Assert.Equal(("big", 60, Objective.Makespan), (listed.Ovens[0].Id, listed.Ovens[0].Handling, listed.Objective));
        Assert.Equal("o", Assert.Single(rig.Read("a.json", Problem).Problem.Ovens).Id);

        // A minute of handling cannot be added to a duration of unknown unit.
        Assert.Contains("'1' has no unit", rig.Refusal("a.csv", "id,duration\na,1"));
    }

    [Fact]
    public void A_default_unit_counts_beside_dates_and_leaves_bare_problems_alone()
    {
        rig.Overrides = rig.Overrides with { Calendar = new() { DurationUnitMs = Durations.HourMs } };
        Assert.False(rig.Read("a.json", Problem).IsCalendar);
        Assert.Equal(3600, rig.Read("a.json", Problem.Replace("\"due\": 5", "\"due\": 1804060800")).Problem.Jobs[0].Duration);
    }

    [Theory]
    [InlineData("Alpha", "ALPHA", true)]
    [InlineData("125 C", "125C", true)]
    [InlineData("\u00E9t\u00E9", "e\u0301te\u0301", true)]
    [InlineData("125°C", "125℃", true)]
    [InlineData("HTOL-125", "htol_125", true)]
    [InlineData("-40C", "40C", false)]
    [InlineData("1.5V", "15V", false)]
    public void Families_that_look_alike_stay_apart_with_a_warning(string one, string other, bool warns)
    {
        rig.Overrides = rig.Overrides with { Capacity = 2 };
        Assert.Equal(
            [one, other], rig.Read("a.csv", $"id,duration,due,family\na,1,1,{one}\nb,1,1,{other}").Problem.Jobs.Select(job => job.Family));
        Assert.Equal(warns, rig.Warnings.Count == 1);
    }

    [Theory]
    [InlineData($"{Problem}\n\n{{\"jobs\": [{Job}, 7]}}", "line 3: job 2: must be an object")]
    [InlineData($"{Problem}\n{{\"jobs\": [NaN]}}", "line 2, column 11: not valid JSON at 'NaN]}'")]
    [InlineData("{\"jobs\": [", "line 1, column 11: not valid JSON, as it ends too soon")]
    [InlineData("{\"ovens\": []}", "jobs is missing")]
    [InlineData("{\"jobs\": 3}", "jobs: must be a list")]
    [InlineData("{\"jobs\": [], \"objective\": \"fast\"}", "objective: 'fast' is unknown; use one of max-lateness, late-jobs")]
    [InlineData("{\"jobs\": [], \"ovens\": [{\"id\": 1, \"capacity\": 0}]}", "oven 1: capacity: '0' is not a whole number from 1")]
    [InlineData(
        """{"jobs": [], "ovens": [{"id": 1, "capacity": 1, "downtime": [{"from": 2, "to": 1}]}]}""",
        "oven 1: downtime: window 1: to is before")]
    [InlineData($$"""{"now": 3, "ovens": {"id": 1, "capacity": 1}, "jobs": [{{Job}}]}""", "now is given, but all times are bare")]
    [InlineData("// nothing", "is empty")]
    public void A_fault_is_named_by_its_place(string text, string start) =>
        Assert.StartsWith($"a.json: {start}", rig.Refusal("a.json", text));
}

using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Ovend.Tests.Cli;

/// <summary>Runs the real executable.</summary>
public sealed class SolveCommandTests : IDisposable
{
    private const string OneJob = """{"ovens": [{"id": "o", "capacity": 1}], "jobs": [{"id": "é", "duration": 1.5, "due": 1}]}""";

    private readonly string folder = Directory.CreateTempSubdirectory("ovend-solve-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task The_paper_example_is_solved_as_a_table()
    {
        var (status, output, errors) = await Solve("", Sample("paper-example.json"));
        Assert.Equal((0, ""), (status, errors));
        Assert.Contains("paper-example: max-lateness 1, optimal", output);
    }

    [Fact]
    public async Task The_sample_list_is_planned_and_the_machines_zone_is_named()
    {
        var (status, output, errors) = await Solve("", Sample("jobs.csv"), "--capacity", "4", "--iterations", "10", "--format", "csv");
        Assert.Equal(0, status);
        Assert.Equal(Enumerable.Range(71, 10).Select(lot => $"00{lot}"), Lines(output).Skip(1).Select(line => line.Split(',')[1]).Order());
        Assert.Single(Lines(errors), line => line.Contains("this machine's zone"));
    }

    [Fact]
    public async Task Lines_on_standard_input_give_a_plan_and_a_chart_each()
    {
        var tooLarge = OneJob.Replace("\"due\"", "\"size\": 2, \"due\"");
        var (status, output, _) = await Solve($"{tooLarge}\n{OneJob}\n", "-", "--format", "json", "--gantt", "plan.svg");
        var plans = Lines(output).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal((3, 2), (status, plans.Count));
        Assert.Equal("é", (string?)plans[0]["unschedulable"]![0]!["id"]);
        Assert.Equal(0.5, (double)plans[1]["value"]!);
        Assert.All(["plan-1.svg", "plan-2.svg"], name => Assert.Equal("svg", XElement.Load(Path.Combine(folder, name)).Name.LocalName));
    }

    [Fact]
    public async Task The_settings_give_the_ovens_the_objective_and_the_way_to_read()
    {
        await File.WriteAllTextAsync(Path.Combine(folder, "plant.json"), """
            {"Ovens": [{"Id": "east", "Capacity": 2, "Handling": "30min"}], "Families": [{"Id": "A", "Setup": "1h"}],
             "Planning": {"Objective": "makespan"}, "Input": {"TimeZone": "UTC", "DurationUnit": "hours"}}
            """);
        var (status, output, errors) = await Solve(
            "id;duration;recipe\n1;2;A",
            "-", "--config", "plant.json", "--now", "03/04/2027 08:00", "--date-order", "dmy", "--format", "csv");
        Assert.Equal((0, ""), (status, errors));
        Assert.Equal("problem,1,east,1,A,2027-04-03T08:00:00Z,2027-04-03T11:30:00Z,,,", Lines(output)[1]);
    }

    [Theory]
    [InlineData("id,duration,due\na,1,x", "- --capacity 1", "standard input: row 2: duration: '1' has no unit")]
    [InlineData("", "missing.csv", "missing.csv: no such file")]
    [InlineData("", "--capacty 3 jobs.csv", "'--capacty' is not an option")]
    [InlineData("", "- --time-limit 5", "--time-limit: '5' has no unit")]
    [InlineData(OneJob, "- --gantt nowhere/plan.svg", "--gantt: the folder of 'nowhere/plan.svg' does not exist")]
    public async Task Bad_input_ends_with_status_2_and_one_line(string input, string arguments, string start)
    {
        var (status, output, errors) = await Solve(input, arguments.Split(' '));
        Assert.Equal((2, ""), (status, output));
        Assert.StartsWith($"ovend: {start}", Assert.Single(Lines(errors)));
    }

    [Fact]
    public async Task A_chart_that_cannot_be_written_is_a_failure_that_keeps_the_plan()
    {
        Directory.CreateDirectory(Path.Combine(folder, "plan.svg"));
        var (status, output, errors) = await Solve(OneJob, "-", "--gantt", "plan.svg");
        Assert.Equal(1, status);
        Assert.Contains("1 job in 1 batch", output);
        Assert.Contains("plan.svg", Assert.Single(Lines(errors)));
    }

    [Fact]
    public async Task The_help_ends_with_examples()
    {
        var (status, output, _) = await Solve("", "--help");
        Assert.Equal(0, status);
        Assert.StartsWith("  ovend solve ", Lines(output)[^1]);
    }

    private static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "config", name);

    private static string[] Lines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private Task<(int Status, string Output, string Errors)> Solve(string input, params string[] arguments) =>
        Executable.Run(folder, input, ["solve", .. arguments]);
}

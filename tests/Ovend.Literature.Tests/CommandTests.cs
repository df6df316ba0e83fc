using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ovend.Cli.Literature;
using Ovend.Formats.Errors;
using Ovend.Formats.Gantt;
using Ovend.Literature.Lots;
using static Ovend.Literature.Tests.Processes;

namespace Ovend.Literature.Tests;

public class CommandTests
{
    // The five-job example of Cabo et al. at half scale, so that a tick is not the user's unit.
    private const string Example = """
        {"ovens": [{"id": "a", "capacity": 3}], "jobs": [{"id": 1, "duration": 0.5, "due": 2.5}, {"id": 2, "duration": 2, "due": 5},
         {"id": 3, "duration": 4, "due": 8}, {"id": 4, "duration": 3.5, "due": 8}, {"id": 5, "duration": 3.5, "due": 3.5}]}
        """;

    [Fact]
    public void Solve_takes_a_method_with_its_search_and_parameters()
    {
        var outcome = RunOvend(
            Example, "solve --method swap --search multi-start --param descents=9 --param improve=first - --format json".Split(' '));
        Assert.Equal(0.5, (double)JsonNode.Parse(outcome.Output)!["value"]!);
    }

    [Theory]
    [InlineData("solve - --method vnd", "vnd cannot plan this problem: its objective is max-lateness")]
    [InlineData("solve - --param kick=2", "name one with --method")]
    [InlineData("export - --objective makespan", "no paper has an integer program for makespan")]
    public void A_refusal_has_status_2_and_its_reason(string arguments, string reason)
    {
        var outcome = RunOvend(Example, arguments.Split(' '));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(reason, outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Methods_lists_them_all() => Assert.Equal(
        ["auto", .. Methods.All.Select(method => method.Name)],
        JsonNode.Parse(RunOvend("", "methods", "--format", "json").Output)!.AsArray().Select(method => (string)method!["name"]!));

    [Fact]
    public void Compare_runs_every_method_that_fits()
    {
        var answer = JsonNode.Parse(RunOvend(Example, "compare", "-", "--iterations", "20", "--format", "json").Output)!;
        Assert.Equal(
            ["auto 0.5 0", "split-merge 0.5 0", "insert 0.5 0", "swap 0.5 0", "branch-and-bound 0.5 0"],
            answer["methods"]!.AsArray().Select(row => $"{row!["method"]} {row["value"]} {row["gap"]}"));
        Assert.Equal("unlimited", (string)Assert.Single(answer["skipped"]!.AsArray())!["method"]!);
    }

    [Fact]
    public void Export_is_in_the_unit_of_the_file() => Assert.Equal(0.5, OptimumByCbc(RunOvend(Example, "export", "-").Output), 1e-6);

    [Fact]
    public void Lots_gives_the_makespan_and_the_sublots_in_running_order()
    {
        const string Line = """
            {"totalSublots": 4, "jobs": [{"id": "1", "times": [4, 5]}, {"id": "2", "times": [6, 8]}, {"id": "3", "times": [6, 4]}]}
            """;
        var answer = JsonNode.Parse(RunOvend(Line, "lots", "-", "--format", "json").Output)!;
        Assert.Equal("20", answer["makespan"]!.ToString());
        Assert.Equal(["2 2", "1 1", "3 1"], answer["jobs"]!.AsArray().Select(job => $"{job!["id"]} {job["sublots"]!.AsArray().Count}"));
    }

    [Fact]
    public void The_chart_has_a_bar_for_each_sublot_on_each_machine()
    {
        var chart = LotsChart.Of("line", TwoMachines.Solve([new("<a>", [4, 5]) { Sublots = 3, Setups = [1, 2] }]));
        Assert.Equal([[1, 0, 0], [2, 0, 0]], chart.Rows.Select(row => row.Bars.Select(bar => bar.Setup).ToArray()).ToArray());
        Assert.Contains("<a>, sublot 3 of 3", XDocument.Parse(GanttSvg.Draw(chart)).Root!.Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("{'jobs': []}", "jobs: has 0 jobs")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2]}]}", "job 1: sublots is missing")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1], 'sublots': 2}]}", "job 1: times: needs one entry for each of 2 to 200 machines")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 0], 'sublots': 2}]}", "job 1: times: machine 2: '0' is not a number")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2], 'sublots': 1.5}]}", "job 1: sublots: '1.5' is not a whole number")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2, 3], 'sublots': 2, 'transport': 1}]}", "job 1: transport is for two machines")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2], 'sublots': 9999, 'copies': 9999}]}", "give fewer sublots or copies")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2], 'sublots': 2}, {'id': 2, 'times': [1, 2, 3], 'sublots': 2}]}", "job 2: times has 3")]
    [InlineData("{'jobs': [{'id': 1, 'times': [1, 2, 3], 'sublots': 2}, {'id': 2, 'times': [1, 2, 3], 'sublots': 2}]}", "only one job")]
    [InlineData("{'totalSublots': 1, 'jobs': [{'id': 1, 'times': [1, 2]}, {'id': 2, 'times': [1, 2]}]}", "give at least 2")]
    [InlineData("{'totalSublots': 3, 'jobs': [{'id': 1, 'times': [1, 2, 3]}]}", "totalSublots is for two machines")]
    [InlineData("{'totalSublots': 3, 'jobs': [{'id': 1, 'times': [1, 2], 'sublots': 3}]}", "keep one or the other")]
    [InlineData("{'totalSublots': 3, 'jobs': [{'id': 1, 'times': [1, 2], 'setups': [0, 1]}]}", "setups cannot go with totalSublots")]
    public void A_line_that_no_model_covers_is_refused_with_the_place(string json, string complaint)
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, json.Replace('\'', '"'));
        var fault = Record.Exception(() => LotsReader.Read(new(path), Assert.Fail));
        File.Delete(path);
        Assert.Contains(complaint, Assert.IsType<InputException>(fault).Message, StringComparison.Ordinal);
    }
}

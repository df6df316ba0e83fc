using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Ovend.Tests.Cli;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Bare = """
        {"ovens": [{"id": "o", "capacity": 2}],
         "jobs": [{"id": "a", "duration": 1.5, "due": 9}, {"id": "b", "duration": 1, "due": 1.25, "release": 0.25}]}
        """;

    private readonly string folder = Directory.CreateTempSubdirectory("ovend-simulate-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task The_table_has_every_policy_and_no_policy_knows_a_job_before_its_release()
    {
        var (status, output, errors) = await Simulate(Bare, "--gantt", "ran.svg");
        Assert.Equal((0, ""), (status, errors));
        Assert.Matches("Policy +ovend +fifo +edd +edd-fit +batc", output);
        Assert.Matches(@"Worst lateness( +1\.25){5}", output);
        Assert.Equal("svg", XElement.Load(Path.Combine(folder, "ran.svg")).Name.LocalName);
    }

    [Fact]
    public async Task Past_lots_are_replayed_from_the_first_release_and_one_that_fits_no_oven_is_named()
    {
        const string Lots = """
            lot,duration,size,release,due
            a,2h,1,2020-03-01T08:00Z,2020-03-02T00:00Z
            b,2h,1,2020-03-05T08:00Z,2020-03-05T09:00Z
            c,2h,3,2020-03-06T08:00Z,2020-03-09T00:00Z
            """;
        var (status, output, _) = await Simulate(Lots, "--capacity", "2", "--policy", "fifo", "--format", "json");
        var ran = JsonNode.Parse(output)!;
        Assert.Equal((3, "fifo", 3600), (status, (string?)ran["policy"], (int)ran["value"]!));
        Assert.Equal(["2020-03-01T08:00:00Z", "2020-03-05T08:00:00Z"], ran["batches"]!.AsArray().Select(batch => (string?)batch!["start"]));
        Assert.Equal(("c", 0.5), ((string?)ran["unschedulable"]![0]!["id"], (double)ran["measures"]!["onTimeShare"]!));
    }

    [Fact]
    public async Task An_unknown_policy_is_refused_with_the_choices()
    {
        var (status, _, errors) = await Simulate("", "--policy", "lifo");
        Assert.Equal(2, status);
        Assert.Contains("edd-fit", errors);
    }

    private Task<(int Status, string Output, string Errors)> Simulate(string input, params string[] arguments) =>
        Executable.Run(folder, input, ["simulate", "-", .. arguments]);
}

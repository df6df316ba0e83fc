using System.Text;
using System.Text.Json.Nodes;

namespace Ovend.Tests.Cli;

/// <summary><c>ovend submit --dry-run</c>, with no daemon to talk to.</summary>
public sealed class DryRunTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("ovend-dry-run-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task The_options_and_the_settings_say_how_a_list_is_read()
    {
        const string List = "Traveller;Soak (min);Ship;Oven step\nA;2.880;15.03.2027;125℃\nB;soon;15.03.2027;125℃\n";
        File.WriteAllBytes(Path.Combine(folder, "list.csv"), CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(List));
        var (status, output, errors) = await Executable.Run(
            folder,
            """
            {"Input": {"TimeZone": "UTC", "Columns": {"id": "Traveller", "due": "Ship", "family": "Step", "size": "Boards"}},
             "Families": [{"Id": "125C"}]}
            """,
            [
                "submit", "list.csv", "--dry-run", "--config", "-", "--format", "json", "--encoding", "shift_jis", "--decimal-mark", ",",
                "--column", "duration=Soak (min)", "--column", "family=Oven step",
            ]);
        var jobs = JsonNode.Parse(output)!.AsArray();
        Assert.Equal(3, status);
        Assert.Equal(["not-sent", "rejected"], jobs.Select(job => (string?)job!["result"]));
        Assert.Contains("""{"id":"A","durationSeconds":172800,"due":"2027-03-16T00:00:00Z","family":"125℃"}""", output);
        Assert.Contains("the families '125C', '125℃' are kept apart", errors);
    }

    [Fact]
    public async Task The_table_shows_what_was_read_and_families_that_look_alike_draw_a_warning()
    {
        var (status, output, errors) = await Executable.Run(
            folder, "id,duration,family\nA,90 min,125C\nB,2d,125c", ["submit", "-", "--dry-run"]);
        Assert.Equal(0, status);
        Assert.Matches(@"row 2 +A +1h 30m +125C", output);
        Assert.Contains("the families '125C', '125c' are kept apart", errors);
    }
}

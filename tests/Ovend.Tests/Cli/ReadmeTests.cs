using System.Text.Json.Nodes;
using Ovend.Configuration;

namespace Ovend.Tests.Cli;

public sealed class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "README.md"));

    [Fact]
    public async Task Its_solve_example_gives_the_same_lateness_on_any_day()
    {
        var example = Readme.Split('\n').Single(line => line.Contains(" -- solve ", StringComparison.Ordinal));
        string[] arguments = [.. example.Split(" -- ")[1].Trim().Split(' '), "--iterations", "2000", "--format", "json"];

        var (status, output, _) = await Executable.Run(AppContext.BaseDirectory, "", arguments);

        Assert.Equal((0, 12 * 3600), (status, (int)JsonNode.Parse(output)!["value"]!));
    }

    [Fact]
    public void It_gives_the_address_of_the_page()
    {
        var shipped = SettingsFile.Load(Path.Combine(AppContext.BaseDirectory, "shipped", "appsettings.json"));
        Assert.Contains($"<{shipped.Web.Url!.GetLeftPart(UriPartial.Authority)}>", Readme);
    }
}

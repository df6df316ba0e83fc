using System.Text.RegularExpressions;
using Ovend.Tests.Cli;

namespace Ovend.Tests.Manual;

/// <summary>Holds docs/commands.md to what the program prints for --help.</summary>
public sealed partial class CommandReferenceTests
{
    private const string Page = "docs/commands.md";

    [Fact]
    public async Task It_lists_every_command_with_its_options_and_describes_each_option()
    {
        var sections = Pages.Sections(Page);
        var listed = CommandRow().Matches(Pages.Read(Page)).ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value);
        var commands = HelpCommand().Captures((await Help()).Split("Commands:")[1].Split("Examples:")[0]).ToList();
        Assert.Equal(commands.Order(), listed.Keys.Order());

        var offered = new SortedSet<string>();
        foreach (var (command, help) in commands.Zip(await Task.WhenAll(commands.Select(command => Help(command)))))
        {
            var options = HelpOption().Captures(help).ToList();
            var groups = GroupLink().Captures(listed[command]).SelectMany(anchor => sections[anchor]);
            var documented = groups.Append(listed[command]).SelectMany(text => Option().Captures(text)).Distinct();
            Assert.Equal($"{command} {string.Join(' ', options.Order())}", $"{command} {string.Join(' ', documented.Order())}");
            offered.UnionWith(options);
        }

        var descriptions = sections.Skip(1).SelectMany(section => section);
        Assert.Equal(offered, new SortedSet<string>(descriptions.SelectMany(text => Option().Captures(text))));
    }

    private static async Task<string> Help(params string[] command) =>
        (await Executable.Run(AppContext.BaseDirectory, "", [.. command, "--help"])).Output;

    [GeneratedRegex(@"^\| `([a-z-]+)[^|]*\|[^|]*\|(.*)\|$", RegexOptions.Multiline)]
    private static partial Regex CommandRow();

    [GeneratedRegex(@"\]\(#([a-z-]+)\)")]
    private static partial Regex GroupLink();

    [GeneratedRegex("`(--[a-z-]+)")]
    private static partial Regex Option();

    [GeneratedRegex("^  ([a-z-]+) ", RegexOptions.Multiline)]
    private static partial Regex HelpCommand();

    [GeneratedRegex("^  (--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex HelpOption();
}

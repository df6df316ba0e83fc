using System.Text.RegularExpressions;

namespace Ovend.Tests.Manual;

public sealed partial class LinkTests
{
    [Fact]
    public void Every_relative_link_leads_to_a_file_and_to_its_heading()
    {
        var links = Pages.All.SelectMany(LinksOf).ToList();

        Assert.Contains(links, link => link.Anchor is not null);
        Assert.All(links, link => Assert.True(
            link.Anchor is null ? Path.Exists(link.Target) : Pages.Sections(link.Target).Contains(link.Anchor)));
    }

    [Fact]
    public void Every_page_is_linked_from_another()
    {
        var linked = Pages.All.SelectMany(LinksOf).Where(link => link.Target != FullPath(link.Page)).Select(link => link.Target);

        Assert.Empty(Pages.All.Where(page => page != "README.md").Select(FullPath).Except(linked));
    }

    private static string FullPath(string page) => Path.GetFullPath(page, Pages.Root);

    private static IEnumerable<(string Page, string Target, string? Anchor)> LinksOf(string page) =>
        from link in RelativeLink().Captures(Pages.WithoutCodeBlocks(Pages.Read(page)))
        let parts = link.Split('#')
        let target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0])
        select (page, FullPath(target), parts.ElementAtOrDefault(1));

    [GeneratedRegex(@"\]\((?!\w+:)([^)\s]+)\)")]
    private static partial Regex RelativeLink();
}

using System.Text.RegularExpressions;

namespace Ovend.Tests.Manual;

/// <summary>The Markdown pages of the checkout that the tests were built from.</summary>
internal static partial class Pages
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>Paths from <see cref="Root"/>.</summary>
    public static IEnumerable<string> All =>
        Directory.GetFiles(Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories))
            .Concat(Directory.GetDirectories(Path.Combine(Root, "src")).SelectMany(project => Directory.GetFiles(project, "*.md")))
            .Select(path => Path.GetRelativePath(Root, path));

    public static string Read(string page) => File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n");

    public static string WithoutCodeBlocks(string text) => CodeBlock().Replace(text, "");

    /// <summary>The text under each heading, by the anchor that GitHub gives the heading.</summary>
    public static ILookup<string, string> Sections(string page) =>
        Heading().Split(WithoutCodeBlocks(Read(page))).Skip(1).Chunk(2).ToLookup(
            pair => NotInAnchor().Replace(pair[0].ToLowerInvariant(), "").Replace(' ', '-'),
            pair => pair[1]);

    /// <summary>The first group of each match.</summary>
    public static IEnumerable<string> Captures(this Regex pattern, string text) =>
        pattern.Matches(text).Select(match => match.Groups[1].Value);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Daemon.sln")) ? folder.FullName : FindRoot(folder.Parent!);

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();
}

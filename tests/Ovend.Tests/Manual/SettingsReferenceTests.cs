using System.Text.RegularExpressions;
using Ovend.Configuration;

namespace Ovend.Tests.Manual;

/// <summary>Holds docs/settings.md to the settings that the program reads.</summary>
public sealed partial class SettingsReferenceTests
{
    [Fact]
    public void It_has_a_row_for_every_setting_and_for_no_other()
    {
        var documented = FirstCell().Captures(Pages.Read("docs/settings.md")).SelectMany(cell => cell.Replace("`", "").Split(", "));

        Assert.Equal(SettingsUnder([]).Order(), documented.Order());
    }

    // The complaint about an unknown name lists the names that are known in its place. A single value has none.
    private static IEnumerable<string> SettingsUnder(string[] path)
    {
        var json = Enumerable.Reverse(path).Aggregate(
            """{"NoSuchName": {"x": "y"}}""",
            (inner, name) => name is "Tokens" or "Logins" or "Tags" or "Writes"
                || (path is ["Ovens" or "Families" or "Boards" or "Changeovers", ..] && name == path[0])
                ? $$"""{"{{name}}": [{{inner}}]}"""
                : $$"""{"{{name}}": {{inner}}}""");
        json = path is ["Ovens", not ("Id" or "Capacity"), ..]
            ? json.Insert(json.IndexOf("[{", StringComparison.Ordinal) + 2, """ "Id": "a", "Capacity": 1, """)
            : json;
        var complaint = Record.Exception(() => SettingsFile.Parse(json, "settings", AppContext.BaseDirectory))?.Message ?? "";
        return KnownNames().Captures(complaint).SingleOrDefault() is { } names
            ? names.Split(", ").SelectMany(name => SettingsUnder([.. path, name]))
            : [string.Join(':', path)];
    }

    [GeneratedRegex(@"^\| (`[^|]*`) \|", RegexOptions.Multiline)]
    private static partial Regex FirstCell();

    [GeneratedRegex("NoSuchName is not a setting; remove it, or use one of (.*)")]
    private static partial Regex KnownNames();
}

using System.Text;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>Finds family names that were probably meant to be one. They stay apart: a wrong recipe is worse than an extra batch.</summary>
internal static partial class FamilyNames
{
    private const int MostWarnings = 10;

    public static IEnumerable<string> Of(ShopFloor floor) => floor.Setups.Keys.Union(FloorReader.FamiliesOf(floor.Changeovers));

    /// <param name="known">Those of the plant, which draw no warning among themselves.</param>
    public static void WarnOfLookAlikes(IEnumerable<string?> families, Action<string> warn, IEnumerable<string?>? known = null)
    {
        var plant = (known ?? []).OfType<string>().Distinct().ToLookup(Outline);
        var pairs = families.OfType<string>().Distinct().GroupBy(Outline).Select(alike => plant[alike.Key].Union(alike).ToList());
        foreach (var alike in pairs.Where(alike => alike.Count > 1).Take(MostWarnings))
        {
            warn($"the families {InputException.QuoteSome(alike)} are kept apart; if they are one, spell them alike");
        }
    }

    /// <summary>
    /// Without letter case, spaces, joining dashes, degree signs, full-width forms, a final stop, or the difference between the two ways
    /// to store an accent.
    /// </summary>
    private static string Outline(string name)
    {
        var plain = Joints().Replace(Characters.Fold(name).Replace('℃', 'C'), "");
        return (Ascii.IsValid(plain) ? plain : Accented().Replace(plain, "?")).TrimEnd('.').ToLowerInvariant();
    }

    [GeneratedRegex(@"[\s°º_]|(?<=[\p{L}0-9])-")]
    private static partial Regex Joints();

    [GeneratedRegex(@"[a-zA-Z]\p{Mn}|[\u00C0-\u017F]")]
    private static partial Regex Accented();
}

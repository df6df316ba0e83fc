using System.Text;
using System.Text.RegularExpressions;

namespace Ovend.Input;

/// <summary>Finds family names that were probably meant to be one. They stay apart: a wrong recipe is worse than an extra batch.</summary>
internal static partial class FamilyNames
{
    public static void WarnOfLookAlikes(IEnumerable<string?> families, Action<string> warn)
    {
        var byOutline = new Dictionary<string, string>();
        foreach (var family in families.OfType<string>().Distinct())
        {
            if (Outline(family) is var outline && !byOutline.TryAdd(outline, family))
            {
                var both = InputException.QuoteSome([byOutline[outline], family]);
                warn($"the families {both} are kept apart; if they are one, spell them alike");
                return;
            }
        }
    }

    /// <summary>
    /// Without letter case, spaces, full-width forms, a final stop, or the difference between the two ways to store an accent.
    /// </summary>
    private static string Outline(string name)
    {
        var plain =
            string.Concat(name.Where(c => !char.IsWhiteSpace(c)).Select(c => c is > '\uFF00' and < '\uFF5F' ? (char)(c - 0xFEE0) : c));
        return (Ascii.IsValid(plain) ? plain : Accented().Replace(plain, "?")).TrimEnd('.').ToLowerInvariant();
    }

    [GeneratedRegex(@"[a-zA-Z]\p{Mn}|[\u00C0-\u017F]")]
    private static partial Regex Accented();
}

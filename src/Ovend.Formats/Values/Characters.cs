using System.Globalization;
using System.Text;

namespace Ovend.Formats.Values;

/// <summary>The other forms in which keyboards and locales write digits, signs and spaces.</summary>
internal static class Characters
{
    /// <summary>With full-width forms, any script's digits, dashes and spaces as in ASCII, and without invisible marks.</summary>
    public static string Fold(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.Format).Select(Fold)).Trim();

    private static char Fold(char letter) => char.GetUnicodeCategory(letter) switch
    {
        UnicodeCategory.SpaceSeparator => ' ',
        UnicodeCategory.DecimalDigitNumber => (char)('0' + char.GetNumericValue(letter)),
        UnicodeCategory.DashPunctuation => '-',
        _ => letter is > '\uFF00' and < '\uFF5F' ? (char)(letter - 0xFEE0) : letter == '\u2212' ? '-' : letter,
    };
}

using System.Globalization;
using System.Text;

namespace Ovend.Formats.Values;

/// <summary>The other forms in which keyboards and locales write digits, signs and spaces.</summary>
internal static class Characters
{
    /// <summary>With full-width forms, any script's digits, dashes and spaces as in ASCII, and without invisible marks.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var folded = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            _ = char.GetUnicodeCategory(letter) switch
            {
                UnicodeCategory.Format => folded,
                UnicodeCategory.SpaceSeparator => folded.Append(' '),
                UnicodeCategory.DecimalDigitNumber => folded.Append((char)('0' + char.GetNumericValue(letter))),
                UnicodeCategory.DashPunctuation => folded.Append('-'),
                _ => folded.Append(letter is > '\uFF00' and < '\uFF5F' ? (char)(letter - 0xFEE0) : letter == '\u2212' ? '-' : letter),
            };
        }

        return folded.ToString().Trim();
    }
}

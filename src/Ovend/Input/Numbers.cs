using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Input;

/// <summary>Numbers written as text, with a decimal point or a decimal comma.</summary>
internal static partial class Numbers
{
    public static bool LooksLikeOne(string text) => Number().IsMatch(text);

    /// <summary>The same number without trailing zeros, so that equal numbers are written alike.</summary>
    public static decimal Shortest(decimal number) => number / 1.0000000000000000000000000000m;

    /// <exception cref="InputException">The comma could as well set off thousands.</exception>
    public static decimal? TryParse(string text)
    {
        if (!LooksLikeOne(text))
        {
            return null;
        }

        if (Thousands().IsMatch(text))
        {
            throw new InputException(
                $"{InputException.Quote(text)} is ambiguous; write {text.Replace(",", "", StringComparison.Ordinal)} or {text.Replace(',', '.')}");
        }

        return decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    [GeneratedRegex(@"^[+-]?([0-9]{1,28}([.,][0-9]{1,28})?|[.,][0-9]{1,28})([eE][+-]?[0-9]{1,3})?$")]
    private static partial Regex Number();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}

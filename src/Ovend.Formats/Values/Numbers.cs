using System.Globalization;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>What a source is known to use for decimals. It matters only for numbers like 2,880 and 2.880.</summary>
internal enum DecimalMark
{
    /// <summary>Nothing is known: a point is a decimal point, and a comma may be either.</summary>
    Unknown,
    Point,
    Comma,

    /// <summary>Neither can be trusted: there are signs of both, or too much depends on it.</summary>
    Doubtful,
}

/// <summary>Numbers written as text, with a decimal point or a decimal comma, and perhaps with their thousands set off.</summary>
internal static partial class Numbers
{
    private const int LongestText = 64;

    public static bool LooksLikeOne(string text) =>
        IsDigits(text) || (MayBeOne(text) && (Plain().IsMatch(text) || Grouped().IsMatch(text)));

    /// <summary>The same number without trailing zeros, so that equal numbers are written alike.</summary>
    public static decimal Shortest(decimal number) => number / 1.0000000000000000000000000000m;

    /// <exception cref="InputException">Its mark could set off decimals as well as thousands.</exception>
    public static decimal? TryParse(string text, DecimalMark mark = DecimalMark.Unknown)
    {
        if (!LooksLikeOne(text))
        {
            return null;
        }

        var digits = !IsDigits(text) && Grouped().Match(text) is { Success: true } match && IsThousands(match, mark)
            ? text.Replace(match.Groups["by"].Value, "", StringComparison.Ordinal)
            : text;
        return decimal.TryParse(digits.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <summary>For a number that reads both ways, like 2.880, its value as thousands.</summary>
    public static int? AsThousands(string text) =>
        text.Length is >= 5 and <= 8 && Grouped().Match(text) is { Success: true } match && ReadsBothWays(match)
            ? int.Parse(text.Remove(text.Length - 4, 1), CultureInfo.InvariantCulture)
            : null;

    /// <summary>The decimal mark that a number gives away, as 1,5 and 1,234.5 do and 2,880 does not.</summary>
    public static DecimalMark MarkShownBy(string text)
    {
        var last = text.AsSpan().LastIndexOfAny(',', '.');
        if (last < 0 || !LooksLikeOne(text))
        {
            return DecimalMark.Unknown;
        }

        var match = Grouped().Match(text);
        var endsInThousands = match.Success && !match.Groups["decimals"].Success;
        return match.Success && ReadsBothWays(match) ? DecimalMark.Unknown
            : (text[last] == ',') != endsInThousands ? DecimalMark.Comma
            : DecimalMark.Point;
    }

    private static bool IsDigits(string text) => text.Length is > 0 and <= 28 && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static bool MayBeOne(string text) =>
        text.Length is > 0 and <= LongestText && char.IsAsciiDigit(text[^1]) && !text.Contains(':');

    private static bool ReadsBothWays(Match grouped) =>
        grouped.Groups["by"].Value is "," or "." && !grouped.Groups["more"].Success && !grouped.Groups["decimals"].Success;

    private static bool IsThousands(Match grouped, DecimalMark mark) => !ReadsBothWays(grouped) || (grouped.Groups["by"].Value, mark) switch
    {
        (",", DecimalMark.Point) or (".", DecimalMark.Comma) => true,
        (",", DecimalMark.Comma) or (".", DecimalMark.Point or DecimalMark.Unknown) => false,
        var (by, _) => throw new InputException(
            $"{InputException.Quote(grouped.Value)} is ambiguous; write {grouped.Value.Replace(by, "", StringComparison.Ordinal)} "
            + $"for thousands, or {grouped.Value}0 for decimals, or set --decimal-mark or Input:DecimalMark"),
    };

    [GeneratedRegex(@"^[+-]?([0-9]{1,28}([.,][0-9]{1,28})?|[.,][0-9]{1,28})([eE][+-]?[0-9]{1,3})?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Plain();

    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<by>[,. '\u00A0\u202F\u2019])[0-9]{3}(?<more>\k<by>[0-9]{3})*(?<decimals>(?!\k<by>)[.,][0-9]+)?\z")]
    private static partial Regex Grouped();
}

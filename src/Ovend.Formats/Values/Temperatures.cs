using System.Text.RegularExpressions;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>Set-points written like <c>125</c>, <c>150 °C</c> or <c>257F</c>.</summary>
internal static partial class Temperatures
{
    private const decimal Least = -273;
    private const decimal Most = 2000;

    /// <summary>In °C, to two decimals.</summary>
    /// <param name="others">The unknown fields of its record, of which one may be its unit.</param>
    public static decimal Read(Cell cell, IEnumerable<UnknownField> others)
    {
        var written = Written().Match(cell.Folded);
        var number = cell.TryNumber() ?? (written.Success ? Numbers.TryParse(written.Groups["number"].Value) : null);
        var isFahrenheit = written.Groups["unit"].Success
            ? IsFahrenheit(written.Groups["unit"].Value)
            : IsFahrenheit(cell.Name) || others.Any(SaysFahrenheit);
        return number is >= Least and <= Most
            ? Numbers.Shortest(decimal.Round(isFahrenheit ? (number.Value - 32) * 5 / 9 : number.Value, 2))
            : throw new InputException($"{InputException.Quote(cell.Text)} is not a temperature; write it like 125, 125 °C or 257 °F");
    }

    /// <summary>Whether a unit or a heading ends in that scale.</summary>
    public static bool IsFahrenheit(string text) => Fahrenheit().IsMatch(text);

    /// <summary>Unseen, a column of units would turn 257 °F into 257 °C. A plain <c>Unit</c> called F may be a part of the plant.</summary>
    public static bool SaysFahrenheit(UnknownField field) =>
        UnitName().Match(Vocabulary.Normalize(field.Name)) is { Success: true } name && field.ShortText is { } text
        && IsFahrenheit(text) && (name.Groups["own"].Success || (text.Length > 1 && !text.Contains(' ')));

    [GeneratedRegex(@"^(?<own>temp(erature?)?)?(units?|uom|scale|einheit)(column[0-9]+)?\z")]
    private static partial Regex UnitName();

    [GeneratedRegex(
        @"^(?<number>[+-]?[0-9]{1,4}([.,][0-9]{1,9})?)\s?([°º˚]|deg(rees?)?\.?|度)?\s?(?<unit>[CF℃℉]|celsius|fahrenheit)?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Written();

    [GeneratedRegex(@"((^|[\W_º]|[dD]eg)[Ff]|[a-z]F|℉|(?i:fahrenheit))\W*\z")]
    private static partial Regex Fahrenheit();
}

using System.Text.RegularExpressions;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>What people and exports write in a cell that has no value.</summary>
internal static partial class EmptyMarkers
{
    public static bool IsOne(string text, Field field)
    {
        if (field == JobReader.Id || text.Length > 32)
        {
            return false;
        }

        // A recipe could be called NA or None, but a date or a number could not.
        var folded = Characters.Fold(text);
        return Sign().IsMatch(folded) || (field != JobReader.Family && Word().IsMatch(folded))
            || (field.Kind == FieldKind.Instant && UnsetDate().IsMatch(folded))
            || (field == JobReader.Due && NoDueDate().IsMatch(folded))
            || (field == JobReader.MaxDuration && Zero().IsMatch(folded));
    }

    [GeneratedRegex(@"^([-ー_./ ]*|n/a|n\.a\.|null|nan|\\N|[(<\[](null|none|blank|empty|leer|vide|na|空白)[)>\]])\z", RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    [GeneratedRegex(
        @"^(#|na|nat|nil|none|k\.?\s?a\.?|keine?|entfällt|n[./]d\.?|s/o|néant|aucune?|ningun[oa]|nessun[oa]|nenhuma?|n\.v\.t\.|tiada"
        + @"|无|無|なし|無し|該当なし|없음|해당\s?없음)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    // All zeros, or the day from which a database or a spreadsheet counts.
    [GeneratedRegex(
        """
        ^( 0{8,14} | 0{1,4}[-./]00?[-./]0{1,4} | (0001|1753|1900|1970)-01-01 | 1899-12-3[01] | 1900-01-00
         | 0?[01][./]0?[01][./](0001|1753|1900|1970) | (3[01][./]12|12/3[01])[./]1899
         )([T\s]0?0:00(:00(\.0+)?)?Z?)?\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UnsetDate();

    [GeneratedRegex(@"^(9999[-/]?12[-/]?31|(31[./]12|12/31)[./]9999)([T\s][0-9:.]+Z?)?\z")]
    private static partial Regex NoDueDate();

    [GeneratedRegex(@"^0[0.,:]*\z")]
    private static partial Regex Zero();
}

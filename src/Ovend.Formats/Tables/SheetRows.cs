using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>A sheet's filled rows. Text stays text under any format; numbers are spelled as the readers of text take them.</summary>
internal sealed partial class SheetRows(WorkbookParts book, Sheet sheet)
{
    private const int Columns = 1 << 14;

    /// <summary>A cell that is merged down several rows is stored only in the first, and the merges come after all the rows.</summary>
    public IEnumerable<TableRow> WithMergedCells()
    {
        var lastRows = new Dictionary<(int Row, int Column), int>();
        using (var xml = book.Package.Open(sheet.Path))
        {
            foreach (var _ in xml.Children("mergeCells").SelectMany(_ => xml.Children()))
            {
                if (xml["ref"]?.Split(':') is [var first, var last])
                {
                    lastRows[(RowOf(first), ColumnOf(first))] = book.Package.Keep(RowOf(last));
                }
            }
        }

        var merged = new List<(TableCell Cell, int LastRow)>();
        foreach (var row in AsStored())
        {
            var own = merged.Count > 0 ? row.Cells.Select(cell => cell.Column).ToHashSet() : null;
            merged.RemoveAll(above => above.LastRow < row.Number || own!.Contains(above.Cell.Column));
            var cells = merged.Count == 0 ? row.Cells
                : [.. row.Cells.Concat(merged.Select(above => above.Cell)).OrderBy(cell => cell.Column)];
            merged.AddRange(row.Cells.Select(cell => (cell, Last: lastRows.GetValueOrDefault((row.Number, cell.Column))))
                .Where(merge => merge.Last > row.Number));
            yield return row with { Cells = cells };
        }
    }

    public IEnumerable<TableRow> AsStored()
    {
        using var xml = book.Package.Open(sheet.Path);
        var (number, hiddenColumns) = (0, new bool[Columns]);
        foreach (var part in xml.Children())
        {
            foreach (var name in xml.Children())
            {
                if ((part, name) is ("cols", "col") && xml.IsSet("hidden"))
                {
                    var first = Math.Clamp(xml.Number("min") ?? 1, 1, Columns) - 1;
                    hiddenColumns.AsSpan(first..Math.Clamp(xml.Number("max") ?? 0, first, Columns)).Fill(true);
                }
                else if ((part, name) is ("sheetData", "row"))
                {
                    number = (xml.Number("r") ?? (number + 1)) is > 0 and <= Limits.Rows and var next ? next : throw Limits.TooManyRows();
                    var isHidden = xml.IsSet("hidden") || xml["ht"] is "0" or "0.0";
                    if (Cells(xml, hiddenColumns) is [_, ..] cells)
                    {
                        yield return new(number, cells, Columns) { IsHidden = isHidden };
                    }
                }
            }
        }
    }

    private static int RowOf(string address) =>
        int.Parse(address.AsSpan(address.AsSpan().IndexOfAnyInRange('0', '9')), CultureInfo.InvariantCulture);

    private static int ColumnOf(string address) => address.Where(char.IsAsciiLetter)
        .Aggregate(0, (number, letter) => Math.Min(Columns + 1, (26 * number) + char.ToUpperInvariant(letter) - 'A' + 1)) - 1;

    [GeneratedRegex(@"^=?(SUM|SUBTOTAL|AVERAGE|COUNTA?)\(([0-9]+,\s?)?(\$?([A-Z]+)\$?[0-9]+:\$?\4\$?[0-9]|\w*\[)", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    private List<TableCell> Cells(PartReader xml, bool[] hiddenColumns)
    {
        var (cells, column, count) = (new List<TableCell>(), -1, 0);
        foreach (var _ in xml.Children("c"))
        {
            column = xml["r"] is { } address ? ColumnOf(address) : column + 1;
            if (++count > Columns || column is < 0 or >= Columns)
            {
                throw Package.TooLarge($"has more than {Columns} columns");
            }

            var style = book.Style(xml.Number("s") ?? 0);
            if (Cell(xml, column, style.Format) is { Text.Length: > 0 } cell)
            {
                var isPlain = !style.IsStruckThrough && !hiddenColumns[column];
                cells.Add(isPlain ? cell : cell with { IsStruckThrough = style.IsStruckThrough, IsInHiddenColumn = hiddenColumns[column] });
            }
        }

        cells.Sort((one, other) => one.Column - other.Column);
        return cells.Sum(cell => (long)cell.Text.Length) > Limits.RowLength
            ? throw Package.TooLarge($"has a row of more than {Limits.RowLength} characters")
            : cells.Zip(cells.Skip(1)).Any(pair => pair.First.Column == pair.Second.Column)
                ? throw new InvalidDataException("repeated cell")
            : cells;
    }

    private TableCell Cell(PartReader xml, int column, CellFormat format)
    {
        var (type, formula, value) = (xml["t"] ?? "n", (string?)null, (string?)null);
        foreach (var name in xml.Children())
        {
            (formula, value) = name switch { "f" => (xml.Text(), value), "v" or "is" => (formula, xml.Text()), _ => (formula, value) };
        }

        var cell = Cell(column, format, type, formula, value);
        return formula is not null && Summary().IsMatch(formula) ? cell with { IsSummary = true } : cell;
    }

    private TableCell Cell(int column, CellFormat format, string type, string? formula, string? value)
    {
        // Where a result belongs, a library that cannot calculate writes nothing, or a zero.
        if (formula is not null && (value is null || (value == "" && type != "str") || (book.AwaitsCalculation && value is "" or "0")))
        {
            return new(column, $"={formula}") { Fault = "its formula was never calculated; open the file in a spreadsheet, and save it" };
        }

        TableCell Stored(double number) => new(column, format.Spell(number, book.DayZero)) { Format = format };
        return (type, value) switch
        {
            (_, null or "") => new(column, ""),
            ("s", _) => new(column, book.Texts[XmlConvert.ToInt32(value)]),
            ("b", _) => new(column, value is "1" or "true" ? "True" : "False"),
            ("e", _) => new(column, value) { Fault = $"{InputException.Quote(value)} is a spreadsheet's error; mend the cell's formula" },
            ("n", _) when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number) =>
                Stored(number),
            ("d", _) when format.IsTime && DateTime.TryParseExact(
                value, ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss.FFFFFFF"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) =>
                Stored((time - book.DayZero).TotalDays - (time.Year == 1900 && time.Month < 3 ? 1 : 0)),
            _ => new(column, value),
        };
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Ovend.Input.Tables;

/// <summary>A sheet's filled rows, with its numbers, dates and durations spelled as the readers of text take them.</summary>
internal static partial class SheetRows
{
    // Where the library puts day 0 in a workbook's two date systems.
    private static readonly DateTime[] DayZeros = [new(1899, 12, 31), new(1904, 1, 1)];

    public static IEnumerable<TableRow> Of(IExcelDataReader sheet)
    {
        // A family or a due date that is merged down several rows is stored only in the first.
        var merges =
            (sheet.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => (range.FromRow, range.FromColumn));
        var merged = new (TableCell? Cell, int ToRow)[sheet.FieldCount];
        for (var row = 0; sheet.Read(); row++)
        {
            var (cells, hasOwnCell) = (new List<TableCell>(), false);
            for (var column = 0; column < merged.Length; column++)
            {
                if (CellAt(sheet, column) is { Text.Length: > 0 } cell)
                {
                    hasOwnCell = true;
                    cells.Add(cell);
                    merged[column] = (cell, merges[(row, column)].FirstOrDefault()?.ToRow ?? row);
                }
                else if (merged[column] is ({ } above, var toRow) && row <= toRow)
                {
                    cells.Add(above);
                }
            }

            if (hasOwnCell)
            {
                yield return new(row + 1, cells, merged.Length);
            }
        }
    }

    private static TableCell? CellAt(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => sheet.GetCellError(column) is { } error ? new(column, ErrorText(error)) : null,
        double number => Number(column, number, sheet.GetNumberFormatString(column)),
        DateTime time => new(column, DateText(time, sheet.GetNumberFormatString(column))),
        TimeSpan span => new(column, ClockText(span)),
        var other => new(column, Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim('\0').Trim()),
    };

    private static string ErrorText(CellError error) => error switch
    {
        CellError.DIV0 => "#DIV/0!",
        CellError.NAME => "#NAME?",
        CellError.NULL or CellError.NUM or CellError.REF or CellError.VALUE => $"#{error}!",
        _ => "#N/A",
    };

    private static TableCell Number(int column, double number, string? format)
    {
        // Fifteen digits are all that a spreadsheet shows; the rest is the noise of binary fractions.
        var text = number.ToString("G15", CultureInfo.InvariantCulture);
        var isPadded =
            format is not (null or "General") && double.IsInteger(number) && number is >= 0 and < 1e15 && IdFormat().IsMatch(format);
        return new(column, text) { NumberAsId = isPadded ? number.ToString(format, CultureInfo.InvariantCulture) : text };
    }

    private static string DateText(DateTime time, string? format)
    {
        var showsTime = format is not null && Literals().Replace(format, "").AsSpan().ContainsAny("hHsS");

        // A duration in a format like h:mm arrives as a time soon after day 0. From day 59 on, 1900's false leap day blurs the count.
        foreach (var zero in DayZeros)
        {
            if (showsTime && time >= zero && time < zero.AddDays(59))
            {
                return ClockText(time - zero);
            }
        }

        var rounded = new DateTime((time.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond);
        var isDateAlone = !showsTime && rounded.TimeOfDay == TimeSpan.Zero;
        return rounded.ToString(isDateAlone ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }

    private static string ClockText(TimeSpan span)
    {
        var length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(span.TotalMilliseconds)));
        return $"{(span < TimeSpan.Zero ? "-" : "")}{(long)length.TotalHours}:{length.Minutes:00}:{length.Seconds:00}"
            + (length.Milliseconds > 0 ? $".{length.Milliseconds:000}" : "");
    }

    /// <summary>Zeros with fixed text, like <c>000</c> or <c>"L"-0000</c>, which mean the same to .NET.</summary>
    [GeneratedRegex("""^(?=.*0)(0|-|\\.|"[^"]*")+\z""")]
    private static partial Regex IdFormat();

    [GeneratedRegex("""\[[^\]]*\]|\\.|"[^"]*"|General""")]
    private static partial Regex Literals();
}

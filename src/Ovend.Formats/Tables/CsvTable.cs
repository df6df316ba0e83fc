using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>Reads a job list from CSV, with whichever separator makes a header of one of its first rows.</summary>
internal static class CsvTable
{
    public static RecordList Read(ArraySegment<byte> utf8, InputFile file, Action<string> warn)
    {
        TableHeader? closest = null;
        InputException? unreadable = null;
        foreach (var separator in DeclaredSeparator(utf8) is { } declared ? [declared] : (char[])[',', ';', '\t', '|'])
        {
            using var rows = Rows(utf8, separator).GetEnumerator();
            TableHeader? header;
            try
            {
                header = TableHeader.Find(rows, file.Columns);
            }
            catch (InputException fault)
            {
                // Under a wrong separator, good quotes look broken.
                unreadable ??= fault;
                continue;
            }

            if (header is { IsComplete: true })
            {
                file.OnHeader?.Invoke(header.Fields);

                // Spreadsheets turn to other separators where the comma is the decimal mark, and there 2.880 is in the thousands.
                return JobTable.Read(header, rows, separator == ',' ? DecimalMark.Unknown : DecimalMark.Doubtful, warn);
            }

            closest = TableHeader.Closer(closest, header);
        }

        file.OnHeader?.Invoke(closest?.Fields ?? []);
        throw closest is not { KnownCount: > 0 } && unreadable is not null ? unreadable : TableHeader.Missing(closest);
    }

    private static char? DeclaredSeparator(ReadOnlySpan<byte> utf8) =>
        utf8.TrimStart((byte)'"') is [_, _, _, _, < 0x7F and var separator, ..] line
        && Ascii.EqualsIgnoreCase(line[..4], "sep="u8) && !"\0\r\n\" "u8.Contains(separator)
            ? (char)separator
            : null;

    private static IEnumerable<TableRow> Rows(ArraySegment<byte> utf8, char separator)
    {
        using var text = new RowLimitedReader(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count));
        using var parser = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            ExceptionMessagesContainRawData = false,

            // A stray quote, as in 12" wafer, is harmless. One that opens a cell and never closes would swallow the jobs below it.
            BadDataFound = bad =>
            {
                if (bad.Field.AsSpan().ContainsAny('\r', '\n'))
                {
                    throw text.OpenQuote();
                }
            },
        });
        for (text.StartRow(); parser.Read(); text.StartRow())
        {
            var cells = new List<TableCell>();
            for (var column = 0; column < parser.Count; column++)
            {
                if (parser[column].Trim('\0').Trim() is { Length: > 0 } cell)
                {
                    // ="007" is how exports keep a spreadsheet from dropping the zeros.
                    cells.Add(new(column, cell is ['=', '"', .. { Length: > 0 } inner, '"'] ? inner : cell));
                }
            }

            if (cells.Count > 0)
            {
                yield return new(text.Row, cells, parser.Count);
            }
        }
    }

    /// <summary>Stops the parser, which would hold a row of any length in memory.</summary>
    private sealed class RowLimitedReader(Stream stream) : StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: false)
    {
        private int readInRow;

        public int Row { get; private set; }

        public void StartRow()
        {
            readInRow = 0;
            if (++Row > Limits.Rows + 1)
            {
                throw Limits.TooManyRows();
            }
        }

        public InputException OpenQuote() => new($"row {Row}: a quote opens a cell and does not close it; close it or remove it");

        public override int Read(char[] buffer, int index, int count)
        {
            var read = base.Read(buffer, index, Math.Min(count, 4096));
            return (readInRow += read) <= Limits.RowLength
                ? read
                : throw new InputException($"row {Row}: is longer than {Limits.RowLength} characters; look for an open quote");
        }
    }
}

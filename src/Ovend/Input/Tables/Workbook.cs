using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Ovend.Input.Tables;

/// <summary>Reads a job list from the sheet of an XLSX workbook that has one.</summary>
internal static class Workbook
{
    // A filled cell takes two elements, and its text two more if no other cell has it.
    private const int MostElements = 2 * Limits.Values;
    private const int MostSheets = 100;

    // The library visits every cell of a sheet's rectangle, the empty ones too.
    private const long MostCellsSpanned = 50_000_000;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] || IsCompoundFile(bytes);

    /// <param name="sheet">Null to find it by its header.</param>
    public static RecordList Read(byte[] bytes, string? sheet, Action<string> warn)
    {
        if (IsCompoundFile(bytes))
        {
            throw new InputException("is an old .xls workbook, or has a password; save it as .xlsx without one, or as CSV");
        }

        // The library asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            CheckUnpackedSize(bytes);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            return reader.ResultsCount is > 0 and <= MostSheets
                ? ReadSheets(reader, sheet, warn)
                : throw new InputException(
                    $"has {reader.ResultsCount} sheets; save the job list as an .xlsx workbook of its own, or as CSV");
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // On a damaged part the library fails with whatever exception it happens to meet.
            throw new InputException("is damaged, or not an XLSX workbook; save it again as .xlsx, or as CSV");
        }
    }

    private static bool IsCompoundFile(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Unpacks it once and keeps nothing, since the sizes that an archive declares may be false.</summary>
    private static void CheckUnpackedSize(byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        var block = new byte[1 << 16];
        long size = 0, elements = 0;
        foreach (var entry in archive.Entries)
        {
            using var part = entry.Open();
            while (part.Read(block) is > 0 and var count)
            {
                size += count;
                elements += block.AsSpan(0, count).Count((byte)'<') - block.AsSpan(0, count).Count("</"u8);
                if (size > Limits.FileBytes || elements > MostElements)
                {
                    var cause = size > Limits.FileBytes ? $"unpacks to more than {Limits.FileBytes >> 20} MiB" : "has too many cells";
                    throw new InputException($"{cause}; save the job list as a workbook of its own, or as CSV");
                }
            }
        }
    }

    private static RecordList ReadSheets(IExcelDataReader reader, string? wanted, Action<string> warn)
    {
        var names = new List<string>();
        (string Name, RecordList Jobs)? found = null;
        (string Place, TableHeader Header)? closest = null;
        long spanned = 0;
        do
        {
            var (name, place) = (reader.Name, $"sheet {InputException.Quote(reader.Name)}");
            names.Add(name);
            if (wanted is null ? reader.VisibleState is "hidden" or "veryhidden" : !name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            spanned += (long)reader.RowCount * reader.FieldCount;
            if (reader.RowCount > Limits.Rows || reader.FieldCount > 1 << 14 || spanned > MostCellsSpanned)
            {
                throw new InputException($"{place}: spans {reader.RowCount} rows and {reader.FieldCount} columns; delete the unused ones");
            }

            using var rows = SheetRows.Of(reader).GetEnumerator();
            var header = TableHeader.Find(rows);
            if (header is not { IsComplete: true })
            {
                closest = header?.KnownCount > (closest?.Header.KnownCount ?? 0) ? (place, header) : closest;
            }
            else if (found is { Name: var first })
            {
                throw new InputException($"the sheets {InputException.QuoteSome([first, name])} both hold jobs; choose one with --sheet");
            }
            else
            {
                var jobs = InputException.At(place, () => JobTable.Read(header, rows, DecimalMark.Unknown, warn));
                found = (name, reader.ResultsCount == 1 ? jobs : jobs with { PlaceOf = index => $"{place}, {jobs.PlaceOf(index)}" });
            }
        }
        while (reader.NextResult());

        return found?.Jobs ?? throw (
            closest is var (near, nearHeader) ? TableHeader.Missing(nearHeader).At(near)
            : wanted is null || names.Contains(wanted, StringComparer.OrdinalIgnoreCase) ? TableHeader.Missing(null)
            : new InputException($"has no sheet {InputException.Quote(wanted)}; choose one of {InputException.QuoteSome(names)}"));
    }
}
